"""Why one vehicle cannot visit all its stops, in words that blame whatever is cut off."""

import numpy as np

from ...base.arrays import Ints
from ...routing import NoPlan, Routing
from ..sparse.one_way_tour import OneWayTour


def check_tour(routing: Routing) -> None:
    """Each job is one node, and the route's end is not free."""
    part = routing.streets.part
    depot = routing.vehicle.start
    ends = [node for node in dict.fromkeys((depot, routing.vehicle.end)) if node is not None]
    stops = np.append(routing.stops, ends).astype(int)
    if len(np.unique(part[stops])) == 1:
        return
    # The part with the most stops, and among those the largest, is not the one that is cut off.
    sizes = np.bincount(part)
    stop_counts = np.bincount(part[stops])
    central = max(stops.tolist(), key=lambda node: (stop_counts[part[node]], sizes[part[node]]))
    start = central if depot is None else depot
    cause = (
        _one_way_cause(routing, start)
        if routing.streets.directed
        else _cause(routing, stops, start)
    )
    if not cause:
        return
    is_alone = stop_counts[part[start]] == np.count_nonzero(stops == start)
    if is_alone and len(ends) < 2 and sizes[part[start]] < sizes[part[central]]:
        name = routing.names.nodes("depot", [start])
        raise NoPlan(f"{name} is cut off from the streets of the stops: {cause}")
    raise NoPlan(f"{cause}; --skip-unreachable leaves out the stops that are cut off")


def _cause(routing: Routing, stops: Ints, start: int) -> str:
    part = routing.streets.part
    apart = routing.names.nodes("node", np.unique(stops[part[stops] != part[start]]))
    origin = routing.names.nodes("node" if routing.vehicle.start is None else "depot", [start])
    return f"{apart} cannot be reached from {origin}"


def _one_way_cause(routing: Routing, start: int) -> str:
    streets = routing.streets
    name = routing.names.nodes
    end = start if routing.vehicle.end is None else routing.vehicle.end
    tour = OneWayTour(streets, start, end, routing.stops)
    nodes = tour.nodes
    unreached = nodes[np.isinf(streets.distances_from(start)[nodes])]
    trapped = nodes[1:][np.isinf(streets.distances_to(end)[nodes[1:]])]
    causes = []
    if len(unreached):
        causes.append(f"{name('node', unreached)} cannot be reached from {name('node', [start])}")
    if len(trapped):
        causes.append(f"{name('node', trapped)} cannot be left for {name('node', [end])}")
    if not causes and (pair := tour.rival_stops()) is not None:
        causes.append(f"neither of {name('node', pair)} can be reached from the other")
    return "; ".join(causes)
