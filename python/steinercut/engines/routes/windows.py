"""Labelling over the paths between stops that no other beats in both cost and time."""

from contextlib import suppress

import numpy as np

from ... import _core
from ...base.arrays import Ints, Reals
from ...base.run import Run
from ...base.search import Search
from ...network.turns import TurnNetwork
from ...routing import depots
from ...routing.windows import Task
from ..arcs.cycle import solve_cycle
from ..arcs.depots.turning import TurningClosure
from ..distances import distance_matrix, way_of
from .relaxation import Relaxation

# Beyond this, the relaxation's tables and rounds are too large.
MOST_RELAXED_STOPS = 500


# The labels kept for each number of services, as the search goes on.
FIRST_LABELS = 100
SECOND_LABELS = 3000
# The last run but one keeps this share of the most.
THIRD_SHARE = 0.05
# Each stage of the relaxation: its rounds, the stops that each remembers, and the labels then.
STAGES = (
    (30, 5, 1000),
    (60, 7, 5000),
    (80, 10, 20_000),
    (80, 13, 50_000),
    (80, 16, 50_000),
)
LABELS_FOR_AN_ORDER = 10**4
# Together these keep a solve within about a gigabyte.
MOST_LABELS_PER_LAYER = 10**6
MOST_LABELS = 3 * 10**7
MOST_PATH_STEPS = 5 * 10**7


# The stops after the depot, and the edges that lead to each.
Legs = tuple[Ints, list[Ints]]


class WindowSolver:
    def __init__(self, task: Task, search: Search[Legs], run: Run) -> None:
        self._task = task
        self._search = search
        self._run = run
        self._completions: _core.Completions | None = None
        with run.timed("shortest paths"):
            self._timetable = _core.Timetable(
                task.graph, task.cost, task.time, way_of(task.directed), task.places(),
                task.earliest, task.latest, task.service, MOST_PATH_STEPS,
                run.deadline, run.last_chance,
            )  # fmt: skip

    def quickest_times(self) -> Reals:
        return self._timetable.quickest_times().reshape(len(self._task.stops), -1)

    def start(self) -> None:
        self.offer_order(1 + np.lexsort((self._task.earliest[1:], self._task.latest[1:])))
        self._label(FIRST_LABELS, hurry=True)
        self._label(FIRST_LABELS)

    def solve(self) -> None:
        """Keep ever more labels. Too few still give a route and a bound."""
        most = min(MOST_LABELS // len(self._task.stops), MOST_LABELS_PER_LAYER)
        self._label(min(SECOND_LABELS, most))
        self._ignore_windows()
        self._relax(most)
        for labels in (int(most * THIRD_SHARE) + 1, most):
            if self._search.solution is None:
                self._label(labels, hurry=True)
            self._label(labels)

    def offer_order(self, order: Ints) -> None:
        """Offer the cheapest route that serves the stops in this order."""
        search = self._search
        # Few labels give a route at once, which must not be lost if the time runs out on many.
        for labels in (FIRST_LABELS, LABELS_FOR_AN_ORDER):
            stops, legs, cost, bound = self._timetable.label_routes(
                order, search.cutoff, labels, False, None, self._run.last_chance
            )
            search.offer((stops, legs), cost)
            if bound >= search.cost:
                return

    def _label(self, labels: int, hurry: bool = False) -> None:
        search = self._search
        run = self._run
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
        search = self._search
        run = self._run
        if search.finished or run.expired() or not self._timetable.complete:
            return
        if len(self._task.stops) > MOST_RELAXED_STOPS:
            return
        relaxation = Relaxation(self._task, self._timetable, search, run)
        for rounds, memory, labels in STAGES:
            if search.finished or not relaxation.improve(rounds, memory):
                return
            # Two sets of bounds might not fit in memory.
            self._completions = None
            self._completions = relaxation.completions()
            self._label(min(labels, most_labels))

    def _ignore_windows(self) -> None:
        """The best tour without windows is a bound, and with wide ones often the answer."""
        if self._search.finished or self._run.expired():
            return
        task = self._task
        bound, order = self._turning_tour(task.turning) if task.turning else self._plain_tour()
        self._search.raise_bound(bound)
        self.offer_order(order)
        self.offer_order(order[::-1])

    def _plain_tour(self) -> tuple[float, Ints]:
        task = self._task
        lengths = distance_matrix(task.graph, task.cost, task.stops, self._run, task.directed)
        tours: Search[Ints] = Search(self._search.integral)
        solve_cycle(lengths, task.directed, tours, self._run)
        return tours.bound, np.roll(tours.best, -int(np.argmin(tours.best)))[1:]

    def _turning_tour(self, network: TurnNetwork) -> tuple[float, Ints]:
        """The tour is a depot problem with one depot."""
        depot, customers = np.split(self._task.stops, [1])
        passable = _core.DepotRule.passable
        task = depots.Task(network.graph, network.cost, customers, depot, passable, np.zeros(1), 1)
        tours: Search[list[Ints]] = Search(self._search.integral)
        closure = TurningClosure(task, network, depot[:0], tours, self._run)
        closure.start()
        with suppress(_core.OutOfTime):
            closure.solve()
        return tours.bound, tours.best[0][1:]
