"""Flows, cut trees, components and odd cuts."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _core
from .._arrays import Ints, Reals
from ._checks import level, node_flags, weighted


@dataclass(frozen=True, eq=False)
class Flow:
    """A flow's value, and the smallest source and sink sides of a minimum cut.

    The sides are None if the flow stopped at its threshold.
    """

    value: float
    source_side: Ints | None
    sink_side: Ints | None


class MaxFlow:
    """A workspace for many maximum flows on one graph. Threads that share it take turns."""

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
        """Send flow between two nodes or node sets, and stop once `threshold` is reached."""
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
    """A Gomory-Hu tree rooted at node 0, whose parent is -1.

    `side(v)` is a minimum cut between v and `parent[v]`, of value `weight[v]`.
    """

    parent: Ints
    weight: Reals
    _preorder: Ints = field(repr=False)
    _position: Ints = field(repr=False)
    _size: Ints = field(repr=False)

    def side(self, node: int) -> Ints:
        """Return the nodes of the subtree of `node`."""
        _arrays.indices("node", [node], len(self.parent))
        if node == 0:
            return np.arange(len(self.parent))
        return np.sort(self._preorder[self._position[node] :][: self._size[node]])

    def minimum_cut(self, u: int, v: int) -> tuple[float, Ints]:
        """Return the value of a minimum cut between two nodes, and one of its sides."""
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
    """Return a tree that holds a minimum cut for every pair of nodes."""
    parent, *rest = _core.gomory_hu(*weighted(n, tails, heads, capacities))
    # The core gives one tree per component; edges of weight zero make them one.
    parent[1:] = np.maximum(parent[1:], 0)
    return CutTree(parent, *rest)  # type: ignore[arg-type]


def components(
    n: int, tails: ArrayLike, heads: ArrayLike, values: ArrayLike, *, threshold: float = 1e-6
) -> Ints:
    """Number each node's component, from 0, among the edges whose value exceeds `threshold`."""
    return _core.components(*weighted(n, tails, heads, values), level("threshold", threshold))


def minimum_odd_cut(
    n: int, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, odd_nodes: ArrayLike
) -> tuple[float, Ints]:
    """Return the value and one side of the lightest cut that splits `odd_nodes` into odd parts."""
    value, side = _core.minimum_odd_cut(
        *weighted(n, tails, heads, capacities), node_flags("odd_nodes", odd_nodes, n)
    )
    return value, np.sort(side)
