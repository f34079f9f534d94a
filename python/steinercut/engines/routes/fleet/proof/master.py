"""The master problem: an LP that chooses among the walks that have been found."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..... import _core, solvers
from .....base.arrays import Flags, Ints, Reals
from .....base.tolerances import INTEGRAL_WITHIN, LP_NOISE
from .....solvers.linear_program import Basis
from .....solvers.model import Entries, Rows
from .....solvers.scaling import LARGEST_LP_COST
from .constraints import Constraint
from .row_set import RowSet
from .setting import Point, Setting

_PENALTY_GROWTH = 4
# The LP keeps so many walks for each of its rows, and sheds the rest when it has twice as many.
_COLUMNS_PER_ROW = 3
_LEAST_COLUMNS = 150
# A solve counts as this much work, and as this much more for each pair of rows.
_WORK_PER_SOLVE = 3e5
_WORK_PER_CELL = 40


class Unsolved(Exception):
    """The LP or pricing cannot go on at this node. The bounds so far still hold."""


@dataclass(frozen=True, eq=False)
class Contents:
    """All that is needed to make a master problem again, on any thread."""

    columns: _core.WalkColumns
    constraints: tuple[Constraint, ...]
    # What the LP pays at most for leaving a job, even one that must be done.
    penalty: float
    # A guess at the best dual values.
    duals: Reals | None = None
    basis: Basis | None = None


class Master:
    """The rows are the jobs and then the constraints.

    The first columns leave a job undone. The next meets all rows alone, at a high price, so that
    the LP always has a solution. The others are the walks. Dual values are in the costs' units.
    """

    def __init__(self, setting: Setting, contents: Contents) -> None:
        self._setting = setting
        self._count = count = setting.job_count
        self._first_walk = count + 1
        self._penalty = contents.penalty
        self.columns = _core.WalkColumns()
        self.rows = RowSet(setting)
        # Of the last solve. The duals keep in step with the rows, and are 0 for a new one.
        self.value = math.inf
        self.duals: Reals = np.zeros(count)
        self._point: Reals = np.zeros(count + 1)
        self._is_banned: Flags = np.zeros(0, dtype=bool)
        self._has_new_rows = True
        self._lp = solvers.new_column_program(setting.run)
        nothing = np.zeros(count + 1)
        self._lp.add_columns(
            self._slack_costs(), nothing, nothing + np.inf, Rows.of(count + 1, 0, [])
        )
        jobs = np.arange(count)
        self._lp.add_rows(Rows.of(count, 1, [(jobs, jobs, 1), (jobs, count, 1)], equal=True))
        self.add_constraints(contents.constraints)
        self._add(contents.columns, self.rows.entries(contents.columns))
        if contents.duals is not None:
            self.duals = contents.duals
        if contents.basis:
            self._lp.set_basis(contents.basis)

    def contents(self) -> Contents:
        """It must have been solved since it last changed."""
        self.shed_columns()
        return Contents(
            self.columns, self.rows.constraints, self._penalty, self.duals, self._lp.basis()
        )

    def solve(self) -> None:
        """Raises OutOfTime or Unsolved."""
        setting = self._setting
        setting.work += _WORK_PER_SOLVE + _WORK_PER_CELL * len(self.rows) ** 2
        with setting.run.timed("linear programs"):
            vertex = self._lp.solve() if self._has_new_rows else self._lp.solve_primal()
            vertex = vertex or self._lp.solve_afresh()
        if vertex is None:
            raise _core.OutOfTime if setting.run.expired() else Unsolved
        self._has_new_rows = False
        self._point = vertex.point
        self.value = vertex.value / setting.scale
        self.duals = vertex.duals / setting.scale
        self.duals[self._count :] = np.maximum(self.duals[self._count :], 0)

    def point(self) -> Point:
        values = self._point[self._first_walk :]
        used = np.flatnonzero(values > LP_NOISE)
        return Point(
            self.columns.take(used), values[used], np.maximum(self._point[: self._count], 0)
        )

    def vehicles(self) -> float:
        return max(float(self._point[self._first_walk :].sum()), 1)

    def is_whole(self) -> bool:
        return bool(np.abs(self._point - np.rint(self._point)).max() < INTEGRAL_WITHIN)

    def breaks_rows(self) -> bool:
        is_underpaid = np.append(self._setting.stations.prizes > self._penalty, True)
        return bool(self._point[: self._first_walk] @ is_underpaid > LP_NOISE / 10)

    def raise_penalty(self) -> None:
        """Make it dearer to break rows. Raises Unsolved if the LP could not bear that."""
        if self._penalty * self._setting.scale > LARGEST_LP_COST:
            raise Unsolved
        self._penalty *= _PENALTY_GROWTH
        self._lp.set_costs(np.arange(self._first_walk), self._slack_costs())

    def add_improving(self, columns: _core.WalkColumns) -> int:
        """Add the walks whose reduced cost is negative, and return their number."""
        entries = self.rows.entries(columns)
        reduced = columns.costs() - entries.activity(self.duals)
        is_improving = reduced * self._setting.scale < -2 * LP_NOISE
        if is_improving.any():
            if len(self.columns) > 2 * self._usual_size():
                self.shed_columns()
            self._add(columns.take(np.flatnonzero(is_improving)), entries.take(is_improving))
        return int(is_improving.sum())

    def slope(self, columns: _core.WalkColumns, values: Reals, direction: Reals) -> float:
        """Return how the bound changes as the duals move, if these are the cheapest walks."""
        return float(
            self.rows.sides @ direction - values @ self.rows.entries(columns).activity(direction)
        )

    def add_constraints(self, constraints: Sequence[Constraint]) -> None:
        if not constraints:
            return
        self._lp.add_rows(self._rows(constraints))
        self.rows = self.rows.joined(constraints)
        self.duals = np.append(self.duals, np.zeros(len(constraints)))
        self._has_new_rows = True

    def drop_idle_cuts(self) -> None:
        """A cut whose slack is in the basis can go without a change to the solution."""
        is_idle = self.rows.is_cut() & self._lp.basic_rows()
        if is_idle.any():
            self._lp.remove_rows(is_idle)
            self.rows = self.rows.without(is_idle)
            self.duals = self.duals[~is_idle]

    def ban(self, is_banned: Flags) -> None:
        """Hold these walks at zero. They go once they have left the basis."""
        new = self._first_walk + np.flatnonzero(is_banned & ~self._is_banned)
        if len(new):
            self._lp.set_bounds(new, np.zeros(len(new)), np.zeros(len(new)))
            self._is_banned |= is_banned
            self._has_new_rows = True

    def shed_columns(self) -> None:
        reduced = self.rows.prices(self.duals).reduced_costs(self.columns)
        reduced[self._is_banned] = np.inf
        is_kept = np.zeros(len(reduced), dtype=bool)
        is_kept[np.argsort(reduced, kind="stable")[: self._usual_size()]] = True
        is_kept &= ~self._is_banned
        is_kept |= self._lp.basis().is_basic[self._first_walk :]
        is_gone = np.append(np.zeros(self._first_walk, dtype=bool), ~is_kept)
        if is_gone.any():
            self._lp.remove_columns(is_gone)
            self.columns = self.columns.take(np.flatnonzero(is_kept))
            self._is_banned = self._is_banned[is_kept]
            self._point = self._point[~is_gone]

    def estimates(self, constraints: Sequence[Constraint], pivots: int) -> list[float]:
        """Return about what the LP would cost with each of these alone."""
        setting = self._setting
        basis = self._lp.basis()
        found = []
        for constraint in constraints:
            self._lp.add_rows(self._rows([constraint]))
            found.append(self._lp.estimate(pivots) / setting.scale)
            self._lp.remove_rows(np.arange(len(self.rows) + 1) == len(self.rows))
            self._lp.set_basis(basis)
        setting.work += _WORK_PER_SOLVE + _WORK_PER_CELL * len(self.rows) ** 2
        return found

    def _usual_size(self) -> int:
        return _LEAST_COLUMNS + _COLUMNS_PER_ROW * len(self.rows)

    def _slack_costs(self) -> Reals:
        prizes = np.minimum(self._setting.stations.prizes, self._penalty)
        costs: Reals = np.append(prizes, self._penalty * self._count)
        return costs * self._setting.scale

    def _add(self, columns: _core.WalkColumns, entries: Rows) -> None:
        nothing = np.zeros(len(columns))
        costs = np.minimum(columns.costs() * self._setting.scale, LARGEST_LP_COST)
        self._lp.add_columns(costs, nothing, nothing + np.inf, entries)
        self.columns = self.columns.joined(columns)
        self._is_banned = np.append(self._is_banned, nothing.astype(bool))
        self._point = np.append(self._point, nothing)

    def _rows(self, constraints: Sequence[Constraint]) -> Rows:
        starts, positions, values = _core.master_coefficients(
            self._setting.fleet, self.columns, [own.row for own in constraints], with_jobs=False
        )
        walks: Ints = self._first_walk + np.repeat(np.arange(len(self.columns)), np.diff(starts))
        signs = np.array([constraint.sign for constraint in constraints])
        sides = np.array([constraint.side for constraint in constraints], dtype=float)
        entries: list[Entries] = [
            (positions, walks, values * signs[positions]),
            (np.arange(len(sides)), self._count, np.maximum(sides, 0)),
        ]
        for at, constraint in enumerate(constraints):
            if constraint.reliefs is not None:
                jobs = np.flatnonzero(constraint.reliefs)
                entries.append((at, jobs, constraint.reliefs[jobs]))
        return Rows.of(len(sides), sides, entries)
