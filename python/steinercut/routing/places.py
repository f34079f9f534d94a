"""Where a fleet's jobs can be done, and how far that is from each kind of vehicle."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..base.arrays import Ints, Reals
from .routing import Routing, Vehicle

NO_EDGE = -1


@dataclass(frozen=True)
class Places:
    """A place is entered at one node and left from another, which differ only for an edge."""

    job: Ints
    entry: Ints
    exit: Ints
    edge: Ints
    # Those of crossing the edge.
    cost: Reals
    time: Reals

    @staticmethod
    def of(routing: Routing) -> "Places":
        """If there are streets to serve, the routing is on arcs."""
        streets = routing.streets
        nodes = routing.jobs.nodes
        edges = routing.jobs.edges
        nothing = np.zeros(len(nodes.items))
        times = np.zeros(len(streets.cost)) if streets.time is None else streets.time
        return Places(
            np.append(nodes.owners, edges.owners),
            np.append(nodes.items, streets.tails[edges.items]),
            np.append(nodes.items, streets.heads[edges.items]),
            np.append(np.full(len(nothing), NO_EDGE), edges.items),
            np.append(nothing, streets.cost[edges.items]),
            np.append(nothing, times[edges.items]),
        )


class Journeys:
    """The least cost or time from a vehicle's start to each place, and from there to its end.

    On a matrix these go by way of any nodes, since a route may well be quicker by other jobs.
    """

    def __init__(self, routing: Routing, places: Places) -> None:
        self._routing = routing
        self._places = places
        self._distances = cache(self._measure)

    def there_and_back(self, vehicle: Vehicle, in_time: bool) -> tuple[Reals, Reals]:
        there = self._distances(vehicle.start, in_time, True)
        back = self._distances(vehicle.end, in_time, False)
        return there[self._places.entry], back[self._places.exit]

    def _measure(self, node: int | None, in_time: bool, outwards: bool) -> Reals:
        streets = self._routing.streets
        matrix = self._routing.matrix
        clock = matrix.time if matrix else streets.time
        if node is None or (in_time and clock is None):
            return np.zeros(streets.size)
        if matrix:
            lengths = clock if in_time and clock is not None else matrix.cost
            return _distances_in(lengths if outwards else lengths.T, node)
        if outwards:
            return streets.distances_from(node, clock if in_time else None)
        return streets.distances_to(streets.places([node]).items, clock if in_time else None)


def _distances_in(lengths: Reals, source: int) -> Reals:
    """Dijkstra's algorithm on a full matrix."""
    distances = np.array(lengths[source])
    is_open = np.ones(len(distances), dtype=bool)
    for _ in distances:
        nearest = np.where(is_open, distances, np.inf).argmin()
        is_open[nearest] = False
        np.minimum(distances, distances[nearest] + lengths[nearest], out=distances)
    return distances
