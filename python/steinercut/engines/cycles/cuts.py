"""Rounds of subtour cuts, combs and zero-half cuts for a cycle."""

import threading
from collections import deque
from copy import copy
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
    # The share of the LP's point before this one in the point that is searched.
    earlier_share: float = 0.25

    def effort(self, size: int, run: Run, second_thread: bool = False) -> _core.CycleEffort:
        return _core.CycleEffort(
            most_cuts=1 + int(self.cuts_per_stop * size),
            shrinkings=self.shrinkings * run.uses(Ingredient.COMBS),
            windows_per_end=self.windows_per_end * run.uses(Ingredient.ZERO_HALF_CUTS),
            most_ends=self.most_ends,
            most_rows=self.most_rows,
            cuts_per_window=self.cuts_per_window,
            most_slack=self.most_slack,
            most_set_ends=self.most_set_ends,
            second_thread=second_thread,
        )


SUBTOURS_ONLY = CycleRound(cuts_per_stop=1, most_slack=0, earlier_share=0)


class CycleCuts:
    """Remembers the cuts that it and its forks have found. Threads that share one take turns."""

    def __init__(self, directed: bool, run: Run) -> None:
        self.second_thread = False
        self._separator = _core.CycleSeparator(directed, run.seed)
        self._run, self._lock = run, threading.Lock()
        # What the forks have found since this one last looked, and the same for each of them.
        self._inbox: deque[_core.ClassCuts] = deque()
        self._inboxes = [self._inbox]

    def fork(self) -> "CycleCuts":
        """Return a copy for another thread."""
        other = copy(self)
        other._separator = self._separator.copy(self._run.seed + len(self._inboxes))
        other._lock, other._inbox = threading.Lock(), deque()
        self._inboxes.append(other._inbox)
        return other

    def find(
        self,
        arcs: Arcs,
        columns: Ints,
        plan: CycleRound,
        point: Reals,
        earlier: Reals | None = None,
    ) -> ClassRows:
        """Return cuts that are sparse on these columns, outside which both points are zero."""
        graph, lengths, values = arcs.take(columns).graph, arcs.lengths[columns], point[columns]
        effort = plan.effort(arcs.size, self._run, self.second_thread)
        cuts = None
        if earlier is not None and plan.earlier_share:
            steady = values + plan.earlier_share * (earlier[columns] - values)
            cuts = self._separate(graph, values, steady, lengths, effort)
        if cuts is None or not len(cuts.rhs()):
            cuts = self._separate(graph, values, values, lengths, effort)
        return ClassRows(arcs, cuts, cuts.rhs())

    def sets_to_split(self, arcs: Arcs, columns: Ints, point: Reals, most: int) -> list[CutSource]:
        """Return the subtour cuts of sets that the point enters between once and twice."""
        with self._lock:
            found = self._separator.branching_sets(
                arcs.take(columns).graph, point[columns], arcs.lengths[columns], most
            )
        cuts = ClassRows(arcs, found, found.rhs())
        return [cuts.take(alone) for alone in np.eye(len(cuts.rhs), dtype=bool)]

    def _separate(
        self,
        graph: _core.Graph,
        values: Reals,
        steady: Reals,
        lengths: Reals,
        effort: _core.CycleEffort,
    ) -> _core.ClassCuts:
        run = self._run
        with self._lock:
            while self._inbox:
                self._separator.remember(self._inbox.popleft())
            cuts, counts, seconds = self._separator.separate(
                graph, values, steady, lengths, effort, run.deadline
            )
        for inbox in self._inboxes:
            if inbox is not self._inbox:
                inbox.append(cuts)
        for family, count, spent in zip(_core.CYCLE_FAMILIES, counts, seconds, strict=True):
            if spent:
                run.count_cuts(family, count, spent)
        return cuts
