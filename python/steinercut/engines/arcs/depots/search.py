"""The depot problems on shortest paths: a multi-depot TSP, which is exact for all four."""

import random
from itertools import count

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Flags, Ints, Reals, begun_at, flags, positions
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....routing import Routing
from ....routing.depots import exits_of
from ...distances import cycle_length, nearest_first_order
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

    def __init__(self, routing: Routing, search: Search[list[Ints]], run: Run) -> None:
        self._routing = routing
        self.search = search
        self._run = run
        self._depot_count = len(routing.depots)
        with run.timed("shortest paths"):
            self._lengths, self._idle = self._measure()
        reachable = np.isfinite(self._lengths)
        longest = self._lengths.max(where=reachable, initial=0)
        # The local searches take this for an infinite length.
        self._far = 4 * len(reachable) * (longest + routing.fees.max() + 1)
        finite = np.minimum(self._lengths, self._far)
        self._distances = _core.Distances(len(finite), finite.ravel())
        self._seeds = count(run.seed)
        self._random = random.Random(run.seed)

    def offer(self, rings: list[Ints]) -> None:
        used = np.array([len(ring) > 1 for ring in rings])
        if used.sum() <= self._routing.most_used:
            fixed = np.where(used, self._routing.fees, self._idle).sum()
            travel = sum(
                cycle_length(np.arange(len(r)), _with_loops(r, self._lengths)) for r in rings
            )
            self.search.offer(rings, float(fixed) + travel)

    def start(self) -> None:
        """Offer a first solution and bound. The routing must be feasible."""
        count = self._depot_count
        routing = self._routing
        lengths = self._lengths[count:]
        # Every customer is left towards some other stop.
        nearest = np.where(
            np.eye(len(lengths), len(self._lengths), count, dtype=bool), np.inf, lengths
        ).min(axis=1)
        self.search.raise_bound(float(nearest.sum()))
        trips = lengths[:, :count] + self._lengths[:count, count:].T
        homes = trips.argmin(axis=1)
        if routing.depot_rule == DepotRule.located:
            homes = np.where(np.isfinite(trips), routing.fees, np.inf).argmin(axis=1)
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
                self._distances, rings or search.best, self._routing.fees - self._idle,
                self._routing.most_used, plan, self._run.deadline,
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
        return flags(len(opened), np.lexsort((luck, -opened * luck))[: self._routing.most_used])

    def _measure(self) -> tuple[Reals, Reals]:
        """Return the lengths between the stops, and what each depot pays if it has no customer."""
        routing = self._routing
        # In CA, it goes to its nearest neighbour and back.
        idle = np.full(self._depot_count, np.inf if routing.all_used else 0)
        exits = exits_of(routing)
        np.minimum.at(idle, exits.vehicles, 2 * routing.streets.cost[exits.edges])
        return _lengths(routing, self._run), idle

    def _polished(self, ring: Ints, kicks_per_stop: float) -> Ints:
        if len(ring) < 5 or self._run.last_chance.expired():
            return ring
        lengths = np.minimum(_with_loops(ring, self._lengths), self._far)
        order = self._better_order(lengths, kicks_per_stop)
        return ring[begun_at(order, 0)]

    def _better_order(self, lengths: Reals, kicks_per_stop: float) -> Ints:
        local_search = LocalSearch(_core.Distances(len(lengths), lengths.ravel()), self._run)
        return local_search.improve(np.arange(len(lengths)), kicks_per_stop)[0]


def _with_loops(ring: Ints, lengths: Reals) -> Reals:
    among: Reals = lengths[np.ix_(ring, ring)]
    return np.asarray(np.minimum(among, among[:, :1] + among[0]))


def _lengths(routing: Routing, run: Run) -> Reals:
    streets = routing.streets
    exits = exits_of(routing)
    stops = np.append(routing.depots, routing.stops)
    nodes = np.union1d(stops, exits.gates)
    matrix = streets.avoiding(routing.barring).distances(nodes, run.last_chance)
    number = positions(streets.size, nodes)
    lengths: Reals = matrix[np.ix_(number[stops], number[stops])]
    count = len(routing.depots)
    from_gates = matrix[np.ix_(number[exits.gates], number[routing.stops])]
    onward = streets.cost[exits.edges, None] + from_gates
    np.minimum.at(lengths[:count, count:], exits.vehicles, onward)
    lengths[count:, :count] = lengths[:count, count:].T
    return lengths
