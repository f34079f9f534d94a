"""The depot problems where it matters by which way a stop is entered."""

from functools import cached_property

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals
from ....base.run import Run
from ....base.search import Search
from ....network.legs import measure
from ....routing import Routing
from ....routing.plan import Tracer
from ....solvers.model import Model
from ..annealing import Cooling
from ..columns import Columns
from ..places import (
    AT_DEPOT,
    PlaceArcs,
    add_balance,
    arcs_between,
    arcs_of_depot,
    likeliest_places,
)
from ..proof import ENTRIES_PER_COLUMN
from ..sample import ENTRIES_PER_PAIR
from .one_way import OneWayClosure

# The local search is repeated up to so often, since new routes have other best places.
SEARCHES_IN_A_ROW = 3


class TurningClosure(OneWayClosure):
    """The model has the true lengths, and the local search has those of one place for each stop.

    Turns can rule out most orders of the stops. So that there is always a solution to start from,
    a way that does not exist has a length here, which is twice `ceiling`.
    """

    def __init__(
        self, routing: Routing, barring: Ints, search: Search[list[Ints]], run: Run
    ) -> None:
        """No route may pass one of the `barring` depots unless it is its own."""
        self._barring = barring
        super().__init__(routing, search, run)
        self._may_be_sampled = not self.legs.has_choices

    def offer(self, rings: list[Ints]) -> None:
        used = np.array([len(ring) > 1 for ring in rings])
        if used.sum() <= self._routing.most_used:
            fixed = float(np.where(used, self._routing.fees, self._idle).sum())
            self.search.offer(rings, fixed + sum(length for _, length in self._placed(rings)))

    def improve(self, cooling: Cooling, rings: list[Ints] | None = None) -> None:
        for _ in range(SEARCHES_IN_A_ROW):
            cost = self.search.cost
            rings = rings or self.search.best
            if self.legs.has_choices:
                chosen = np.concatenate([places for places, _ in self._placed(rings)])
                self._use_places(np.sort(chosen))
            super().improve(cooling, rings)
            if self.search.cost == cost or not self.legs.has_choices:
                return
            rings = None

    def _placed(self, rings: list[Ints]) -> list[tuple[Ints, float]]:
        count = self._depot_count
        return [self.legs.cheapest_places(int(ring[0]), ring[1:] - count) for ring in rings]

    def _use_places(self, places: Ints) -> None:
        self._lengths = self.legs.among(places)
        self._distances = _core.Distances(len(self._lengths), self._lengths.ravel())

    def _measure(self) -> tuple[Reals, Reals]:
        routing = self._routing
        deadline = self._run.last_chance
        legs = measure(routing.streets, routing.depots, self._barring, routing.jobs.nodes, deadline)
        idle = np.zeros(len(routing.depots))
        if routing.all_used:
            tracer = Tracer(routing, self._barring)
            trips = [
                tracer.trip(vehicle, routing.stops[:0], deadline) for vehicle in range(len(idle))
            ]
            idle = np.array([trip.cost if trip else np.inf for trip in trips])
        # A solution has a leg from each stop, and a passage is two lengths.
        longest = max(2 * legs.longest(), idle.max(where=np.isfinite(idle), initial=0))
        self.ceiling = float((len(idle) + len(routing.stops)) * longest + routing.fees.sum() + 1)
        self.legs = legs.capped(2 * self.ceiling)
        lengths = self.legs.least_lengths()
        return lengths, np.minimum(idle, 2 * self.ceiling)

    def start(self) -> None:
        # The first bound holds only for the least lengths.
        self._lengths = self._least_lengths
        super().start()

    @cached_property
    def _least_lengths(self) -> Reals:
        """The least length of a step between any places of two stops, passages included."""
        lengths = self.legs.least_lengths()
        count = self._depot_count
        firsts = self.legs.firsts[:-1]
        between = lengths[count:, count:]
        for own in self.legs.depots:
            for inward, onward in zip(own.inward, own.onward, strict=True):
                self._run.afford(ENTRIES_PER_PAIR * between.size)
                least = np.minimum.reduceat(inward, firsts)[:, None]
                np.minimum(between, least + np.minimum.reduceat(onward, firsts), out=between)
        return lengths

    def _cheapest_steps(self) -> Reals:
        self._lengths = self._least_lengths
        return self._step_costs()

    def _columns(self, usable: Flags) -> tuple[Columns, Ints]:
        legs = self.legs
        count = self._depot_count
        stop_of = count + legs.stop_of
        places = np.arange(len(stop_of))
        wanted = usable[np.ix_(stop_of, stop_of)]
        depots = np.arange(count)
        nowhere = np.full(count, AT_DEPOT)
        ends = (depots + 1) % count
        plain = [
            PlaceArcs(depots, ends, self._idle, nowhere, nowhere),
            *(arcs_of_depot(legs, at, ends[at], self._routing.fees[at]) for at in range(count)),
            arcs_between(legs, legs.between, wanted),
        ]
        # No cost is negative, so a better solution has no arc that costs more than the best one.
        parts = [PlaceArcs.joined(plain).within(usable, self.search.cost)]
        for own in legs.depots:
            self._run.afford(ENTRIES_PER_COLUMN * sum(len(part.tails) for part in parts))
            lengths = own.passages(places, places)
            passages = arcs_between(legs, lengths, wanted & (lengths < legs.between))
            parts.append(passages.within(usable, self.search.cost))
        self._arcs = arcs = PlaceArcs.joined(parts)
        passed = np.repeat(depots, [len(part.tails) for part in parts[1:]])
        return Columns.numbered(len(usable), True, arcs.tails, arcs.heads, arcs.lengths), passed

    def _model(self, columns: Columns) -> Model:
        model = super()._model(columns)
        add_balance(model, columns.ids, self._arcs, self.legs)
        return model

    def _round_off(self, liked: Columns, values: Reals) -> None:
        if self.legs.has_choices:
            self._use_places(likeliest_places(self.legs, self._arcs, liked.ids, values))
        super()._round_off(liked, values)
