"""The depot problems on shortest paths: a multi-depot TSP, which is exact for all four."""

import random
from itertools import count

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Flags, Ints, Reals, flags, positions
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....routing.depots import Task
from ...distances import cycle_length, distance_matrix, nearest_first_order
from ..annealing import Cooling
from ..lin_kernighan import LocalSearch

FIRST_COOLING = Cooling(2, heat=0.5)
COOLING_BEFORE_PROGRAM = Cooling(20, heat=0.5)
COOLING_BEFORE_TREE = Cooling(50, heat=0.5)
REPAIR_COOLING = Cooling(10, heat=0.05)
# An LP's point is rounded by evolving so many cycles, and then annealing the best.
ROUNDING_TOURS = 30
COOLING_AFTER_EVOLUTION = Cooling(3, heat=0.05)
# Each route is then polished alone, with so many kicks for each step of the annealing.
KICKS_PER_STEP = 0.05


class Closure:
    """Stops are the depots and then the customers; a site that is a customer is two stops.

    A solution lists each depot's stops in order, itself first. A step may go by way of that depot.
    """

    def __init__(self, task: Task, search: Search[list[Ints]], run: Run) -> None:
        self._task = task
        self.search = search
        self._run = run
        self._depot_count = len(task.depots)
        with run.timed("shortest paths"):
            self._lengths, self._idle = self._measure()
        reachable = np.isfinite(self._lengths)
        longest = self._lengths.max(where=reachable, initial=0)
        # The local searches take this for an infinite length.
        self._far = 4 * len(reachable) * (longest + task.fee.max() + 1)
        finite = np.minimum(self._lengths, self._far)
        self._distances = _core.Distances(len(finite), finite.ravel())
        self._seeds = count(run.seed)
        self._random = random.Random(run.seed)

    def offer(self, rings: list[Ints]) -> None:
        used = np.array([len(ring) > 1 for ring in rings])
        if used.sum() <= self._task.most_open:
            fixed = np.where(used, self._task.fee, self._idle).sum()
            travel = sum(
                cycle_length(np.arange(len(r)), _with_loops(r, self._lengths)) for r in rings
            )
            self.search.offer(rings, float(fixed) + travel)

    def start(self) -> None:
        """Offer a first solution and bound. The task must be feasible."""
        count = self._depot_count
        task = self._task
        lengths = self._lengths[count:]
        # Every customer is left towards some other stop.
        nearest = np.where(
            np.eye(len(lengths), len(self._lengths), count, dtype=bool), np.inf, lengths
        ).min(axis=1)
        self.search.raise_bound(float(nearest.sum()))
        trips = lengths[:, :count] + self._lengths[:count, count:].T
        homes = trips.argmin(axis=1)
        if task.rule == DepotRule.located:
            homes = np.where(np.isfinite(trips), task.fee, np.inf).argmin(axis=1)
        rings = [np.append(depot, count + np.flatnonzero(homes == depot)) for depot in range(count)]
        rings = [ring[nearest_first_order(self._lengths[np.ix_(ring, ring)])] for ring in rings]
        self.offer(rings)
        self.offer([self._polished(ring, 0) for ring in rings])
        self.improve(FIRST_COOLING)

    def repair(self, rings: list[Ints] | None) -> None:
        """Search from orders that were good while routes could pass other depots."""
        self.improve(REPAIR_COOLING, rings)

    def improve(self, cooling: Cooling, rings: list[Ints] | None = None) -> None:
        search = self.search
        size = len(self._lengths)
        if search.finished or self._run.expired() or not self._run.uses(Ingredient.LOCAL_SEARCH):
            return
        plan = cooling.plan(size, search.cost / size, next(self._seeds))
        with self._run.timed("local search"):
            rings = _core.improve_depot_routes(
                self._distances, rings or search.best, self._task.fee - self._idle,
                self._task.most_open, plan, self._run.deadline,
            )  # fmt: skip
        kicks = cooling.steps_per_item * KICKS_PER_STEP
        self.offer([self._polished(ring, kicks) for ring in rings])

    def _take_up(self, rings: list[Ints]) -> None:
        """Offer the rings that an evolution has made, and repair what it cannot see."""
        self.offer(rings)
        self.improve(COOLING_AFTER_EVOLUTION, rings)

    def _likeliest_depots(self, opened: Reals | Ints) -> Flags:
        """Draw as many depots as may open, with a liking for those that are most in use."""
        luck = np.array([self._random.random() for _ in opened])
        return flags(len(opened), np.lexsort((luck, -opened * luck))[: self._task.most_open])

    def _measure(self) -> tuple[Reals, Reals]:
        """Return the lengths between the stops, and what each depot pays if it has no customer."""
        task = self._task
        # In CA, it goes to its nearest neighbour and back.
        idle = np.full(self._depot_count, np.inf if task.all_used else 0)
        exits, depots, _ = task.exits
        np.minimum.at(idle, depots, 2 * task.cost[exits])
        return _lengths(task, self._run), idle

    def _polished(self, ring: Ints, kicks_per_stop: float) -> Ints:
        if len(ring) < 5 or self._run.last_chance.expired():
            return ring
        lengths = np.minimum(_with_loops(ring, self._lengths), self._far)
        order = self._better_order(lengths, kicks_per_stop)
        return ring[np.roll(order, -int(np.argmin(order)))]

    def _better_order(self, lengths: Reals, kicks_per_stop: float) -> Ints:
        local_search = LocalSearch(_core.Distances(len(lengths), lengths.ravel()), self._run)
        return local_search.improve(np.arange(len(lengths)), kicks_per_stop)[0]


def _with_loops(ring: Ints, lengths: Reals) -> Reals:
    among: Reals = lengths[np.ix_(ring, ring)]
    return np.asarray(np.minimum(among, among[:, :1] + among[0]))


def _lengths(task: Task, run: Run) -> Reals:
    exits, depots, gates = task.exits
    stops = np.append(task.depots, task.customers)
    nodes = np.union1d(stops, gates)
    shared = task.shared_network(task.is_customer)
    matrix = distance_matrix(shared.graph, shared.cost, nodes, run)
    number = positions(task.graph.node_count, nodes)
    lengths: Reals = matrix[np.ix_(number[stops], number[stops])]
    count = len(task.depots)
    onward = task.cost[exits, None] + matrix[np.ix_(number[gates], number[task.customers])]
    np.minimum.at(lengths[:count, count:], depots, onward)
    lengths[count:, :count] = lengths[:count, count:].T
    return lengths
