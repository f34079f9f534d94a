"""Cuts for vehicles of one capacity."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.tolerances import LP_NOISE
from ._checks import level, limits, node_flags, seed_of, weighted, whole_number
from ._rows import Cuts, cuts_of


def capacity_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    demands: ArrayLike,
    capacity: float,
    *,
    depots: ArrayLike = (0,),
    edge_demands: ArrayLike | None = None,
    terminals: ArrayLike = (),
    directed: bool = False,
    seed: int = 0,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate the rounded capacity cuts x(δ(S)) ≥ 2k(S), for sets S without a depot.

    k(S) is the demand of S and of the edges with an end in S, over the capacity, rounded up. The
    search is a heuristic. But where each customer has two edges and no other node has any, it
    finds a cut at every whole point that is no solution.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: x, the crossings of each edge by all vehicles.
        demands: Each node's demand, which may be zero. That of a depot is ignored.
        capacity: What one vehicle holds.
        depots: The nodes where routes start and end.
        edge_demands: Each edge's demand, where streets are served. x includes those crossings.
        terminals: The nodes that must be visited even if they have no demand.
        directed: Whether the edges are arcs. The rows are then x(arcs leaving S) ≥ k(S).
        seed: Another seed may find other cuts.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index e is edge e.

    Raises:
        ValueError: An argument is malformed.
    """
    graph, used = weighted(n, tails, heads, values)
    loads = _loads(graph, demands, capacity, depots, edge_demands, terminals)
    settings = bool(directed), seed_of(seed), *limits(tolerance, max_cuts)
    return cuts_of(_core.capacity_cuts(graph, used, loads, *settings))


def capacity_comb_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    demands: ArrayLike,
    capacity: float,
    *,
    depots: ArrayLike = (0,),
    edge_demands: ArrayLike | None = None,
    terminals: ArrayLike = (),
    shrinkings: int = 30,
    seed: int = 0,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate the strengthened combs of vehicle routing, by a heuristic.

    They are x(δ(H)) + Σ x(δ(T)) ≥ s + 1, where s = Σ k(T) + k(T ∩ H) + k(T - H) is odd, and the
    sums are over the teeth T. k is as in `capacity_cuts`, and a set with the depots has the k of
    its complement. Call this once no capacity cut is found. The edges may be arcs.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: x, the crossings of each edge by all vehicles.
        demands: Each node's demand, which may be zero. That of a depot is ignored.
        capacity: What one vehicle holds.
        depots: The nodes where routes start and end.
        edge_demands: Each edge's demand, where streets are served. x includes those crossings.
        terminals: The nodes that must be visited even if they have no demand.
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
    loads = _loads(graph, demands, capacity, depots, edge_demands, terminals)
    settings = whole_number("shrinkings", shrinkings), seed_of(seed), *limits(tolerance, max_cuts)
    return cuts_of(_core.capacity_comb_cuts(graph, used, loads, *settings))


def multistar_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    demands: ArrayLike,
    capacity: float,
    *,
    depots: ArrayLike = (0,),
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate the multistars x(δ(S)) ≥ 2 (d(S) + Σ d(j) x(S : j)) / capacity.

    The sum is over the customers j outside S. The rows hold only if no route passes a customer
    without serving it, so they are not for street networks. The search is exact unless a demand is
    more than half the capacity. The edges may be arcs.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        values: x, the crossings of each edge by all vehicles.
        demands: d, each node's demand. That of a depot is ignored.
        capacity: What one vehicle holds.
        depots: The nodes where routes start and end.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index e is edge e.

    Raises:
        ValueError: An argument is malformed.
    """
    graph, used = weighted(n, tails, heads, values)
    loads = _loads(graph, demands, capacity, depots, None, ())
    return cuts_of(_core.multistar_cuts(graph, used, loads, *limits(tolerance, max_cuts)))


def _loads(
    graph: _core.Graph,
    demands: ArrayLike,
    capacity: float,
    depots: ArrayLike,
    edge_demands: ArrayLike | None,
    terminals: ArrayLike,
) -> _core.Loads:
    n = graph.node_count
    is_depot = node_flags("depots", depots, n)
    if not is_depot.any():
        raise ValueError("there must be a depot")
    on_edges: _arrays.Reals = np.zeros(0)
    if edge_demands is not None:
        on_edges = _arrays.amounts("edge_demands", edge_demands, graph.edge_count)
    on_nodes = _arrays.amounts("demands", demands, n)
    is_terminal = node_flags("terminals", terminals, n)
    return _core.Loads(level("capacity", capacity), is_depot, on_nodes, on_edges, is_terminal)
