"""Rounds of subtour cuts, combs and zero-half cuts for a cycle."""

import threading
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals
from ..._run import Ingredient, Run
from ...solvers.row_sources import CutSource
from .arcs import Arcs, ClassRows


@dataclass(frozen=True)
class CycleRound:
    """How hard one round looks. `CycleEffort` and `ParityEffort` in the core say what each does."""

    cuts_per_stop: float
    shrinkings: int = 0
    windows_per_end: float = 0
    most_ends: int = 80
    most_rows: int = 250
    cuts_per_window: int = 3
    most_slack: float = 0.4
    most_set_ends: int = 30


SUBTOURS_ONLY = CycleRound(cuts_per_stop=1, most_slack=0)


class CycleCuts:
    """Remembers the cuts that it has found. Threads take turns."""

    def __init__(self, directed: bool, seed: int, run: Run) -> None:
        self._separator = _core.CycleSeparator(directed, seed)
        self._run, self._lock = run, threading.Lock()

    def find(self, arcs: Arcs, columns: Ints, point: Reals, plan: CycleRound) -> ClassRows:
        """Return cuts that are sparse on these columns, outside which the point is zero."""
        run = self._run
        effort = _core.CycleEffort(
            most_cuts=1 + int(plan.cuts_per_stop * arcs.size),
            shrinkings=plan.shrinkings * run.uses(Ingredient.COMBS),
            windows_per_end=plan.windows_per_end * run.uses(Ingredient.ZERO_HALF_CUTS),
            most_ends=plan.most_ends,
            most_rows=plan.most_rows,
            cuts_per_window=plan.cuts_per_window,
            most_slack=plan.most_slack,
            most_set_ends=plan.most_set_ends,
        )
        with self._lock:
            cuts, counts, seconds = self._separator.separate(
                arcs.take(columns).graph,
                point[columns],
                arcs.lengths[columns],
                effort,
                run.deadline,
            )
        for family, count, spent in zip(_core.CYCLE_FAMILIES, counts, seconds, strict=True):
            if spent:
                run.count_cuts(family, count, spent)
        return ClassRows(arcs, cuts, cuts.rhs())

    def sets_to_split(self, arcs: Arcs, columns: Ints, point: Reals, most: int) -> list[CutSource]:
        """Return the subtour cuts of sets that the point enters between once and twice."""
        with self._lock:
            found = self._separator.branching_sets(
                arcs.take(columns).graph, point[columns], arcs.lengths[columns], most
            )
        cuts = ClassRows(arcs, found, found.rhs())
        return [cuts.take(alone) for alone in np.eye(len(cuts.rhs), dtype=bool)]
