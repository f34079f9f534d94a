"""The prize problems where it matters by which way a stop is entered."""

import math

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals
from ....base.run import Run
from ....base.search import Search
from ....network.legs import measure
from ....routing import Routing
from ..annealing import Cooling
from ..places import (
    PlaceArcs,
    add_balance,
    arcs_between,
    arcs_of_depot,
    best_places,
)
from ..visits import VisitModel
from .proof import PrizeCircuit

# The local search is repeated up to so often, since a new ring has other best places.
SEARCHES_IN_A_ROW = 3


class TurningCircuit(PrizeCircuit):
    """`_lengths` are the least between any places, so what they rule out is ruled out.

    The model has the true lengths, and the local search has those of one place for each stop.
    """

    def __init__(self, routing: Routing, search: Search[Ints], run: Run) -> None:
        super().__init__(routing, search, run)
        self._may_be_sampled = not self.legs.has_choices

    def label(self) -> None:
        # The labels count on the triangle inequality, and know no places.
        if not (self.legs.has_choices or self.legs.is_relaxed):
            super().label()

    def _measure(self) -> Reals:
        routing = self._routing
        places = routing.jobs.nodes.take(self._jobs)
        deadline = self._run.last_chance
        self.legs = measure(routing.streets, routing.depots, routing.barring, places, deadline)
        # The local searches take this for an infinite length. No route with it fits or pays.
        worth = self._routing.vehicle.budget if self._routing.vehicle.budget < math.inf else 0
        self._far = 4 * len(self._nodes) * (self.legs.longest() + worth + self._prize.sum() + 1)
        lengths: Reals = np.minimum(self.legs.least_lengths(), self._far)
        return lengths

    def _length_of(self, ring: Ints) -> float:
        return min(self.legs.cheapest_places(0, ring[1:] - 1)[1], self._far)

    def _improve(self, ring: Ints, cooling: Cooling) -> None:
        for _ in range(SEARCHES_IN_A_ROW):
            cost = self._search.cost
            super()._improve(ring, cooling)
            if self._search.cost == cost or not self.legs.has_choices:
                return
            ring = self._ring

    def _distances_near(self, ring: Ints) -> _core.Distances:
        """The ring's stops get their best places, and each other one the easiest to insert."""
        legs = self.legs
        if not legs.has_choices:
            return self._distances
        own, _ = legs.cheapest_places(0, ring[1:] - 1)
        depot = legs.depots[0]
        arriving = np.minimum(np.vstack([depot.outward, legs.between[own]]), self._far)
        leaving = np.minimum(np.vstack([legs.between[:, own].T, depot.homeward]), self._far)
        replaced = np.append(arriving[np.arange(len(own)), own], leaving[-1, own[-1:]].sum())
        places = best_places(legs, (arriving + leaving - replaced[:, None]).min(axis=0))
        places[ring[1:] - 1] = own
        return _core.Distances(len(self._nodes), np.minimum(legs.among(places), self._far).ravel())

    def _visit_model(self, usable: Flags) -> VisitModel:
        legs = self.legs
        stop_of = 1 + legs.stop_of
        between = arcs_between(legs, legs.between, usable[np.ix_(stop_of, stop_of)])
        arcs = PlaceArcs.joined([arcs_of_depot(legs, 0, end=0), between])
        arcs = arcs.within(usable, self._routing.vehicle.budget)
        rings = VisitModel(len(usable), True, arcs.tails, arcs.heads, arcs.lengths)
        add_balance(rings.model, rings.arcs, arcs, legs)
        return rings
