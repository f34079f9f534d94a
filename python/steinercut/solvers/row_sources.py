"""Rows over all of a model's columns, in whatever form is cheapest to keep and to price."""

from dataclasses import dataclass, replace
from typing import Protocol, Self

import numpy as np

from ..base.arrays import Flags, Ints, Reals
from .model import Rows


class RowSource(Protocol):
    @property
    def rhs(self) -> Reals: ...

    @property
    def equalities(self) -> Flags: ...

    def on_columns(self, columns: Ints) -> Rows:
        """Write the rows out on these columns, numbered by their position."""

    def weighted_sum(self, weights: Reals) -> Reals:
        """Return for each of the model's columns the sum of its coefficients times the weights."""

    def narrowed(self, columns: Ints) -> "RowSource":
        """Return the same rows for a model that has only these columns."""


class CutSource(RowSource, Protocol):
    """Rows that come and go. None is an equality."""

    def narrowed(self, columns: Ints) -> "CutSource": ...

    def take(self, kept: Flags) -> Self: ...

    def joined(self, more: Self) -> Self: ...

    def without_columns(self, gone: Flags) -> Self:
        """Forget these columns, if that saves anything. They will not be asked for again."""


@dataclass(frozen=True)
class StoredRows:
    """Rows with all their entries."""

    rows: Rows
    column_count: int

    @property
    def rhs(self) -> Reals:
        return self.rows.rhs

    @property
    def equalities(self) -> Flags:
        return self.rows.equalities

    def take(self, kept: Flags) -> Self:
        return replace(self, rows=self.rows.take(kept))

    def joined(self, more: Self) -> Self:
        return replace(self, rows=Rows.stack([self.rows, more.rows]))

    def without_columns(self, gone: Flags) -> Self:
        return replace(self, rows=self.rows.renumbered(np.where(gone, -1, np.arange(len(gone)))))

    def narrowed(self, columns: Ints) -> "StoredRows":
        return StoredRows(self.on_columns(columns), len(columns))

    def on_columns(self, columns: Ints) -> Rows:
        return self.rows.on_columns(columns, self.column_count)

    def weighted_sum(self, weights: Reals) -> Reals:
        used = weights != 0
        return self.rows.take(used).weighted_sum(weights[used], self.column_count)


def slack_at(source: RowSource, point: Reals) -> Reals:
    """Return by how much each row's left side exceeds its right."""
    support = np.flatnonzero(point)
    return source.on_columns(support).activity(point[support]) - source.rhs
