"""The cuts in an LP, with their dual values and ages."""

from copy import copy

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Flags, Ints, Reals
from ..base.tolerances import LP_NOISE
from .model import NO_ROWS, Rows
from .row_sources import CutSource, slack_at


class CutPool:
    """A node of a tree may own a cut, and then raise its right side or make it an equality.

    Arrays are replaced and never changed, so a shallow copy is a pool of its own.
    """

    def __init__(self) -> None:
        self.source: CutSource | None = None
        self.rhs: Reals = np.zeros(0)
        self.equalities: Flags = np.zeros(0, dtype=bool)
        self.owners: NDArray[np.object_] = np.zeros(0, dtype=object)
        self.duals: Reals = np.zeros(0)
        self._ages: Ints = np.zeros(0, dtype=int)

    def __len__(self) -> int:
        return len(self.rhs)

    @property
    def owned(self) -> Flags:
        return np.asarray(np.not_equal(self.owners, np.array(None)))

    def add(self, cuts: CutSource) -> None:
        count = len(cuts.rhs)
        self.source = cuts if self.source is None else self.source.joined(cuts)
        self.rhs = np.append(self.rhs, cuts.rhs)
        self.equalities = np.append(self.equalities, cuts.equalities)
        self.owners = np.append(self.owners, np.full(count, None))
        self.duals = np.append(self.duals, np.zeros(count))
        self._ages = np.append(self._ages, np.zeros(count, dtype=int))

    def set_sides(self, place: int, owner: object, rhs: float, tight: bool) -> None:
        here = np.arange(len(self)) == place
        self.owners = np.where(here, np.full(len(self), owner), self.owners)
        self.rhs = np.where(here, rhs, self.rhs)
        self.equalities = np.where(here, tight, self.equalities)
        self.duals = np.where(here, 0, self.duals)

    def record(self, duals: Reals) -> None:
        self.duals = duals
        self._ages = np.where(duals != 0, 0, self._ages + 1)

    def older_than(self, age: int) -> Flags:
        """Return the cuts without an owner that have not been binding in so many solves."""
        return (self._ages >= age) & ~self.owned

    def retire(self, old: Flags, point: Reals) -> Flags:
        """Drop and return the old cuts that are slack; a tight one may be in the LP's basis."""
        assert self.source is not None
        gone = old.copy()
        gone[old] = slack_at(self.source.take(old), point) > LP_NOISE
        self.source = self.source.take(~gone)
        self.rhs = self.rhs[~gone]
        self.equalities = self.equalities[~gone]
        self.owners = self.owners[~gone]
        self.duals = self.duals[~gone]
        self._ages = self._ages[~gone]
        return gone

    def on_columns(self, columns: Ints) -> Rows:
        return NO_ROWS if self.source is None else self.source.on_columns(columns)

    def binding_on(self, columns: Ints) -> Rows:
        if self.source is None:
            return NO_ROWS
        return self.source.take(self.duals > 0).on_columns(columns)

    def weighted_sum(self, weights: Reals) -> Reals | float:
        return 0 if self.source is None else self.source.weighted_sum(weights)

    def forget_columns(self, gone: Flags) -> None:
        self.source = self.source and self.source.without_columns(gone)

    def narrowed(self, columns: Ints) -> "CutPool":
        other = copy(self)
        other.source = self.source and self.source.narrowed(columns)
        return other
