"""Good routes for the prize problems, on shortest paths between the useful customers."""

import random

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals, first_visits, positions
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....base.tolerances import ROUNDING
from ....routing.prizes import Task
from ...distances import cycle_length, distance_matrix
from ..annealing import Cooling
from ..orders import short_order

# Each of these starts from the empty route, and `polish` from the best so far.
FIRST_COOLINGS = (Cooling(15, heat=3), Cooling(15, heat=1))
POLISH_COOLING = Cooling(20, heat=0.5)
ROUNDING_COOLING = Cooling(5, heat=0.3)
# Labelling is tried where the capacity holds at most so many stops of average demand.
MOST_STOPS_IN_LOAD = 15
# It gets a few seconds if the best route so far is this short, and otherwise a moment.
MOST_STOPS_ON_ROUTE = 12
LABELLING_STEPS = 5e8
TRIAL_STEPS = 1e7


class PrizeSolver:
    """Stop 0 is the depot; a prize there is a stop of its own. A solution is the nodes served."""

    def __init__(self, task: Task, directed: bool, search: Search[Ints], run: Run) -> None:
        self.directed = directed
        assert task.prize is not None
        self._task = task
        self._search = search
        self._run = run
        demand = np.zeros(len(task.customers)) if task.demand is None else task.demand
        useful = task.prize > 0
        self._nodes = np.append(task.depot, task.customers[useful])
        self._prize = np.append(0, task.prize[useful])
        self._demand = np.append(0, demand[useful])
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

    def label(self) -> None:
        """With a tight capacity the LP's bound is weak, and the routes are few enough to list."""
        task = self._task
        search = self._search
        is_tight = task.capacity <= MOST_STOPS_IN_LOAD * self._demand.mean()
        fits = len(self._nodes) <= _core.MOST_LABELLED_STOPS
        if search.finished or not (is_tight and fits and self._run.uses(Ingredient.LABELLING)):
            return
        is_short = len(self._ring) <= MOST_STOPS_ON_ROUTE
        steps = LABELLING_STEPS if is_short else TRIAL_STEPS
        with self._run.timed("labelling"):
            ring, bound = _core.label_loads(
                self._distances, self._prize, self._demand, task.travel_weight, task.capacity,
                search.cutoff, steps, self._run.deadline,
            )  # fmt: skip
        self._offer(ring)
        # The same ring's cost may differ in its last digits when it is added up in another order.
        noise = 0 if search.integral else ROUNDING * float(self._prize.sum())
        search.raise_bound(bound + noise)

    def offer_walk(self, times: Reals, served: Flags) -> None:
        task = self._task
        stop = positions(task.graph.node_count, self._nodes[1:]) + 1
        stop[task.customers[~served]] = 0
        stops = stop[_core.euler_walk(task.graph, times, task.depot)]
        self._offer(first_visits(np.append(0, stops)))

    def _measure(self) -> Reals:
        task = self._task
        return distance_matrix(task.graph, task.length, self._nodes, self._run, self.directed)

    def _distances_near(self, ring: Ints) -> _core.Distances:
        """Return the lengths by which the local search goes on from this ring."""
        return self._distances

    def _length_of(self, ring: Ints) -> float:
        return cycle_length(ring, self._lengths)

    def _reordered(self, ring: Ints) -> Ints:
        """The annealing chooses stops well, but leaves a long ring in a poor order."""
        return ring[short_order(self._lengths[np.ix_(ring, ring)], self.directed, self._run)]

    def _improve(self, ring: Ints, cooling: Cooling) -> None:
        task = self._task
        run = self._run
        if (
            self._search.finished
            or run.last_chance.expired()
            or not run.uses(Ingredient.LOCAL_SEARCH)
        ):
            return
        plan = cooling.plan(len(self._nodes), self._prize.mean(), self._random.getrandbits(31))
        with run.timed("local search"):
            ring = _core.improve_prize_ring(
                self._distances_near(ring), self._prize, self._demand, task.budget,
                task.capacity, task.travel_weight, ring, plan, run.deadline,
            )  # fmt: skip
        self._offer(ring)

    def _offer(self, ring: Ints) -> None:
        task = self._task
        length = self._length_of(ring)
        if length <= task.budget and self._demand[ring].sum() <= task.capacity:
            value = task.travel_weight * length - float(self._prize[ring].sum())
            if self._search.offer(self._nodes[ring[1:]], value):
                self._ring = ring
