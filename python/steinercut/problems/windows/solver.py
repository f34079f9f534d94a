"""Labelling over the paths between stops that no other beats in both cost and time."""

from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals
from ..._run import Run
from ..._search import Search
from ...engines.cycles.proof import solve_cycle
from ...engines.distances import distance_matrix, way_of
from .relaxation import Relaxation, RelaxationSettings
from .task import Task


@dataclass(frozen=True)
class LabelSettings:
    """The labels kept for each number of services, as the search goes on."""

    first: int = 100
    second: int = 3000
    # The last run but one keeps this share of the most.
    third_share: float = 0.05
    # Each stage of the relaxation: its rounds, the stops that each remembers, and the labels then.
    stages: tuple[tuple[int, int, int], ...] = (
        (30, 5, 1000),
        (60, 7, 5000),
        (80, 10, 20_000),
        (80, 13, 50_000),
        (80, 16, 50_000),
    )
    for_an_order: int = 10**4
    # Together these keep a solve within about a gigabyte.
    most_per_layer: int = 10**6
    most_in_all: int = 3 * 10**7
    most_path_steps: int = 5 * 10**7


# The stops after the depot, and the edges that lead to each.
Legs = tuple[Ints, list[Ints]]


class WindowSolver:
    def __init__(self, task: Task, search: Search[Legs], run: Run) -> None:
        self._task, self._search, self._run = task, search, run
        self._labels = run.settings(LabelSettings)
        self._completions: _core.Completions | None = None
        with run.timed("shortest paths"):
            self._timetable = _core.Timetable(
                task.graph, task.cost, task.time, way_of(task.directed), task.stops,
                task.earliest, task.latest, task.service, self._labels.most_path_steps,
                run.deadline, run.last_chance,
            )  # fmt: skip

    def quickest_times(self) -> Reals:
        return self._timetable.quickest_times().reshape(len(self._task.stops), -1)

    def start(self) -> None:
        self.offer_order(1 + np.lexsort((self._task.earliest[1:], self._task.latest[1:])))
        self._label(self._labels.first, hurry=True)
        self._label(self._labels.first)

    def solve(self) -> None:
        """Keep ever more labels. Too few still give a route and a bound."""
        most = min(self._labels.most_in_all // len(self._task.stops), self._labels.most_per_layer)
        self._label(min(self._labels.second, most))
        self._ignore_windows()
        self._relax(most)
        for labels in (int(most * self._labels.third_share) + 1, most):
            if self._search.solution is None:
                self._label(labels, hurry=True)
            self._label(labels)

    def offer_order(self, order: Ints) -> None:
        """Offer the cheapest route that serves the stops in this order."""
        search = self._search
        # Few labels give a route at once, which must not be lost if the time runs out on many.
        for labels in (self._labels.first, self._labels.for_an_order):
            stops, legs, cost, bound = self._timetable.label_routes(
                order, search.cutoff, labels, False, None, self._run.last_chance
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
                [], search.cutoff, labels, hurry, self._completions, run.deadline
            )
        search.offer((stops, legs), cost)
        if self._timetable.complete:
            search.raise_bound(bound)

    def _relax(self, most_labels: int) -> None:
        """Find ever better bounds on the rest of a route, and label with each."""
        search, run = self._search, self._run
        if search.finished or run.expired() or not self._timetable.complete:
            return
        if len(self._task.stops) > run.settings(RelaxationSettings).most_stops:
            return
        relaxation = Relaxation(self._task, self._timetable, search, run)
        for rounds, memory, labels in self._labels.stages:
            if search.finished or not relaxation.improve(rounds, memory):
                return
            # Two sets of bounds might not fit in memory.
            self._completions = None
            self._completions = relaxation.completions()
            self._label(min(labels, most_labels))

    def _ignore_windows(self) -> None:
        """The best tour without windows is a bound, and with wide ones often the answer."""
        task, search, run = self._task, self._search, self._run
        if search.finished or run.expired():
            return
        lengths = distance_matrix(task.graph, task.cost, task.stops, run, task.directed)
        tours: Search[Ints] = Search(search.integral)
        solve_cycle(lengths, task.directed, tours, run)
        search.raise_bound(tours.bound)
        order = np.roll(tours.best, -int(np.argmin(tours.best)))[1:]
        self.offer_order(order)
        self.offer_order(order[::-1])
