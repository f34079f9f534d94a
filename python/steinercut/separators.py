"""Flows, cut trees and cut separators on NumPy arrays, for use from any solver.

A graph is `n` nodes, numbered from 0, and the arrays `tails` and `heads` with one entry per edge.
Parallel edges are allowed and loops ignored. Values down to -1e-6 count as zero. Anything else
that is malformed raises ValueError. Every call releases the GIL and is safe from several threads.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core
from ._arrays import Flags, Ints, Reals

__all__ = [
    "CutTree",
    "Cuts",
    "Flow",
    "MaxFlow",
    "cocircuit_cuts",
    "components",
    "connectivity_cuts",
    "dead_end_cuts",
    "demand_cuts",
    "gomory_hu",
    "minimum_odd_cut",
    "steiner_set_cuts",
]

_MOST = 2**31 - 2


@dataclass(frozen=True, eq=False)
class Cuts:
    """Distinct violated rows `coefficients @ point[indices] >= rhs`, most violated first.

    Row i holds the entries `indptr[i]:indptr[i + 1]` and comes from the node set `sets[i]`.
    Iterating gives `(indices, coefficients, rhs)` for each row, in Python lists and floats.
    """

    indptr: Ints
    indices: Ints
    coefficients: Reals
    rhs: Reals
    violation: Reals
    sets: list[Ints]

    def __len__(self) -> int:
        return len(self.rhs)

    def __iter__(self) -> Iterator[tuple[list[int], list[float], float]]:
        for start, end, rhs in zip(self.indptr, self.indptr[1:], self.rhs.tolist(), strict=False):
            yield self.indices[start:end].tolist(), self.coefficients[start:end].tolist(), rhs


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
        self._flow = _core.MaxFlow(*_weighted(n, tails, heads, capacities), bool(directed))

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
    parent, *rest = _core.gomory_hu(*_weighted(n, tails, heads, capacities))
    # The core gives one tree per component; edges of weight zero make them one.
    parent[1:] = np.maximum(parent[1:], 0)
    return CutTree(parent, *rest)  # type: ignore[arg-type]


def components(
    n: int, tails: ArrayLike, heads: ArrayLike, values: ArrayLike, *, threshold: float = 1e-6
) -> Ints:
    """Number each node's component, from 0, in the graph of edges whose value exceeds `threshold`."""
    return _core.components(*_weighted(n, tails, heads, values), _level("threshold", threshold))


def connectivity_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    terminals: ArrayLike | None = None,
    *,
    depots: ArrayLike | None = None,
    threshold: float | None = None,
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate z(δ(S)) ≥ 2 for sets S that hold a terminal and no depot.

    By default every node is a terminal, and the lowest terminal is the depot. The separation is
    exact, unless `threshold` asks for just the components of the edges above it.
    """
    _graph(n, tails, heads)
    wanted = np.ones(n, dtype=bool) if terminals is None else _flags("terminals", terminals, n)
    roots = np.flatnonzero(wanted)[:1] if depots is None else depots
    return demand_cuts(
        n, tails, heads, values, 2.0 * wanted, roots,
        threshold=threshold, tolerance=tolerance, max_cuts=max_cuts,
    )  # fmt: skip


def demand_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    demands: ArrayLike,
    depots: ArrayLike,
    *,
    threshold: float | None = None,
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate z(δ(S)) ≥ demands[v] for each node v of a set S that holds no depot.

    Each row is for the largest demand in its set. `threshold` is as in `connectivity_cuts`.
    """
    return _cuts(
        _core.connectivity_cuts(
            *_weighted(n, tails, heads, values),
            _arrays.amounts("demands", demands, n),
            _flags("depots", depots, n),
            _threshold(threshold),
            *_limits(tolerance, max_cuts),
        )
    )


def minimum_odd_cut(
    n: int, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, odd_nodes: ArrayLike
) -> tuple[float, Ints]:
    """Return the value and one side of the lightest cut that splits `odd_nodes` into odd parts."""
    value, side = _core.minimum_odd_cut(
        *_weighted(n, tails, heads, capacities), _flags("odd_nodes", odd_nodes, n)
    )
    return value, np.sort(side)


def cocircuit_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    *,
    threshold: float | None = None,
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate w(δ(S) - H) - w(H) ≥ 1 - |H| for odd H ⊆ δ(S), with values w in [0, 1].

    With w = x - y these are the two-index model's parity cuts; where all degrees are 2 they are
    the blossoms. The separation is exact, unless `threshold` asks for just the single nodes and
    the components of the edges with min(w, 1 - w) above it.
    """
    graph, used = _weighted(n, tails, heads, values)
    if used.size and used.max() > 1 + _arrays.LP_NOISE:
        raise ValueError(f"values must lie in [0, 1], but one is {used.max()}")
    return _cuts(
        _core.cocircuit_cuts(graph, used, _threshold(threshold), *_limits(tolerance, max_cuts))
    )


def steiner_set_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    x: ArrayLike,
    y: ArrayLike,
    terminals: ArrayLike,
    *,
    threshold: float | None = None,
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate (x + y)(δ(S)) ≥ 2 x_e for an edge e within a set S that holds no terminal.

    With m edges, index e of a row is x_e and index m + e is y_e. The separation is exact, unless
    `threshold` asks for just the components of the edges with x + y above it.
    """
    graph = _graph(n, tails, heads)
    return _cuts(
        _core.steiner_set_cuts(
            graph,
            _arrays.amounts("x", x, graph.edge_count),
            _arrays.amounts("y", y, graph.edge_count),
            _flags("terminals", terminals, n),
            _threshold(threshold),
            *_limits(tolerance, max_cuts),
        )
    )


def dead_end_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    x: ArrayLike,
    terminals: ArrayLike,
    *,
    sets: bool = False,
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate x(δ(u) - e) ≥ x_e at each node u that is no terminal, exactly.

    With `sets`, separate x(δ(S) - δ(v)) ≥ x_e for an edge e from v into a set S of such nodes.
    Both remove walks with needless detours, and keep an optimal one.
    """
    return _cuts(
        _core.dead_end_cuts(
            *_weighted(n, tails, heads, x),
            _flags("terminals", terminals, n),
            bool(sets),
            *_limits(tolerance, max_cuts),
        )
    )


def _graph(n: int, tails: ArrayLike, heads: ArrayLike) -> _core.Graph:
    if not isinstance(n, int | np.integer) or not 0 <= n <= _MOST:
        raise ValueError(f"n must be a number of nodes, not {n!r}")
    return _core.Graph(n, _arrays.indices("tails", tails, n), _arrays.indices("heads", heads, n))


def _weighted(
    n: int, tails: ArrayLike, heads: ArrayLike, values: ArrayLike
) -> tuple[_core.Graph, Reals]:
    graph = _graph(n, tails, heads)
    return graph, _arrays.amounts("the edge values", values, graph.edge_count)


def _flags(name: str, nodes: ArrayLike, n: int) -> Flags:
    return _arrays.flags(n, _arrays.indices(name, nodes, n))


def _level(name: str, value: float) -> float:
    if not 0 <= value < math.inf:
        raise ValueError(f"{name} must be finite and not negative, not {value!r}")
    return float(value)


def _threshold(value: float | None) -> float | None:
    return None if value is None else _level("threshold", value)


def _limits(tolerance: float, max_cuts: int | None) -> tuple[float, int]:
    if max_cuts is not None and not (isinstance(max_cuts, int | np.integer) and max_cuts >= 0):
        raise ValueError(f"max_cuts must be a count, not {max_cuts!r}")
    return _level("tolerance", tolerance), _MOST if max_cuts is None else min(max_cuts, _MOST)


def _cuts(found: "_core._Found") -> Cuts:
    rows, violation, sets = found
    return Cuts(*rows, violation, sets)
