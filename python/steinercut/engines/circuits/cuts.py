"""Rounds of cuts for a model of circuits."""

import threading

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals, spread
from ..._run import Run
from ...solvers.row_sources import CutSource
from ..cycles.cuts import CycleRound
from .columns import CircuitRows, Columns
from .problem import Circuits


class CircuitCuts:
    """Remembers the cuts that it has found. Threads that share one take turns."""

    def __init__(self, problem: Circuits, seed: int, run: Run) -> None:
        self._problem, self._run = problem, run
        self._separator, self._lock = problem.separator(seed), threading.Lock()

    def find(
        self,
        columns: Columns,
        active: Ints,
        plan: CycleRound,
        point: Reals,
        earlier: Reals | None = None,
    ) -> CircuitRows:
        """Return cuts that are sparse on the active columns, outside which both points are zero."""
        used, values = columns.take(active), point[active]
        cuts = None
        if earlier is not None and plan.earlier_share:
            steady = values + plan.earlier_share * (earlier[active] - values)
            cuts = self._separate(used, values, steady, plan)
        if cuts is None or not len(cuts.rhs()):
            cuts = self._separate(used, values, values, plan)
        if more_cuts := self._problem.more_cuts:
            count = len(self._problem.columns)
            rows = more_cuts(spread(count, used.ids, values))
            written = rows.starts, rows.columns, rows.coefficients, rows.rhs
            cuts = cuts.joined(_core.CircuitCuts(written, count))
        return CircuitRows(columns, cuts)

    def sets_to_split(
        self, columns: Columns, active: Ints, point: Reals, most: int
    ) -> list[CutSource]:
        used = columns.take(active)
        with self._lock:
            found = self._separator.branching_sets(used.core, point[active], used.lengths, most)
        cuts = CircuitRows(columns, found)
        return [cuts.take(alone) for alone in np.eye(len(cuts.rhs), dtype=bool)]

    def _separate(
        self, used: Columns, values: Reals, steady: Reals, plan: CycleRound
    ) -> _core.CircuitCuts:
        run = self._run
        effort = plan.effort(used.size, run)
        with self._lock:
            cuts, tallies = self._separator.separate(
                used.core, values, steady, used.lengths, effort, run.deadline
            )
        for family, count, seconds in tallies:
            if seconds:
                run.count_cuts(family, count, seconds)
        return cuts
