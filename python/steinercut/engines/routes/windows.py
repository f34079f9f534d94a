"""Labelling over the paths between stops that no other beats in both cost and time."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ... import _core
from ...base.arrays import Ints, Reals, begun_at
from ...base.run import Ingredient, Run
from ...base.search import Search
from ...routing import Routing
from ..arcs.cycle import solve_cycle
from ..arcs.depots.turning import TurningClosure
from .fleet.one_van import OneVan
from .relaxation import Relaxation

# Beyond this, the relaxation's tables and rounds are too large.
MOST_RELAXED_STOPS = 500
# A local search needs so many stops, windows of this share of the day, and a gap above this.
LEAST_SEARCHED_STOPS = 40
WIDE_SHARE = 0.3
SMALL_GAP = 0.002
# The long local search waits until the proof has had this share of the time limit.
PROOF_SHARE = 0.1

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


# The stops after the depot, which is stop 0, and the edges that lead to each. Job k is stop k + 1.
TimedRoute = tuple[Ints, list[Ints]]


class WindowSolver:
    def __init__(self, routing: Routing, search: Search[TimedRoute], run: Run) -> None:
        self._routing = routing
        self._search = search
        self._run = run
        self._completions: _core.Completions | None = None
        # It is kept until it has made its long search.
        self._van: OneVan | None = None
        streets = routing.streets
        windows = routing.jobs.windows
        assert windows and streets.time is not None
        self._windows = windows
        self._stop_count = len(routing.jobs) + 1
        places = streets.places(routing.depots) + routing.jobs.nodes
        with run.timed("shortest paths"):
            self._timetable = _core.Timetable(
                streets.graph,
                streets.cost,
                streets.time,
                streets.way,
                places.arrays,
                earliest=np.append(0, windows.earliest),
                latest=np.append(routing.vehicle.horizon, windows.latest),
                service=np.append(0, windows.service),
                most_steps=MOST_PATH_STEPS,
                deadline=run.deadline,
                last_chance=run.last_chance,
            )

    def quickest_times(self) -> Reals:
        return self._timetable.quickest_times()

    def start(self) -> None:
        self.offer_order(1 + np.lexsort((self._windows.earliest, self._windows.latest)))
        self._label(FIRST_LABELS, hurry=True)
        self._label(FIRST_LABELS)

    def solve(self) -> None:
        """Keep ever more labels. Too few still give a route and a bound."""
        most = min(MOST_LABELS // self._stop_count, MOST_LABELS_PER_LAYER)
        self._label(min(SECOND_LABELS, most))
        self._ignore_windows()
        self._search_as_fleet()
        self._relax(most)
        self._search_longer()
        for labels in (int(most * THIRD_SHARE) + 1, most):
            if self._search.solution is None:
                self._label(labels, hurry=True)
            self._label(labels)
        if not (self._search.finished or self._run.gave_up or self._run.expired()):
            self._run.give_up("memory limit reached")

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
        if self._stop_count > MOST_RELAXED_STOPS:
            return
        relaxation = Relaxation(self._windows, self._timetable, search, run)
        for rounds, memory, labels in STAGES:
            if search.finished or not relaxation.improve(rounds, memory, self._search_when_due):
                return
            # Two sets of bounds might not fit in memory.
            self._completions = None
            self._completions = relaxation.completions()
            self._label(min(labels, most_labels))

    def _ignore_windows(self) -> None:
        """The best tour without windows is a bound, and with wide ones often the answer."""
        if self._search.finished or self._run.expired():
            return
        bound, order = self._turning_tour() if self._routing.without_turns else self._plain_tour()
        self._search.raise_bound(bound)
        self.offer_order(order)
        self.offer_order(order[::-1])

    def _search_as_fleet(self) -> None:
        """Wide windows leave labelling too many orders, among which a local search is at home."""
        run = self._run
        if self._stop_count < LEAST_SEARCHED_STOPS or not self._wants_better_route():
            return
        if run.uses(Ingredient.LOCAL_SEARCH) and self._has_wide_windows():
            with suppress(_core.OutOfTime):
                van = OneVan(self._routing, run)
                self._offer_jobs(van.first_order())
                self._van = van if run.time_limit < math.inf else None

    def _search_when_due(self) -> None:
        if self._run.deadline.elapsed() > PROOF_SHARE * self._run.time_limit:
            self._search_longer()

    def _search_longer(self) -> None:
        van = self._van
        self._van = None
        if van and self._wants_better_route():
            with suppress(_core.OutOfTime):
                self._offer_jobs(van.better_order())

    def _wants_better_route(self) -> bool:
        search = self._search
        is_close = search.solution is not None and search.cost <= (1 + SMALL_GAP) * search.bound
        return not (is_close or search.finished or self._run.expired())

    def _offer_jobs(self, order: Ints | None) -> None:
        if order is not None:
            self.offer_order(1 + order)

    def _has_wide_windows(self) -> bool:
        windows = self._windows
        return bool(np.mean(windows.latest - windows.earliest) > WIDE_SHARE * windows.latest.max())

    def _plain_tour(self) -> tuple[float, Ints]:
        routing = self._routing
        stops = np.append(routing.depot, routing.stops)
        lengths = routing.streets.distances(stops, self._run.last_chance)
        tours: Search[Ints] = Search(self._search.integral)
        solve_cycle(lengths, routing.streets.directed, tours, self._run)
        return tours.bound, begun_at(tours.best, 0)[1:]

    def _turning_tour(self) -> tuple[float, Ints]:
        """The tour is a depot problem with one depot."""
        routing = replace(self._routing, depot_rule=_core.DepotRule.passable)
        tours: Search[list[Ints]] = Search(self._search.integral)
        closure = TurningClosure(routing, routing.barring, tours, self._run)
        closure.start()
        with suppress(_core.OutOfTime):
            closure.solve()
        return tours.bound, tours.best[0][1:]
