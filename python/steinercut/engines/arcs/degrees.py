"""A model's own rows, without the entries that each arc has in the degree equations."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Flags, Ints, Reals
from ...solvers.model import Entries, Rows
from ...solvers.row_sources import RowSource
from .columns import Columns


@dataclass(frozen=True)
class WithDegrees:
    """Each arc has a 1 in the row of its tail, and in that of its head.

    The tails' rows come first, then the heads'. Without directions they are the same rows.
    """

    stored: RowSource
    columns: Columns

    @property
    def rhs(self) -> Reals:
        return self.stored.rhs

    @property
    def equalities(self) -> Flags:
        return self.stored.equalities

    def narrowed(self, columns: Ints) -> "WithDegrees":
        return WithDegrees(self.stored.narrowed(columns), self.columns.take(columns))

    def on_columns(self, columns: Ints) -> Rows:
        stored = self.stored.on_columns(columns)
        taken = self.columns.take(columns)
        arcs = np.flatnonzero(taken.tails != taken.heads)
        entries: list[Entries] = [
            (stored.row_of_entry, stored.columns, stored.coefficients),
            (taken.tails[arcs], arcs, 1),
            (self._first_head_row + taken.heads[arcs], arcs, 1),
        ]
        return Rows.of(len(stored), stored.rhs, entries, stored.equalities)

    def weighted_sum(self, weights: Reals) -> Reals:
        tails = self.columns.tails
        heads = self.columns.heads
        total: Reals = weights[tails]
        total += weights[self._first_head_row :][heads]
        total[tails == heads] = 0
        total += self.stored.weighted_sum(weights)
        return total

    @property
    def _first_head_row(self) -> int:
        return self.columns.size if self.columns.directed else 0
