"""Lagrangian ascent, which gives a large fleet a bound long before an LP could.

Its dual values move smoothly, where an LP's jump from corner to corner. They also start the LP.
"""

import numpy as np

from ..... import _core
from .....base.arrays import Reals
from .....solvers.model import Entries, Rows
from ..effort import Effort
from .cuts import Cuts
from .generation import BROAD, EXACT, THOROUGH, Stage, keep_broken_rules
from .master import Contents
from .row_set import RowSet
from .setting import Point, Setting

# As shares of a usual route's cost.
_FIRST_SOFTNESS = 0.02
_LAST_SOFTNESS = 0.0005
_PASSES = 30
_COLUMNS_PER_JOB = 12
# As shares of the effort. A bound on the way is for a solve that is cut short.
_FIRST_CUTS_AT = 0.25
_FIRST_BOUND_AT = 0.4
_ROUNDS_PER_SEPARATION = 4
_ROUNDS_PER_BROAD = 3
_MOST_REPAIRS = 6
_QUICK_REPAIRS = 4
_OVERSHOOT = 1.2
_NEAR_ENOUGH = 2e-3
_LEAST_VALUE = 1e-3
_WORK_PER_ENTRY = 0.3
# Leaving a job that must be done gets dearer while so much of one is left, as a far one is.
_MOST_LEFT = 0.5
_PENALTY_GROWTH = 1.5


class Ascent:
    def __init__(self, setting: Setting, pricer: _core.Pricer, contents: Contents) -> None:
        self._setting = setting
        self._pricer = pricer
        self._count = setting.job_count
        self._cuts = Cuts(setting)
        self._rows = RowSet(setting, contents.constraints)
        self._columns = contents.columns
        self._penalty = contents.penalty
        self._duals: Reals = np.zeros(len(self._rows))
        self._values: Reals = np.zeros(len(self._columns))
        self._left: Reals = np.zeros(self._count)
        costs = self._columns.costs()
        self._route_cost = (float(np.median(costs)) if len(costs) else 0) or setting.usual_trip

    def climb(self, effort: Effort) -> None:
        """Raises OutOfTime or Unsolved."""
        setting = self._setting
        rounds = 0
        has_bound = False
        while (spent := effort.spent(rounds)) < 1 and not setting.search.finished:
            rounds += 1
            share = _FIRST_SOFTNESS * (_LAST_SOFTNESS / _FIRST_SOFTNESS) ** spent
            self._balance(share * self._route_cost)
            if spent >= _FIRST_BOUND_AT and not has_bound:
                has_bound = True
                self._certify()
            if spent >= _FIRST_CUTS_AT and rounds % _ROUNDS_PER_SEPARATION == 0:
                self._tighten()
            self._add_columns(BROAD if rounds % _ROUNDS_PER_BROAD == 0 else THOROUGH)
            setting.pause(self._point)
        self._balance(_LAST_SOFTNESS * self._route_cost)
        self._certify()

    def contents(self) -> Contents:
        """Return a start for the LP."""
        self._keep_best(3 * self._count)
        return Contents(self._columns, self._rows.constraints, self._penalty, self._duals)

    def _point(self) -> Point:
        used = np.flatnonzero(self._values > _LEAST_VALUE)
        return Point(self._columns.take(used), np.minimum(self._values[used], 1), self._left)

    def _balance(self, softness: float) -> None:
        setting = self._setting
        with setting.run.timed("dual ascent"):
            entries = Rows.stack([self._entries_of_leaving(), self._rows.entries(self._columns)])
            costs = np.append(
                np.minimum(setting.stations.prizes, self._penalty), self._columns.costs()
            )
            self._duals, values = _core.balance_rows(
                entries.starts, entries.columns, entries.coefficients, costs, self._rows.sides,
                self._count, self._duals, softness, _PASSES, setting.run.deadline,
            )  # fmt: skip
        setting.work += _WORK_PER_ENTRY * _PASSES * len(entries.columns)
        self._left = np.minimum(values[: self._count], 1)
        self._values = values[self._count :]
        is_underpaid = setting.stations.prizes > self._penalty
        if self._left[is_underpaid].max(initial=0) > _MOST_LEFT:
            self._penalty = min(_PENALTY_GROWTH * self._penalty, setting.stations.dearest_plan)

    def _entries_of_leaving(self) -> Rows:
        jobs = np.arange(self._count)
        entries: list[Entries] = [(jobs, jobs, 1)]
        for row, constraint in enumerate(self._rows.constraints, self._count):
            if constraint.reliefs is not None:
                own = np.flatnonzero(constraint.reliefs)
                entries.append((own, row, constraint.reliefs[own]))
        return Rows.of(self._count, 0, entries)

    def _add_columns(self, stage: Stage) -> None:
        self._keep_best(_COLUMNS_PER_JOB * self._count)
        priced = self._price(stage, self._duals)
        self._add(priced.columns)

    def _add(self, columns: _core.WalkColumns) -> None:
        self._columns = self._columns.joined(columns)
        # They stay until they have been weighed.
        self._values = np.append(self._values, np.full(len(columns), _LEAST_VALUE))

    def _keep_best(self, count: int) -> None:
        kept = np.sort(np.argsort(-self._values, kind="stable")[:count])
        self._columns = self._columns.take(kept)
        self._values = self._values[kept]

    def _tighten(self) -> None:
        point = self._point()
        cuts = self._cuts.on_legs(point)
        is_idle = self._rows.is_cut() & (self._duals == 0)
        self._rows = self._rows.without(is_idle).joined(cuts)
        self._duals = np.append(self._duals[~is_idle], np.zeros(len(cuts)))
        if keep_broken_rules(self._pricer, point, self._setting.run):
            self._values *= self._pricer.allows(self._columns)
            self._keep_best(int(np.count_nonzero(self._values)))

    def _certify(self) -> None:
        """Lower the jobs' duals until pricing finds next to nothing, and take their bound."""
        setting = self._setting
        duals = self._duals
        for repair in range(_MOST_REPAIRS):
            for _ in range(_QUICK_REPAIRS):
                columns = self._price(BROAD, duals).columns
                if not len(columns):
                    break
                duals = self._repaired(duals, columns, everywhere=False)
            priced = self._price(EXACT, duals)
            bound = self._rows.bound(duals, priced.least)
            setting.search.raise_bound(bound)
            hoped = self._rows.bound(duals, 0 * priced.least)
            if hoped - bound <= _NEAR_ENOUGH * abs(bound):
                return
            self._add(priced.columns)
            duals = self._repaired(duals, priced.columns, everywhere=repair >= _MOST_REPAIRS // 2)

    def _price(self, stage: Stage, duals: Reals) -> _core.Priced:
        with self._setting.run.timed("exact pricing" if stage is EXACT else "heuristic pricing"):
            return stage.price(self._setting, self._pricer, self._rows.prices(duals), self._count)

    def _weights(self) -> Reals:
        sizes = np.abs(self._duals[: self._count])
        return np.append(sizes + (sizes.mean() or 1), np.zeros(len(self._rows) - self._count))

    def _ratios(self, columns: _core.WalkColumns, entries: Rows, duals: Reals) -> Reals:
        return (columns.costs() - entries.activity(duals)) / entries.activity(self._weights())

    def _repaired(self, duals: Reals, columns: _core.WalkColumns, everywhere: bool) -> Reals:
        """Each job bears its share of the most negative of these walks that it is in."""
        entries = self._rows.entries(columns)
        ratios = _OVERSHOOT * self._ratios(columns, entries, duals)
        shifts = np.full(len(duals), ratios.min(initial=0) if everywhere else 0.0)
        np.minimum.at(shifts, entries.columns, ratios[entries.row_of_entry])
        return np.asarray(duals + shifts * self._weights())
