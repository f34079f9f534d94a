"""Cuts for routes from one depot, or from any of several."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _core
from .._arrays import Flags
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
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate z(δ(S)) ≥ 2 for sets S that hold a terminal and no depot.

    By default every node is a terminal, and the lowest terminal is the depot. The separation is
    exact, unless `threshold` asks for just the components of the edges above it.
    """
    graph_of(n, tails, heads)
    wanted, roots = _terminals_and_depots(n, terminals, depots)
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
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate w(δ(S) - H) - w(H) ≥ 1 - |H| for odd H ⊆ δ(S), with values w in [0, 1].

    With w = x - y these are the two-index model's parity cuts; where all degrees are 2 they are
    the blossoms. The separation is exact, unless `threshold` asks for just the single nodes and
    the components of the edges with min(w, 1 - w) above it.
    """
    graph, used = weighted(n, tails, heads, values)
    if used.size and used.max() > 1 + _arrays.LP_NOISE:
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
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate (x + y)(δ(S)) ≥ 2 x_e for an edge e within a set S that holds no terminal.

    With m edges, index e of a row is x_e and index m + e is y_e. The separation is exact, unless
    `threshold` asks for just the components of the edges with x + y above it.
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
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate x(δ(u) - e) ≥ x_e at each node u that is no terminal, exactly.

    With `sets`, separate x(δ(S) - δ(v)) ≥ x_e for an edge e from v into a set S of such nodes.
    Both remove walks with needless detours, and keep an optimal one.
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
    tolerance: float = 1e-6,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate x(arcs leaving S) ≥ 1 for sets S that hold a terminal and no depot, exactly.

    Each arc runs from its tail to its head. The defaults are those of `connectivity_cuts`.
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
