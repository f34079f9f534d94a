"""Labelling over the paths between stops that no other beats in both cost and time."""

import numpy as np

from ... import _core
from ..._arrays import Ints
from ..._run import Run
from ..._search import Search
from ..tours.closure import distance_matrix
from ..tours.cycle import solve_cycle
from .task import Task

FIRST_LABELS = 100
LABELS_FOR_AN_ORDER = 10**4
# Together these keep a solve within about a gigabyte.
MOST_PATH_STEPS = 5 * 10**7
MOST_LABELS = 3 * 10**7
MOST_LABELS_PER_LAYER = 10**6

# The stops after the depot, and the edges that lead to each.
Legs = tuple[Ints, list[Ints]]


class WindowSolver:
    def __init__(self, task: Task, search: Search[Legs], run: Run) -> None:
        self._task, self._search, self._run = task, search, run
        with run.timed("shortest paths"):
            self._timetable = _core.Timetable(
                task.graph, task.cost, task.time, task.stops, task.earliest, task.latest,
                task.service, MOST_PATH_STEPS, run.deadline, run.last_chance,
            )  # fmt: skip

    def start(self) -> None:
        self.offer_order(1 + np.lexsort((self._task.earliest[1:], self._task.latest[1:])))
        self._label(FIRST_LABELS, hurry=True)
        self._label(FIRST_LABELS)

    def solve(self) -> None:
        """Keep ever more labels. Too few still give a route and a bound."""
        most = min(MOST_LABELS // len(self._task.stops), MOST_LABELS_PER_LAYER)
        self._label(min(3000, most))
        self._ignore_windows()
        for labels in (most // 20 + 1, most):
            if self._search.solution is None:
                self._label(labels, hurry=True)
            self._label(labels)

    def offer_order(self, order: Ints) -> None:
        """Offer the cheapest route that serves the stops in this order."""
        search = self._search
        # Few labels give a route at once, which must not be lost if the time runs out on many.
        for labels in (FIRST_LABELS, LABELS_FOR_AN_ORDER):
            stops, legs, cost, bound = self._timetable.label_routes(
                order, search.cutoff, labels, False, self._run.last_chance
            )
            search.offer((stops, legs), cost)
            if bound >= search.cost:
                return

    def _label(self, labels: int, hurry: bool = False) -> None:
        search, run = self._search, self._run
        if search.finished or run.expired():
            return
        with run.timed("labelling"):
            stops, legs, cost, bound = self._timetable.label_routes(
                [], search.cutoff, labels, hurry, run.deadline
            )
        search.offer((stops, legs), cost)
        if self._timetable.complete:
            search.raise_bound(bound)

    def _ignore_windows(self) -> None:
        """The best tour without windows is a bound, and with wide ones often the answer."""
        task, search, run = self._task, self._search, self._run
        if search.finished or run.expired():
            return
        lengths = distance_matrix(task.graph, task.cost, task.stops, run.deadline)
        tours: Search[Ints] = Search(search.integral)
        solve_cycle(_core.Distances(len(lengths), lengths.ravel()), tours, run)
        search.raise_bound(tours.bound)
        order = np.roll(tours.best, -int(np.argmin(tours.best)))[1:]
        self.offer_order(order)
        self.offer_order(order[::-1])
