"""Cuts for routes from one depot, or from any of several."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.arrays import Flags
from ..base.tolerances import LP_NOISE
from ._checks import graph_of, limits, node_flags, optional_threshold, weighted
from ._rows import Cuts, cuts_of


def connectivity_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    terminals: ArrayLike | None = None,
    *,
    depots: ArrayLike | None = None,
    threshold: float | None = None,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate z(δ(S)) ≥ 2 for sets S that hold a terminal and no depot, exactly.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: z, the crossings of each edge.
        terminals: The nodes to visit; by default, all.
        depots: The nodes where routes start; by default, the lowest terminal.
        threshold: If given, try just the components of the edges above it, which is quicker but not
            exact.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index e is edge e.

    Raises:
        ValueError: An argument is malformed.
    """
    graph, used = weighted(n, tails, heads, values)
    wanted, roots = _terminals_and_depots(n, terminals, depots)
    is_depot = node_flags("depots", roots, n)
    settings = optional_threshold(threshold), *limits(tolerance, max_cuts)
    return cuts_of(_core.connectivity_cuts(graph, used, 2.0 * wanted, is_depot, *settings))


def demand_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    demands: ArrayLike,
    depots: ArrayLike,
    *,
    threshold: float | None = None,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate z(δ(S)) ≥ demands[v] for each node v of a set S that holds no depot, exactly.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: z, the crossings of each edge.
        demands: For each node, the crossings that a set around it needs.
        depots: The nodes where routes start.
        threshold: If given, try just the components of the edges above it, which is quicker but not
            exact.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index e is edge e. Each is for the largest demand in its set.

    Raises:
        ValueError: An argument is malformed.
    """
    return cuts_of(
        _core.connectivity_cuts(
            *weighted(n, tails, heads, values),
            _arrays.amounts("demands", demands, n),
            node_flags("depots", depots, n),
            optional_threshold(threshold),
            *limits(tolerance, max_cuts),
        )
    )


def cocircuit_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    *,
    threshold: float | None = None,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate w(δ(S) - H) - w(H) ≥ 1 - |H| for odd H ⊆ δ(S), exactly.

    With w = x - y these are the two-index model's parity cuts; where all degrees are 2 they are
    the blossoms.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: w for each edge, from 0 to 1.
        threshold: If given, try just the single nodes and the components of the edges with
            min(w, 1 - w) above it, which is quicker but not exact.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index e is edge e.

    Raises:
        ValueError: An argument is malformed, or a value is above 1.
    """
    graph, used = weighted(n, tails, heads, values)
    if used.size and used.max() > 1 + LP_NOISE:
        raise ValueError(f"values must lie in [0, 1], but one is {used.max()}")
    return cuts_of(
        _core.cocircuit_cuts(
            graph, used, optional_threshold(threshold), *limits(tolerance, max_cuts)
        )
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
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate (x + y)(δ(S)) ≥ 2 x_e for an edge e within a set S without terminals, exactly.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        x: Each edge's first crossing.
        y: Each edge's further crossings.
        terminals: The nodes to visit, depots included.
        threshold: If given, try just the components of the edges with x + y above it, which is
            quicker but not exact.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows. With m edges, index e is x_e and index m + e is y_e.

    Raises:
        ValueError: An argument is malformed.
    """
    graph = graph_of(n, tails, heads)
    return cuts_of(
        _core.steiner_set_cuts(
            graph,
            _arrays.amounts("x", x, graph.edge_count),
            _arrays.amounts("y", y, graph.edge_count),
            node_flags("terminals", terminals, n),
            optional_threshold(threshold),
            *limits(tolerance, max_cuts),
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
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate x(δ(u) - e) ≥ x_e at each node u that is no terminal, exactly.

    With `sets`, separate x(δ(S) - δ(v)) ≥ x_e for an edge e from v into a set S of such nodes.
    Both remove walks with needless detours, and keep an optimal one.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        x: Each edge's first crossing.
        terminals: The nodes to visit, depots included.
        sets: Whether to separate the rows for sets.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index e is edge e.

    Raises:
        ValueError: An argument is malformed.
    """
    return cuts_of(
        _core.dead_end_cuts(
            *weighted(n, tails, heads, x),
            node_flags("terminals", terminals, n),
            bool(sets),
            *limits(tolerance, max_cuts),
        )
    )


def directed_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    terminals: ArrayLike | None = None,
    *,
    depots: ArrayLike | None = None,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate x(arcs leaving S) ≥ 1 for sets S that hold a terminal and no depot, exactly.

    Args:
        n: The number of nodes.
        tails: The node that each arc leaves.
        heads: The node that each arc enters.
        values: x, the crossings of each arc.
        terminals: The nodes to visit; by default, all.
        depots: The nodes where routes start; by default, the lowest terminal.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index a is arc a.

    Raises:
        ValueError: An argument is malformed.
    """
    graph, used = weighted(n, tails, heads, values)
    wanted, roots = _terminals_and_depots(n, terminals, depots)
    return cuts_of(
        _core.directed_cuts(
            graph, used, wanted, node_flags("depots", roots, n), *limits(tolerance, max_cuts)
        )
    )


def _terminals_and_depots(
    n: int, terminals: ArrayLike | None, depots: ArrayLike | None
) -> tuple[Flags, ArrayLike]:
    wanted = np.ones(n, dtype=bool) if terminals is None else node_flags("terminals", terminals, n)
    return wanted, np.flatnonzero(wanted)[:1] if depots is None else depots
