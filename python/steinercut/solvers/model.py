"""A solver-neutral sparse model, built with array operations."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..base.arrays import Flags, Ints, Reals, positions
from .names import Named

# Rows, columns and coefficients of some entries; the three broadcast against each other.
Entries = tuple[ArrayLike, ArrayLike, ArrayLike]


@dataclass(frozen=True)
class Rows:
    """Rows in CSR form, each at least its `rhs`, or equal to it where `equal` says so."""

    starts: Ints
    columns: Ints
    coefficients: Reals
    rhs: Reals
    equal: Flags | None = None

    def __len__(self) -> int:
        return len(self.rhs)

    def __iter__(self) -> Iterator[tuple[list[int], list[float]]]:
        starts = self.starts.tolist()
        columns = self.columns.tolist()
        coefficients = self.coefficients.tolist()
        for start, end in pairwise(starts):
            yield columns[start:end], coefficients[start:end]

    @property
    def equalities(self) -> Flags:
        return np.zeros(len(self), dtype=bool) if self.equal is None else self.equal

    @property
    def row_of_entry(self) -> Ints:
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def activity(self, point: Reals) -> Reals:
        return _sums(self.row_of_entry, self.coefficients * point[self.columns], len(self))

    def weighted_sum(self, weights: Reals, column_count: int) -> Reals:
        return _sums(self.columns, self.coefficients * weights[self.row_of_entry], column_count)

    def take(self, kept: Flags) -> "Rows":
        lengths = np.diff(self.starts)
        entries = np.repeat(kept, lengths)
        starts = np.append(0, np.cumsum(lengths[kept]))
        return Rows(
            starts,
            self.columns[entries],
            self.coefficients[entries],
            self.rhs[kept],
            self.equalities[kept],
        )

    def renumbered(self, number: Ints) -> "Rows":
        """Give each column a new number, and drop those whose number is negative."""
        columns = number[self.columns]
        kept = columns >= 0
        starts = np.append(0, np.cumsum(kept))[self.starts]
        return Rows(starts, columns[kept], self.coefficients[kept], self.rhs, self.equal)

    def on_columns(self, columns: Ints, column_count: int) -> "Rows":
        """Keep these columns, numbered by their position."""
        return self.renumbered(positions(column_count, columns))

    def transposed(self, column_count: int) -> "Rows":
        return Rows.of(column_count, 0, [(self.columns, self.row_of_entry, self.coefficients)])

    @staticmethod
    def of(
        count: int, rhs: ArrayLike, entries: Sequence[Entries], equal: Flags | bool = False
    ) -> "Rows":
        """Build rows from entries; those at one place add up, and negative rows are left out."""
        shapes = [np.broadcast(*entry).shape for entry in entries]

        def joined(axis: int, kind: type) -> NDArray[Any]:
            parts = zip(shapes, entries, strict=True)
            spread: list[NDArray[Any]] = [
                np.full(shape, entry[axis], kind).ravel() for shape, entry in parts
            ]
            return np.concatenate(spread) if spread else np.zeros(0, kind)

        rows = joined(0, np.int64)
        columns = joined(1, np.int64)
        values = joined(2, np.float64)
        width = int(columns.max(initial=0)) + 1
        places, inverse = np.unique((rows * width + columns)[rows >= 0], return_inverse=True)
        totals = _sums(inverse, values[rows >= 0], len(places))
        places = places[totals != 0]
        totals = totals[totals != 0]
        starts = np.searchsorted(places // width, np.arange(count + 1))
        sides = np.broadcast_to(np.asarray(rhs, dtype=float).ravel(), count)
        return Rows(starts, places % width, totals, sides, np.full(count, equal))

    @staticmethod
    def stack(blocks: Sequence["Rows"]) -> "Rows":
        if len(blocks) <= 1:
            return blocks[0] if blocks else NO_ROWS
        return Rows(
            np.cumsum(np.concatenate([[0], *(np.diff(block.starts) for block in blocks)])),
            np.concatenate([block.columns for block in blocks]),
            np.concatenate([block.coefficients for block in blocks]),
            np.concatenate([block.rhs for block in blocks]),
            np.concatenate([block.equalities for block in blocks]),
        )


NO_ROWS = Rows(np.zeros(1, dtype=int), np.zeros(0, dtype=int), np.zeros(0), np.zeros(0))


class Model:
    """Minimise `cost @ point` over `0 <= lower <= point <= upper` and the rows."""

    def __init__(self) -> None:
        self.cost: Reals = np.zeros(0)
        self.lower: Reals = np.zeros(0)
        self.upper: Reals = np.zeros(0)
        self.integer: Flags = np.zeros(0, dtype=bool)
        # Columns of higher priority are branched on first.
        self.priority: Ints = np.zeros(0, dtype=np.int8)
        self._blocks: list[Rows] = []
        # Only a model that is written to a file names all its columns and rows.
        self.column_names: list[Named] = []
        self.row_names: list[Named] = []

    @property
    def column_count(self) -> int:
        return len(self.cost)

    @property
    def rows(self) -> Rows:
        self._blocks = [Rows.stack(self._blocks)]
        return self._blocks[0]

    def add_columns(
        self,
        shape: int | tuple[int, ...],
        cost: ArrayLike = 0,
        lower: ArrayLike = 0,
        upper: ArrayLike = 1,
        integer: ArrayLike = True,
        priority: ArrayLike = 0,
        name: Named | None = None,
    ) -> Ints:
        """Add an array of columns, binary by default, and return their numbers in that shape."""
        numbers = self.column_count + np.arange(math.prod(np.atleast_1d(shape))).reshape(shape)
        self.column_names += filter(None, [name])
        given = {"cost": cost, "lower": lower, "upper": upper}
        for field, value in (given | {"integer": integer, "priority": priority}).items():
            known = getattr(self, field)
            added = np.broadcast_to(np.asarray(value, dtype=known.dtype), numbers.shape)
            setattr(self, field, np.concatenate([known, added.ravel()]))
        return numbers

    def with_columns(self, columns: Ints, lower: Reals, upper: Reals) -> "Model":
        """Return a model with no rows and just these columns, whose bounds are taken from those."""
        model = Model()
        bounds = lower[columns], upper[columns]
        model.add_columns(
            len(columns), self.cost[columns], *bounds, self.integer[columns], self.priority[columns]
        )
        return model

    def add_rows(self, rows: Rows, name: Named | None = None) -> None:
        self._blocks.append(rows)
        self.row_names += filter(None, [name])

    def at_least(
        self, count: int, rhs: ArrayLike, *entries: Entries, name: Named | None = None
    ) -> None:
        self.add_rows(Rows.of(count, rhs, entries), name)

    def at_most(
        self, count: int, rhs: ArrayLike, *entries: Entries, name: Named | None = None
    ) -> None:
        rows = Rows.of(count, rhs, entries)
        self.add_rows(Rows(rows.starts, rows.columns, -rows.coefficients, -rows.rhs), name)

    def equal(
        self, count: int, rhs: ArrayLike, *entries: Entries, name: Named | None = None
    ) -> None:
        self.add_rows(Rows.of(count, rhs, entries, equal=True), name)


def _sums(groups: Ints, values: Reals, count: int) -> Reals:
    return np.bincount(groups, values, count).astype(float)
