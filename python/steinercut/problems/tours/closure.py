"""All distances between some nodes of a network."""

from ... import _core
from ..._arrays import Ints, Reals, flags, positions

# With more stops and more nodes per stop than these, shrinking the network first is quicker.
FEW_STOPS = 50
MOST_NODES_PER_STOP = 4


def distance_matrix(
    graph: _core.Graph, cost: Reals, stops: Ints, deadline: _core.Deadline
) -> Reals:
    """A node may be several stops. Raises OutOfTime."""
    network = _core.Network(graph, cost, flags(graph.node_count, stops))
    if len(stops) > FEW_STOPS and graph.node_count > MOST_NODES_PER_STOP * len(stops):
        network = _core.bypass_steiner_nodes(_core.simplified(network), 0, deadline)
    nodes = positions(graph.node_count, network.original)[stops]
    table = _core.distance_table(network.graph, network.cost, _core.Way.either, nodes, deadline)
    return table.reshape(len(stops), len(stops))
