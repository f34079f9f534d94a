"""Good rings, by annealing. Each customer off the rings goes to its cheapest host."""

import random

import numpy as np

from .... import _core
from ....base.arrays import Ints, Reals
from ....base.run import Ingredient, Run
from ....base.search import Search
from ...distances import cycle_length
from ..annealing import Cooling
from .model import RingModel

# The fewer customers the rings hold, the more hosts each has to weigh and the slower the LP.
# Below these shares in the start solution, cuts are stabilised and assignments projected out.
STABILISED_BELOW = 0.55
PROJECTED_BELOW = 0.25
FIRST_COOLING = Cooling(15, heat=3)
POLISH_COOLING = Cooling(30, heat=1)
ROUNDING_COOLING = Cooling(15, heat=0.2)
# The LP's rows grow with the square of the nodes.
MOST_NODES_IN_LP = 1500
COOLING_IN_PLACE_OF_LP = Cooling(1000, heat=1)
# Rounding keeps the customers whose LP value is above a random number in this range.
LIKELY_ABOVE = (0.3, 0.7)


class RingSearch:
    """The depots come first in the matrices of ring costs and of assignment costs."""

    def __init__(
        self, ring: Reals, star: Reals, depot_count: int, search: Search[list[Ints]], run: Run
    ) -> None:
        self.ring = ring
        self.star = star
        self.depot_count = depot_count
        self.search = search
        self.run = run
        self._ring_costs = _core.Distances(len(ring), ring.ravel())
        self.star_costs = _core.Distances(len(ring), star.ravel())
        self.random = random.Random(run.seed)
        self.offer([np.array([depot]) for depot in range(depot_count)])

    @property
    def ring_share(self) -> float:
        """The share of the nodes that are customers on the best rings."""
        return sum(len(ring) - 1 for ring in self.search.best) / len(self.ring)

    def start(self) -> None:
        """Short and long rings are far apart for a local search, so it starts from both."""
        empty = self.search.best
        everyone = np.arange(self.depot_count, len(self.ring))
        for start in (empty, [np.append(0, everyone), *empty[1:]]):
            self.improve(start, FIRST_COOLING)
        self.improve(self.search.best, POLISH_COOLING)

    def new_model(self, arcs: tuple[Ints, Ints] | None = None) -> RingModel:
        rings = RingModel(self.ring, self.depot_count, arcs)
        rings.limit_rings()
        rings.model.cost[rings.edges] = rings.lengths
        return rings

    def improve(self, rings: list[Ints], cooling: Cooling) -> None:
        run = self.run
        size = len(self.ring)
        if run.expired() or not run.uses(Ingredient.LOCAL_SEARCH):
            return
        plan = cooling.plan(size, self.search.cost / size, self.random.getrandbits(31))
        with run.timed("local search"):
            self.offer(
                _core.improve_ring_star(
                    self._ring_costs, self.star_costs, rings, plan, run.deadline
                )
            )

    def offer(self, rings: list[Ints]) -> None:
        assigning = self.star[self.depot_count :, np.concatenate(rings)].min(axis=1).sum()
        travel = sum(cycle_length(ring, self.ring) for ring in rings)
        self.search.offer(rings, float(assigning) + travel)
