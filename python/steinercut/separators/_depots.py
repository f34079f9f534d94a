"""Cuts for several depots and for location, numbered as in Rodríguez-Pereira et al. (2019)."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.arrays import Reals
from ..base.tolerances import LP_NOISE
from ._checks import graph_of, level, limits, node_flags, optional_threshold, weighted
from ._rows import Cuts, cuts_of


def location_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    customers: ArrayLike,
    sites: ArrayLike,
    opened: ArrayLike,
    *,
    threshold: float | None = None,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate (29), z(δ(S)) + 2 opened(S) ≥ 2 for sets S that hold a customer, exactly.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: z, the crossings of each edge.
        customers: The nodes to visit.
        sites: The nodes where a depot may open.
        opened: How far each of `sites` is open.
        threshold: If given, try just the components of the edges above it, which is quicker but not
            exact.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows. With m edges, index e is z_e and index m + v is the opening of node v.

    Raises:
        ValueError: An argument is malformed.
    """
    graph, used = weighted(n, tails, heads, values)
    return cuts_of(
        _core.location_cuts(
            graph,
            used,
            _per_node(n, sites, opened),
            node_flags("sites", sites, n),
            node_flags("customers", customers, n),
            optional_threshold(threshold),
            *limits(tolerance, max_cuts),
        )
    )


def return_to_depot_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    x: ArrayLike,
    y: ArrayLike,
    depots: ArrayLike,
    *,
    opened: ArrayLike | None = None,
    passing: ArrayLike | None = None,
    threshold: float = 0.5,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate (21), or for location the linearised (31), by inspection.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        x: Each edge's first crossing.
        y: Each edge's further crossings.
        depots: The depots, or the sites where one may open.
        opened: z, how far each of `depots` is open. Giving it asks for (31).
        passing: With `opened`, h = (1 - z)(x_e - y_e) at each edge's tail and then at its head, in
            one array; by default, those products.
        threshold: The sets tried are the components, without the depots, of the edges with x + y
            above this.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows. With m edges, index e is x_e, m + e is y_e, 2m + v is the opening z_v of
        node v, and 2m + n + i is `passing[i]`.

    Raises:
        ValueError: An argument is malformed.
    """
    graph = graph_of(n, tails, heads)
    first, second = (_arrays.amounts(name, v, graph.edge_count) for name, v in (("x", x), ("y", y)))
    point = [first, second]
    if opened is not None:
        point.append(_per_node(n, depots, opened))
        if passing is None:
            closed = 1 - point[2][np.column_stack([graph.tails, graph.heads])]
            passing = np.maximum(closed * (first - second)[:, None], 0).ravel()
        point.append(_arrays.amounts("passing", passing, 2 * graph.edge_count))
    return cuts_of(
        _core.return_to_depot_cuts(
            graph,
            np.concatenate(point),
            node_flags("depots", depots, n),
            opened is not None,
            level("threshold", threshold),
            *limits(tolerance, max_cuts),
        )
    )


def _per_node(n: int, sites: ArrayLike, opened: ArrayLike) -> Reals:
    nodes = _arrays.indices("sites", sites, n)
    return _arrays.spread(n, nodes, _arrays.amounts("opened", opened, len(nodes)))
