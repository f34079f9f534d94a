"""Good routes for the prize problems, on shortest paths between the useful customers."""

import random

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals, first_visits, positions
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....base.tolerances import ROUNDING
from ....routing import Routing
from ...distances import cycle_length
from ..annealing import Cooling
from ..orders import short_order

# Each of these starts from the empty route, and `polish` from the best so far.
FIRST_COOLINGS = (Cooling(15, heat=3), Cooling(15, heat=1))
POLISH_COOLING = Cooling(20, heat=0.5)
ROUNDING_COOLING = Cooling(5, heat=0.3)
# From this many stops on one-way streets, routes also evolve. With fewer, or on two-way streets,
# rounding the LP's points does as well in less time.
LEAST_STOPS_TO_EVOLVE = 500
FIRST_POPULATION = 30
# Beyond so many stops the populations shrink, since each route takes long to improve.
STOPS_FOR_ALL_RINGS = 1000
LEAST_POPULATION = 10
EVEN_CHANCE = 0.5
AFTER_EVOLUTION = Cooling(5, heat=0.1)
# Labelling is tried where the capacity holds at most so many stops of average demand.
MOST_STOPS_IN_LOAD = 15
# It gets a few seconds if the best route so far is this short, and otherwise a moment.
MOST_STOPS_ON_ROUTE = 12
LABELLING_STEPS = 5e8
TRIAL_STEPS = 1e7


class PrizeSolver:
    """Stop 0 is the depot; a prize there is a stop of its own. A solution is the jobs in order."""

    def __init__(self, routing: Routing, search: Search[Ints], run: Run) -> None:
        self.directed = routing.streets.directed
        assert routing.jobs.prize is not None
        self._routing = routing
        self._search = search
        self._run = run
        demand = np.zeros(len(routing.stops)) if routing.jobs.load is None else routing.jobs.load
        self._jobs = useful = np.flatnonzero(routing.jobs.prize > 0)
        self._nodes = np.append(routing.depot, routing.stops[useful])
        self._prize = np.append(0, routing.jobs.prize[useful])
        self._demand = np.append(0, demand[useful])
        vehicle = routing.vehicle
        self._problem = _core.PrizeProblem(
            self._prize, self._demand, vehicle.budget, vehicle.capacity, vehicle.travel_weight
        )
        with run.timed("shortest paths"):
            self._lengths = self._measure()
        self._distances = _core.Distances(len(self._nodes), self._lengths.ravel())
        self._random = random.Random(run.seed)
        self._ring: Ints = np.array([0])

    def start(self) -> None:
        for cooling in FIRST_COOLINGS:
            self._improve(np.array([0]), cooling)
        self._improve(self._ring, POLISH_COOLING)
        self._improve(self._reordered(self._ring), ROUNDING_COOLING)
        self._evolve(np.full(len(self._nodes), EVEN_CHANCE), FIRST_POPULATION)

    def label(self) -> None:
        """With a tight capacity the LP's bound is weak, and the routes are few enough to list."""
        routing = self._routing
        search = self._search
        is_tight = routing.vehicle.capacity <= MOST_STOPS_IN_LOAD * self._demand.mean()
        fits = len(self._nodes) <= _core.MOST_LABELLED_STOPS
        if search.finished or not (is_tight and fits and self._run.uses(Ingredient.LABELLING)):
            return
        is_short = len(self._ring) <= MOST_STOPS_ON_ROUTE
        steps = LABELLING_STEPS if is_short else TRIAL_STEPS
        with self._run.timed("labelling"):
            ring, bound = _core.label_loads(
                self._distances,
                self._prize,
                self._demand,
                routing.vehicle.travel_weight,
                routing.vehicle.capacity,
                search.cutoff,
                steps,
                self._run.deadline,
            )
        self._offer(ring)
        # The same ring's cost may differ in its last digits when it is added up in another order.
        noise = 0 if search.integral else ROUNDING * float(self._prize.sum())
        search.raise_bound(bound + noise)

    def offer_walk(self, times: Reals, served: Flags) -> None:
        routing = self._routing
        stop = positions(routing.streets.size, self._nodes[1:]) + 1
        stop[routing.stops[~served]] = 0
        stops = stop[_core.euler_walk(routing.streets.graph, times, routing.depot)]
        self._offer(first_visits(np.append(0, stops)))

    def _measure(self) -> Reals:
        return self._routing.streets.distances(self._nodes, self._run.last_chance)

    def _distances_near(self, ring: Ints) -> _core.Distances:
        """Return the lengths by which the local search goes on from this ring."""
        return self._distances

    def _length_of(self, ring: Ints) -> float:
        return cycle_length(ring, self._lengths)

    def _reordered(self, ring: Ints) -> Ints:
        """The annealing chooses stops well, but leaves a long ring in a poor order."""
        return ring[short_order(self._lengths[np.ix_(ring, ring)], self.directed, self._run)]

    @property
    def _may_search(self) -> bool:
        run = self._run
        is_over = self._search.finished or run.last_chance.expired()
        return run.uses(Ingredient.LOCAL_SEARCH) and not is_over

    def _evolve(self, chance: Reals, population: int) -> None:
        """The first routes serve each stop with its `chance`."""
        run = self._run
        pays = self.directed and len(self._nodes) >= LEAST_STOPS_TO_EVOLVE
        if not (pays and self._may_search):
            return
        share = min(STOPS_FOR_ALL_RINGS / len(self._nodes), 1)
        population = max(int(share * population), LEAST_POPULATION)
        seed = self._random.getrandbits(31)
        with run.timed("local search"):
            distances = self._distances_near(self._ring)
            ring = _core.evolve_prize_ring(
                distances, self._problem, chance, population, seed, run.deadline
            )
        run.count_step("evolutions")
        self._improve(ring, AFTER_EVOLUTION)

    def _improve(self, ring: Ints, cooling: Cooling) -> None:
        run = self._run
        if not self._may_search:
            return
        plan = cooling.plan(len(self._nodes), self._prize.mean(), self._random.getrandbits(31))
        with run.timed("local search"):
            distances = self._distances_near(ring)
            ring = _core.improve_prize_ring(distances, self._problem, ring, plan, run.deadline)
        self._offer(ring)

    def _offer(self, ring: Ints) -> None:
        routing = self._routing
        length = self._length_of(ring)
        if (
            length <= routing.vehicle.budget
            and self._demand[ring].sum() <= routing.vehicle.capacity
        ):
            value = routing.vehicle.travel_weight * length - float(self._prize[ring].sum())
            if self._search.offer(self._jobs[ring[1:] - 1], value):
                self._ring = ring
