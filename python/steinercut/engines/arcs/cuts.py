"""Rounds of subtour cuts, combs and zero-half cuts, and of the cuts that a model adds to those."""

import math
import threading
from collections import deque
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass

import numpy as np

from ... import _core
from ...base.arrays import Ints, Reals, spread
from ...base.run import Ingredient, Run
from ...solvers.model import Rows
from ...solvers.row_sources import CutSource
from .columns import ArcRows, Columns


@dataclass(frozen=True)
class CutRound:
    """How hard one round looks. `CycleEffort` and `ParityEffort` in the core say what each does."""

    cuts_per_stop: float
    shrinkings: int = 0
    windows_per_end: float = 0
    most_slack: float = 0.4
    # The share of the LP's point before this one in the point that is searched.
    earlier_share: float = 0.25
    on_streets: bool = False
    tightens: bool = False
    most_cuts: float = math.inf

    def effort(self, size: int, run: Run, second_thread: bool) -> _core.CycleEffort:
        return _core.CycleEffort(
            most_cuts=1 + int(min(self.cuts_per_stop * size, self.most_cuts)),
            shrinkings=self.shrinkings * run.uses(Ingredient.COMBS),
            windows_per_end=self.windows_per_end * run.uses(Ingredient.ZERO_HALF_CUTS),
            most_slack=self.most_slack,
            second_thread=second_thread,
            on_streets=self.on_streets and run.uses(Ingredient.ZERO_HALF_CUTS),
            tightens=self.tightens,
        )


SUBTOURS_ONLY = CutRound(cuts_per_stop=1, most_slack=0, earlier_share=0)


@dataclass(frozen=True)
class MoreCuts:
    """Cuts that are found at a point of the whole model, which has so many columns."""

    separate: Callable[[Reals], Rows]
    column_count: int


class ArcCuts:
    """Remembers the cuts that it and its forks have found. Threads that share one take turns."""

    def __init__(
        self, separator: _core.CircuitSeparator, run: Run, more: MoreCuts | None = None
    ) -> None:
        self.second_thread = False
        self._separator = separator
        self._run = run
        self._more = more
        self._lock = threading.Lock()
        # What the forks have found since this one last looked, and the same for each of them.
        self._inbox: deque[_core.CircuitCuts] = deque()
        self._inboxes = [self._inbox]

    def fork(self) -> "ArcCuts":
        """Return a copy for another thread."""
        other = copy(self)
        other._separator = self._separator.fork(self._run.seed + len(self._inboxes))
        other._lock = threading.Lock()
        other._inbox = deque()
        self._inboxes.append(other._inbox)
        return other

    def find(
        self,
        columns: Columns,
        active: Ints,
        plan: CutRound,
        point: Reals,
        earlier: Reals | None = None,
    ) -> ArcRows:
        """Return cuts that are sparse on the active columns, outside which both points are zero."""
        used = columns.take(active)
        values = point[active]
        cuts = None
        if earlier is not None and plan.earlier_share:
            steady = values + plan.earlier_share * (earlier[active] - values)
            cuts = self._separate(used, values, steady, plan)
        if cuts is None or not len(cuts.rhs()):
            cuts = self._separate(used, values, values, plan)
        if more := self._more:
            rows = more.separate(spread(more.column_count, used.ids, values))
            written = rows.starts, rows.columns, rows.coefficients, rows.rhs
            cuts = cuts.joined(_core.CircuitCuts(written, more.column_count))
        return ArcRows(columns, cuts)

    def sets_to_split(
        self, columns: Columns, active: Ints, point: Reals, most: int
    ) -> list[CutSource]:
        """Return the subtour cuts of sets that the point enters between once and twice."""
        if not most:
            return []
        used = columns.take(active)
        with self._lock:
            found = self._separator.branching_sets(used.core, point[active], used.lengths, most)
        cuts = ArcRows(columns, found)
        return [cuts.take(alone) for alone in np.eye(len(cuts.rhs), dtype=bool)]

    def _separate(
        self, used: Columns, values: Reals, steady: Reals, plan: CutRound
    ) -> _core.CircuitCuts:
        run = self._run
        effort = plan.effort(used.size, run, self.second_thread)
        with self._lock:
            while self._inbox:
                self._separator.remember(self._inbox.popleft())
            cuts, tallies = self._separator.separate(
                used.core, values, steady, used.lengths, effort, run.deadline
            )
        for inbox in self._inboxes:
            if inbox is not self._inbox:
                inbox.append(cuts)
        for family, count, seconds in tallies:
            if seconds:
                run.count_cuts(family, count, seconds)
        return cuts
