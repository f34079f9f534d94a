"""Small helpers on the core's graphs."""

from .. import _core
from ..base.arrays import Flags, Ints


def subgraph(graph: _core.Graph, edges: Ints | Flags) -> _core.Graph:
    """Return the graph with the same nodes and only these edges."""
    return _core.Graph(graph.node_count, graph.tails[edges], graph.heads[edges])
