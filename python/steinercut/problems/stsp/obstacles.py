"""Why a Steiner TSP has no route, in words that blame whatever is cut off."""

import numpy as np

from ... import _core
from ..._core import Way
from ...base.arrays import Ints
from ...engines.sparse.one_way import OneWayTour
from ..network import LabelledNetwork


def obstacle(
    network: LabelledNetwork, depot: int | None, end: int | None, required: Ints
) -> str | None:
    part = _core.strong_components(network.graph) if network.directed else network.component
    stops = np.append(required, [node for node in (depot, end) if node is not None]).astype(int)
    if len(np.unique(part[stops])) == 1:
        return None
    # The part with the most stops, and among those the largest, is not the one that is cut off.
    sizes, stop_counts = np.bincount(part), np.bincount(part[stops])
    central = max(stops.tolist(), key=lambda node: (stop_counts[part[node]], sizes[part[node]]))
    start = central if depot is None else depot
    if network.directed:
        cause = _one_way_obstacle(network, start, start if end is None else end, required)
    else:
        apart = network.names("node", np.unique(stops[part[stops] != part[start]]))
        origin = network.names("node" if depot is None else "depot", [start])
        cause = f"{apart} cannot be reached from {origin}"
    alone = stop_counts[part[start]] == np.count_nonzero(stops == start)
    if cause and alone and end is None and sizes[part[start]] < sizes[part[central]]:
        return (
            f"{network.names('depot', [start])} is cut off from the streets of the stops: {cause}"
        )
    return cause and f"{cause}; --skip-unreachable leaves out the stops that are cut off"


def _one_way_obstacle(net: LabelledNetwork, start: int, end: int, required: Ints) -> str | None:
    tour = OneWayTour(net.graph, net.scaled.values, start, end, required)
    nodes = tour.nodes
    reached, returning = (
        np.isfinite(_core.distances_from(net.graph, net.scaled.values, node, way)[nodes])
        for node, way in ((start, Way.forwards), (end, Way.backwards))
    )
    causes = []
    if not reached.all():
        apart = net.names("node", nodes[~reached])
        causes.append(f"{apart} cannot be reached from {net.names('node', [start])}")
    if len(trapped := nodes[1:][~returning[1:]]):
        causes.append(f"{net.names('node', trapped)} cannot be left for {net.names('node', [end])}")
    if not causes and (pair := tour.rival_stops()) is not None:
        causes.append(f"neither of {net.names('node', pair)} can be reached from the other")
    return "; ".join(causes) or None
