"""All distances between some nodes of a network."""

from dataclasses import dataclass

from .. import _core
from .._arrays import Ints, Reals, flags, positions
from .._run import Run


@dataclass(frozen=True)
class DistanceSettings:
    # With more stops and more nodes per stop than these, shrinking the network first is quicker.
    few_stops: int = 50
    most_nodes_per_stop: float = 4


def distance_matrix(graph: _core.Graph, cost: Reals, stops: Ints, run: Run) -> Reals:
    """A node may be several stops. Raises OutOfTime."""
    settings, count = run.settings(DistanceSettings), len(stops)
    network = _core.Network(graph, cost, flags(graph.node_count, stops))
    if count > settings.few_stops and graph.node_count > settings.most_nodes_per_stop * count:
        network = _core.bypass_steiner_nodes(_core.simplified(network), 0, run.last_chance)
    nodes = positions(graph.node_count, network.original)[stops]
    way = _core.Way.either
    table = _core.distance_table(network.graph, network.cost, way, nodes, run.last_chance)
    return table.reshape(count, count)
