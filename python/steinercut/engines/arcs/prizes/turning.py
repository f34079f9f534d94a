"""The prize problems where it matters by which way a stop is entered."""

import math

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals
from ....base.run import Run
from ....base.search import Search
from ....network.legs import measure
from ....network.turns import Trip, TurnNetwork
from ....routing.prizes import Task
from ..annealing import Cooling
from ..places import (
    TOO_MANY_PLACES,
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
# A route that is too long loses the share of its stops that is over the budget, and this much more.
DROPPED_SHARE = 0.02

# A trip, and the customers that it serves.
Collection = tuple[Trip, Ints]


def solve_with_turns(
    task: Task, network: TurnNetwork, search: Search[Collection], run: Run
) -> None:
    """The task's graph is the network's. Raises OutOfTime."""
    assert task.prize is not None
    prize_of = dict(zip(task.customers.tolist(), task.prize.tolist(), strict=True))

    def accept(served: Ints, value: float) -> None:
        # An order from relaxed legs may break the budget in truth.
        while len(served):
            trip = network.trip(task.depot, served, run.last_chance)
            if trip and trip.cost <= task.budget:
                prize = sum(map(prize_of.__getitem__, served.tolist()))
                search.offer((trip, served), task.travel_weight * trip.cost - prize)
                return
            share = task.budget / trip.cost if trip else 0.5
            served = served[: int(len(served) * (share - DROPPED_SHARE * share))]

    if not task.prize.any():
        search.finish()
        return
    orders: Search[Ints] = Search(search.integral, search.bound)
    orders.offer(task.customers[:0], 0)
    orders.relay_to(search, accept)
    circuit = _TurningCircuit(task, network, orders, run)
    circuit.start()
    circuit.label()
    circuit.solve()
    if orders.finished and not search.finished and circuit.legs.is_relaxed:
        run.give_up(TOO_MANY_PLACES)


class _TurningCircuit(PrizeCircuit):
    """`_lengths` are the least between any places, so what they rule out is ruled out.

    The model has the true lengths, and the local search has those of one place for each stop.
    """

    def __init__(self, task: Task, network: TurnNetwork, search: Search[Ints], run: Run) -> None:
        self._network = network
        super().__init__(task, True, search, run)
        self._may_be_sampled = not self.legs.has_choices

    def label(self) -> None:
        # The labels count on the triangle inequality, and know no places.
        if not (self.legs.has_choices or self.legs.is_relaxed):
            super().label()

    def _measure(self) -> Reals:
        depots, stops = np.split(self._nodes, [1])
        self.legs = measure(self._network, depots, depots[:0], stops, self._run.last_chance)
        # The local searches take this for an infinite length. No route with it fits or pays.
        worth = self._task.budget if self._task.budget < math.inf else 0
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
        arcs = arcs.within(usable, self._task.budget)
        rings = VisitModel(len(usable), True, arcs.tails, arcs.heads, arcs.lengths)
        add_balance(rings.model, rings.arcs, arcs, legs)
        return rings
