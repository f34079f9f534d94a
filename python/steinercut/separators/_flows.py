"""Flows, cut trees, components and odd cuts."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.arrays import Ints, Reals
from ..base.tolerances import LP_NOISE
from ._checks import level, node_flags, weighted


@dataclass(frozen=True, eq=False)
class Flow:
    """What `MaxFlow.solve` found.

    Attributes:
        value: The amount sent.
        source_side: The smallest source side of a minimum cut; None if the flow stopped at its
            threshold.
        sink_side: The smallest sink side, or None likewise.
    """

    value: float
    source_side: Ints | None
    sink_side: Ints | None


class MaxFlow:
    """A workspace for many maximum flows on one graph. Threads that share it take turns.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        capacities: Each edge's capacity.
        directed: Whether an edge carries flow only from its tail to its head.

    Raises:
        ValueError: An argument is malformed.
    """

    def __init__(
        self,
        n: int,
        tails: ArrayLike,
        heads: ArrayLike,
        capacities: ArrayLike,
        *,
        directed: bool = False,
    ) -> None:
        self._node_count = n
        self._flow = _core.MaxFlow(*weighted(n, tails, heads, capacities), bool(directed))

    def solve(self, source: ArrayLike, sink: ArrayLike, *, threshold: float = math.inf) -> Flow:
        """Send as much flow as possible between two nodes or node sets.

        Args:
            source: A node, or several.
            sink: Another node, or several.
            threshold: Stop once this much is sent.

        Returns:
            The flow's value and, unless it stopped at the threshold, the sides of a minimum cut.

        Raises:
            ValueError: An argument is malformed, or a node is both source and sink.
        """
        if math.isnan(threshold):
            raise ValueError("threshold is NaN")
        value, sides = self._flow.solve(
            _arrays.indices("source", np.atleast_1d(source), self._node_count),
            _arrays.indices("sink", np.atleast_1d(sink), self._node_count),
            threshold,
        )
        return Flow(value, *map(np.sort, sides)) if sides else Flow(value, None, None)


@dataclass(frozen=True, eq=False)
class CutTree:
    """A Gomory-Hu tree rooted at node 0, made by `gomory_hu`.

    Attributes:
        parent: Each node's parent; -1 for the root.
        weight: For each node v, the value of `side(v)`, a minimum cut between v and its parent.
    """

    parent: Ints
    weight: Reals
    _preorder: Ints = field(repr=False)
    _position: Ints = field(repr=False)
    _size: Ints = field(repr=False)

    def side(self, node: int) -> Ints:
        """Find the cut between a node and its parent.

        Args:
            node: A node of the graph.

        Returns:
            The nodes of its subtree, in ascending order.

        Raises:
            ValueError: There is no such node.
        """
        _arrays.indices("node", [node], len(self.parent))
        if node == 0:
            return np.arange(len(self.parent))
        return np.sort(self._preorder[self._position[node] :][: self._size[node]])

    def minimum_cut(self, u: int, v: int) -> tuple[float, Ints]:
        """Find a minimum cut between two nodes.

        Args:
            u: A node.
            v: Another node.

        Returns:
            The cut's value, and the nodes on one of its sides.

        Raises:
            ValueError: The nodes are the same, or one is not in the graph.
        """
        if u == v:
            raise ValueError("a cut needs two different nodes")
        above: list[set[int]] = [set(), set()]
        for path, node in zip(
            above, _arrays.indices("node", [u, v], len(self.parent)), strict=True
        ):
            while node > 0:
                path.add(int(node))
                node = self.parent[node]
        lightest = min(above[0] ^ above[1], key=lambda node: (self.weight[node], node))
        return float(self.weight[lightest]), self.side(lightest)


def gomory_hu(n: int, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike) -> CutTree:
    """Build a tree that holds a minimum cut for every pair of nodes.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        capacities: Each edge's capacity.

    Returns:
        The tree. Edges of weight zero join the components of the graph.

    Raises:
        ValueError: An argument is malformed.
    """
    parent, *rest = _core.gomory_hu(*weighted(n, tails, heads, capacities))
    # The core gives one tree per component; edges of weight zero make them one.
    parent[1:] = np.maximum(parent[1:], 0)
    return CutTree(parent, *rest)  # type: ignore[arg-type]


def components(
    n: int, tails: ArrayLike, heads: ArrayLike, values: ArrayLike, *, threshold: float = LP_NOISE
) -> Ints:
    """Find the connected components of the edges in use.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: Each edge's value.
        threshold: Only the edges whose value exceeds this count.

    Returns:
        The number of each node's component, from 0.

    Raises:
        ValueError: An argument is malformed.
    """
    return _core.components(*weighted(n, tails, heads, values), level("threshold", threshold))


def minimum_odd_cut(
    n: int, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, odd_nodes: ArrayLike
) -> tuple[float, Ints]:
    """Find the lightest cut that splits a node set into two odd parts.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        capacities: Each edge's capacity.
        odd_nodes: The nodes to split, a positive and even number of them.

    Returns:
        The cut's value, and the nodes on one of its sides.

    Raises:
        ValueError: An argument is malformed.
    """
    value, side = _core.minimum_odd_cut(
        *weighted(n, tails, heads, capacities), node_flags("odd_nodes", odd_nodes, n)
    )
    return value, np.sort(side)
