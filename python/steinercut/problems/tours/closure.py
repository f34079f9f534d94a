"""All distances between some nodes of a network."""

import math

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals, flags, positions

# With more nodes per stop than this, shrinking the network first is quicker.
MOST_NODES_PER_STOP = 4


def distance_matrix(graph: _core.Graph, cost: Reals, stops: Ints) -> Reals:
    """A node may be several stops. No route exists without this, so no deadline applies."""
    nodes, inverse = np.unique(stops, return_inverse=True)
    network, never = (
        _core.Network(graph, cost, flags(graph.node_count, nodes)),
        _core.Deadline(math.inf),
    )
    if len(nodes) > 50 and graph.node_count > MOST_NODES_PER_STOP * len(nodes):
        network = _core.bypass_steiner_nodes(network, 0, never)
    number = positions(graph.node_count, network.original)[nodes]
    linked = np.flatnonzero(number >= 0)
    distances = _core.shortest_distances(network, number[linked], len(linked), never)
    matrix = np.where(np.eye(len(nodes), dtype=bool), 0, np.inf)
    matrix[np.ix_(linked, linked)] = distances.matrix().reshape(len(linked), len(linked))
    return matrix[np.ix_(inverse, inverse)]
