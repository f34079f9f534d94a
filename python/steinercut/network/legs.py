"""The lengths of shortest paths between stops that each have several places."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from .. import _core
from ..base.arrays import Flags, Ints, Reals
from ..base.lists import Lists
from .streets import Streets

# With more places than this, the arcs between all of them are too many for an LP.
MOST_PLACES = 1500


@dataclass(frozen=True)
class DepotLegs:
    """What the vehicle of one depot pays to get to each place, and to get home from it."""

    outward: Reals
    homeward: Reals
    # Where only this vehicle may pass its depot: a row for each place of the depot, with the
    # lengths from all places to it and from it to them. Otherwise there are no rows.
    inward: Reals
    onward: Reals

    def passages(self, tails: Ints, heads: Ints) -> Reals:
        """Return the matrix of the lengths from some places to others by way of the depot."""
        lengths = np.full((len(tails), len(heads)), np.inf)
        for inward, onward in zip(self.inward, self.onward, strict=True):
            np.minimum(lengths, inward[tails, None] + onward[heads], out=lengths)
        return lengths


@dataclass(frozen=True)
class Legs:
    """The places are numbered stop by stop, and those of stop s begin at `firsts[s]`."""

    firsts: Ints
    between: Reals
    depots: list[DepotLegs]
    # Whether each stop's places were merged into one that has the least lengths of any. A route
    # can then leave a stop as if it had come by another way, so its cost here is only a bound.
    is_relaxed: bool

    @cached_property
    def stop_of(self) -> Ints:
        return np.repeat(np.arange(len(self.firsts) - 1), np.diff(self.firsts))

    @property
    def has_choices(self) -> bool:
        return len(self.between) > len(self.firsts) - 1

    def places_of(self, stop: int) -> Ints:
        return np.arange(self.firsts[stop], self.firsts[stop + 1])

    def longest(self) -> float:
        tables = [self.between, *(table for legs in self.depots for table in vars(legs).values())]
        return max(float(table.max(where=np.isfinite(table), initial=0)) for table in tables)

    def capped(self, most: float) -> "Legs":
        """Return the legs in which a way that does not exist has a length of `most`."""
        depots = [
            DepotLegs(*(np.minimum(table, most) for table in vars(legs).values()))
            for legs in self.depots
        ]
        return replace(self, between=np.minimum(self.between, most), depots=depots)

    def among(self, places: Ints) -> Reals:
        """Return the matrix of the depots and then these places. No leg joins two depots."""
        count = len(self.depots)
        lengths = np.zeros((count + len(places), count + len(places)))
        lengths[:count, count:] = [legs.outward[places] for legs in self.depots]
        lengths[count:, :count] = np.transpose([legs.homeward[places] for legs in self.depots])
        lengths[count:, count:] = self.between[np.ix_(places, places)]
        return lengths

    def least_lengths(self) -> Reals:
        """Return the matrix of the depots and then the stops, by the nearest of their places."""
        count = len(self.depots)
        firsts = np.append(np.arange(count), count + self.firsts[:-1])
        lengths = self.among(np.arange(len(self.between)))
        return np.minimum.reduceat(np.minimum.reduceat(lengths, firsts, axis=0), firsts, axis=1)

    def cheapest_places(self, depot: int, stops: Ints) -> tuple[Ints, float]:
        """Return the best place of each stop for a route in this order, and the route's length."""
        if not len(stops):
            return stops, 0
        own = self.depots[depot]
        layers = [self.places_of(stop) for stop in stops.tolist()]
        lengths = own.outward[layers[0]]
        parents = []
        for tails, heads in pairwise(layers):
            steps = self.between[tails[:, None], heads]
            if len(own.inward):
                steps = np.minimum(steps, own.passages(tails, heads))
            totals = lengths[:, None] + steps
            parents.append(totals.argmin(axis=0))
            lengths = totals.min(axis=0)
        lengths = lengths + own.homeward[layers[-1]]
        chosen = [int(lengths.argmin())]
        for parent in reversed(parents):
            chosen.append(parent[chosen[-1]])
        return self.firsts[stops] + chosen[::-1], float(lengths.min())


def measure(
    streets: Streets, depots: Ints, barring: Ints, stops: Lists, deadline: _core.Deadline
) -> Legs:
    """No route may pass one of the `barring` depots unless it is its own.

    `stops` has the places of at least one stop. Raises OutOfTime.
    """
    own_legs = [_depot_legs(streets, depot, barring, stops, deadline) for depot in depots.tolist()]
    # A place on no round trip is of no use. A stop that has no other keeps its first.
    round_trips = np.min([legs.outward + legs.homeward for legs in own_legs], axis=0)
    is_useful: Flags = np.isfinite(round_trips)
    is_useful[stops.starts[:-1]] |= stops.count(is_useful) == 0
    stops = stops.keeping(is_useful)
    is_relaxed = len(stops.items) > max(MOST_PLACES, len(stops))

    def of_useful(table: Reals) -> Reals:
        kept = table[..., is_useful]
        return stops.least(kept) if is_relaxed else kept

    own_legs = [DepotLegs(*map(of_useful, vars(legs).values())) for legs in own_legs]
    shared = streets.avoiding(barring)
    if not is_relaxed:
        return Legs(stops.starts, shared.distances(stops.items, deadline), own_legs, is_relaxed)
    between = _core.least_distances(shared.graph, shared.cost, shared.way, stops.arrays, deadline)
    return Legs(np.arange(len(stops) + 1), between, own_legs, is_relaxed)


def _depot_legs(
    whole: Streets, depot: int, barring: Ints, stops: Lists, deadline: _core.Deadline
) -> DepotLegs:
    if deadline.expired():
        raise _core.OutOfTime
    streets = whole.open_to(depot, barring)
    places = stops.items
    own_places = whole.places([depot]).items
    passed = own_places if depot in barring else own_places[:0]
    shape = len(passed), len(places)
    return DepotLegs(
        outward=streets.distances_from(depot)[places],
        homeward=streets.distances_to(own_places)[places],
        inward=np.reshape([streets.distances_to(place)[places] for place in passed], shape),
        onward=np.reshape([streets.distances_from(place)[places] for place in passed], shape),
    )
