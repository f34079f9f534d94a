"""The cutting loop as a search tree needs it: with bounds that change from node to node."""

import weakref
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Self, cast

import numpy as np

from ..base.arrays import Ints, Reals, flags, positions, without
from .cut_and_price import CutAndPrice
from .cut_pool import CutPool
from .linear_program import AT_LOWER_BOUND, Basis, BranchingProgram
from .row_sources import CutSource

# The checkpoints of all waiting nodes hold so many coefficients. Later nodes start from any LP.
MOST_SAVED_ENTRIES = 6e7


@dataclass(frozen=True, eq=False)
class SlackChoice:
    """One cut whose slack is whole in every solution, and whether it is zero or at least one."""

    cut: CutSource
    tight: bool

    def sides(self) -> tuple[Reals, Reals]:
        rhs = self.cut.rhs
        return (rhs, rhs) if self.tight else (rhs + 1, rhs + np.inf)


@dataclass(frozen=True)
class Checkpoint:
    """The tight cuts of an optimum, the LP's columns, and its basis."""

    pool: CutPool
    active: Ints
    basis: Basis

    def basis_on(self, active: Ints, column_count: int) -> Basis:
        """Return the basis for an LP that has further columns, or another order of them."""
        place = positions(column_count, self.active)[active]
        columns = np.append(self.basis.columns, AT_LOWER_BOUND)[place]
        return Basis(columns, self.basis.rows, np.append(self.basis.is_basic, False)[place])


class NodeLoop(CutAndPrice):
    """Only `narrowed` works with every solver; the rest needs a `BranchingProgram`."""

    # The LP's optimum before `point`, if that was at the same node and on the same columns.
    earlier_point: Reals | None = None
    _solved_here = False
    _standing_at: Checkpoint | None = None
    _saved_entries = 0

    def solve(self) -> bool:
        self.earlier_point = self.point if self._solved_here else None
        self._solved_here = super().solve()
        return self._solved_here

    def narrowed(self, most_in_lp: int) -> tuple[Self, Ints]:
        """Return a loop that goes on without the columns that are ruled out, and those it keeps.

        Beyond the columns in use, its LP starts with those of least reduced cost.
        """
        basis = self._basis()
        reduced = self.price()[self.active]
        staying = (self.upper[self.active] > 0) & (np.argsort(np.argsort(reduced)) < most_in_lp)
        staying |= (self.point[self.active] > 0) | (self.lower[self.active] > 0)
        if basis:
            staying |= basis.is_basic
        kept = np.flatnonzero((self.upper > 0) | flags(len(self.upper), self.active[staying]))
        other = copy(self)
        other._solved_here = False
        other.model = self.model.with_columns(kept, self.model.lower, self.model.upper)
        other.lower = self.lower[kept]
        other.upper = self.upper[kept]
        other.point = self.point[kept]
        other._fixed = self._fixed.narrowed(kept)
        other._pool = self._pool.narrowed(kept)
        other._load(np.searchsorted(kept, self.active[staying]))
        if basis:
            kept_basis = Basis(basis.columns[staying], basis.rows, basis.is_basic[staying])
            other._program.set_basis(kept_basis)
        return other, kept

    def copy(self) -> Self:
        """Return the same loop with an LP of its own."""
        other = copy(self)
        other._pool = copy(self._pool)
        other._load(self.active)
        other._program.set_basis(self._program.basis())
        return other

    def restrict(
        self, lower: Reals, upper: Reals, choices: Sequence[SlackChoice], bound: float
    ) -> None:
        """Go to a node of a tree. From now on, bounds say nothing about the whole search."""
        self.lower = lower
        self.upper = upper
        self.bound = bound
        self._at_root = False
        self._solved_here = False
        wanted = np.array([lower[self.active], upper[self.active]])
        changed = np.flatnonzero((wanted != self._lp_bounds).any(axis=0))
        self._program.set_bounds(changed, *wanted[:, changed])
        self._lp_bounds = wanted
        self._add_columns(np.flatnonzero((lower > 0) & ~flags(len(lower), self.active)))
        self._impose(choices)

    def checkpoint(self) -> Checkpoint | None:
        """Return what `resume` needs to come back to this optimum, if there is room for it."""
        if self._saved_entries >= MOST_SAVED_ENTRIES:
            return None
        basis = self._program.basis()
        pool = copy(self._pool)
        # A slack row is basic, so the basis stays one without it.
        is_slack = pool.retire(~pool.owned, self.point) if len(pool) else pool.owned
        stays = np.append(np.ones(len(self._fixed_duals), dtype=bool), ~is_slack)
        self._standing_at = Checkpoint(pool, self.active, replace(basis, rows=basis.rows[stays]))
        entries = len(pool.on_columns(self.active).columns)
        self._count_saved(entries)
        weakref.finalize(self._standing_at, self._count_saved, -entries)
        return self._standing_at

    def resume(self, checkpoint: Checkpoint | None) -> None:
        """Take up the cuts and the basis of a node's parent, which may be another thread's."""
        standing_at = self._standing_at
        self._standing_at = None
        if checkpoint is None or checkpoint is standing_at:
            return
        lp = self._program
        first_cut = len(self._fixed_duals)
        with self.run.timed("linear programs"):
            lp.remove_rows(np.arange(first_cut + len(self._pool)) >= first_cut)
            self._pool = pool = copy(checkpoint.pool)
            lp.add_rows(pool.on_columns(self.active))
            owned = np.flatnonzero(pool.owned)
            most = np.where(pool.equalities, pool.rhs, np.inf)
            lp.set_sides(first_cut + owned, pool.rhs[owned], most[owned])
        self._add_columns(without(checkpoint.active, self.active, len(self.upper)))
        lp.set_basis(checkpoint.basis_on(self.active, len(self.upper)))

    def columns_to_branch_on(self) -> Ints:
        """Return the fractional columns of the highest priority that can still be split."""
        columns = self.fractional_columns()
        values = self.point[columns]
        columns = columns[(self.lower[columns] < values) & (values < self.upper[columns])]
        priority = self.model.priority[columns]
        first: Ints = columns[priority == priority.max(initial=0)]
        return first

    def try_column(self, column: int, pivots: int) -> list[float]:
        """Estimate the LP's value with one of its fractional columns rounded down, and up."""
        lp = self._program
        place = np.flatnonzero(self.active == column)
        lower, upper = self._lp_bounds[:, place]
        # An inexact LP may leave the value just outside its bounds.
        below = np.clip(np.floor(self.point[column]), lower, upper - 1)
        basis = lp.basis()
        estimates = []
        for bounds in ((lower, below), (below + 1, upper)):
            lp.set_bounds(place, *bounds)
            estimates.append(lp.estimate(pivots) / self._scale)
            lp.set_bounds(place, lower, upper)
            lp.set_basis(basis)
        return estimates

    def try_cut(self, cut: CutSource, pivots: int) -> list[float]:
        """Estimate the LP's value with a cut's slack at 0, and at 1 or more."""
        lp = self._program
        row = len(self._fixed_duals) + len(self._pool)
        lp.add_rows(cut.on_columns(self.active))
        basis = lp.basis()
        estimates = []
        for tight in (True, False):
            lp.set_sides(np.array([row]), *SlackChoice(cut, tight).sides())
            estimates.append(lp.estimate(pivots) / self._scale)
            lp.set_basis(basis)
        lp.remove_rows(np.arange(row + 1) == row)
        return estimates

    @property
    def _program(self) -> BranchingProgram:
        return cast(BranchingProgram, self._lp)

    def _count_saved(self, entries: int) -> None:
        self._saved_entries += entries

    def _basis(self) -> Basis | None:
        return self._lp.basis() if isinstance(self._lp, BranchingProgram) else None

    def _impose(self, choices: Sequence[SlackChoice]) -> None:
        """A choice that no longer holds stays behind as an ordinary cut, which keeps the basis."""
        pool = self._pool
        first = len(self._fixed_duals)
        for place in np.flatnonzero(pool.owned).tolist():
            if pool.owners[place] not in choices:
                rhs = pool.owners[place].cut.rhs
                self._program.set_sides(np.array([first + place]), rhs, rhs + np.inf)
                pool.set_sides(place, None, rhs[0], tight=False)
        for choice in choices:
            if choice not in pool.owners:
                self._lp.add_rows(choice.cut.on_columns(self.active))
                pool.add(choice.cut)
                place = len(pool) - 1
                sides = choice.sides()
                self._program.set_sides(np.array([first + place]), *sides)
                pool.set_sides(place, choice, sides[0][0], choice.tight)
