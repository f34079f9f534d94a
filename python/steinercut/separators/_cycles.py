"""Blossoms, combs, and all the cuts of our own root for the TSP."""

import math
import threading

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.arrays import Reals
from ..base.tolerances import LEAST_HINT, LP_NOISE
from ._checks import graph_of, limits, node_flags, seed_of, weighted, whole_number
from ._rows import Cuts, cuts_of

# The effort of a round, which is that of our own root.
_CUTS_PER_NODE = 0.5
_SHRINKINGS = 5
_WINDOWS_PER_END = 0.4
# The share of the point before in the point that is searched.
_EARLIER_SHARE = 0.25


def blossom_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    *,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate the blossoms x(δ(H) - T) - x(T) ≥ 1 - |T| of a cycle through all nodes, exactly.

    T is an odd number of pairs of nodes across δ(H), and x adds up all edges between a pair. So the
    edges may be arcs. There must be three nodes or more.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: x, at a point that meets the degree equations and the subtour cuts.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index e is edge e. Their sets are the handles.

    Raises:
        ValueError: An argument is malformed.
    """
    graph, used = weighted(n, tails, heads, values)
    return cuts_of(_core.blossom_cuts(graph, used, *limits(tolerance, max_cuts)))


def comb_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    terminals: ArrayLike | None = None,
    *,
    shrinkings: int = 10,
    seed: int = 0,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate combs z(δ(H)) + Σ z(δ(T)) ≥ 3k + 1 with an odd number k of teeth, by a heuristic.

    They hold for every closed walk through the terminals, so also on a sparse network with Steiner
    nodes. The edges may be arcs.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: z, the crossings of each edge.
        terminals: The nodes to visit; by default, all.
        shrinkings: The number of shrunk graphs to search.
        seed: Another seed may find other cuts.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index e is edge e. Their sets are the handles.

    Raises:
        ValueError: An argument is malformed.
    """
    graph, used = weighted(n, tails, heads, values)
    wanted = node_flags("terminals", np.arange(n) if terminals is None else terminals, n)
    settings = whole_number("shrinkings", shrinkings), seed_of(seed), *limits(tolerance, max_cuts)
    return cuts_of(_core.comb_cuts(graph, used, wanted, *settings))


class TourSeparator:
    """The cuts with which we solve the root of a TSP: subtour cuts, combs and zero-half cuts.

    Your model must have the degree equations: two edges at each node or, if it is directed, one arc
    in and one out. The rows are valid only together with those. The separator remembers its cuts
    and builds new ones on them, so keep one for a whole solve. Threads that share it take turns.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        lengths: Each edge's cost. Cuts among long edges come first, since most of the gap is there.
        directed: Whether the edges are arcs.
        seed: Another seed may find other cuts.

    Raises:
        ValueError: An argument is malformed, or there are fewer than three nodes.
    """

    def __init__(
        self,
        n: int,
        tails: ArrayLike,
        heads: ArrayLike,
        lengths: ArrayLike | None = None,
        *,
        directed: bool = False,
        seed: int = 0,
    ) -> None:
        graph = graph_of(n, tails, heads)
        if n < 3:
            raise ValueError("a cycle needs three nodes or more")
        count = graph.edge_count
        self._node_count = n
        self._ends = graph.tails, graph.heads
        self._is_arc = graph.tails != graph.heads
        self._directed = bool(directed)
        self._lengths = _arrays.amounts(
            "lengths", np.ones(count) if lengths is None else lengths, count
        )
        self._columns = _core.Columns(n, *self._ends, np.arange(count))
        self._separator = _core.CircuitSeparator(self._directed, seed_of(seed))
        self._earlier: Reals | None = None
        self._lock = threading.Lock()

    def separate(
        self,
        values: ArrayLike,
        *,
        subtours_only: bool = False,
        tolerance: float = LP_NOISE,
        max_cuts: int | None = None,
    ) -> Cuts:
        """Find violated rows. There is one if a subtour cut is violated by more than 0.0001.

        Args:
            values: x, at a point that meets the degree equations.
            subtours_only: Leave out the slower searches, as at a whole point.
            tolerance: Rows violated by no more than this are left out.
            max_cuts: The most rows to return; by default, one for every second node.

        Returns:
            The violated rows, in which index e is edge e, with empty `sets`.

        Raises:
            ValueError: An argument is malformed, or the point breaks a degree equation.
        """
        point = _arrays.amounts("the edge values", values, len(self._lengths)) * self._is_arc
        self._check_degrees(point)
        usual = math.ceil(_CUTS_PER_NODE * self._node_count)
        tolerance, most = limits(tolerance, usual if max_cuts is None else max_cuts)
        effort = _core.CycleEffort(
            most_cuts=most,
            shrinkings=0 if subtours_only else _SHRINKINGS,
            windows_per_end=0 if subtours_only else _WINDOWS_PER_END,
            on_streets=not subtours_only,
        )
        with self._lock:
            earlier = point if self._earlier is None or subtours_only else self._earlier
            found = self._round(point, point + _EARLIER_SHARE * (earlier - point), effort)
            if not len(found.rhs()) and earlier is not point:
                found = self._round(point, point, effort)
            self._earlier = point
        return cuts_of(_core.violated_among(found.rows(self._columns), point, tolerance))

    def _round(self, point: Reals, steady: Reals, effort: _core.CycleEffort) -> _core.CircuitCuts:
        never = _core.Deadline(math.inf)
        return self._separator.separate(self._columns, point, steady, self._lengths, effort, never)[
            0
        ]

    def _check_degrees(self, point: Reals) -> None:
        leaving, entering = (np.bincount(end, point, self._node_count) for end in self._ends)
        errors = [leaving - 1, entering - 1] if self._directed else [leaving + entering - 2]
        if (is_wrong := (np.abs(errors) > LEAST_HINT).any(axis=0)).any():
            raise ValueError(f"the point breaks the degree equation of node {is_wrong.argmax()}")
