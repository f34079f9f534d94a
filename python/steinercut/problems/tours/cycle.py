"""The TSP on a full matrix: an LP on few edges with the rest priced, then branch-and-cut."""

from contextlib import closing

import numpy as np

from ... import _core, solvers
from ..._arrays import Flags, Ints, Reals, flags
from ..._core import TourKind
from ..._run import Run
from ..._search import Search
from ..._tolerances import ROUNDING
from ...solvers.model import Model
from ...solvers.session import Formulation
from .local_search import LocalSearch
from .relaxation import Relaxation, tree_separator

FIRST_NEIGHBOURS = 6


def solve_cycle(distances: _core.Distances, search: Search[Ints], run: Run) -> None:
    """Find the cheapest order of the stops, starting from the search's best if it has one."""
    local_search = LocalSearch(distances, run)
    start = distances.greedy_tour([], []) if search.solution is None else search.best
    search.offer(*local_search.improve(start, kicks_per_stop=3))
    if distances.size <= 3:
        search.finish()
    if search.finished or run.expired():
        return
    costs = distances.matrix().reshape(distances.size, -1)
    everyone = np.ones(distances.size, dtype=bool)
    first = _graph_of(_first_edges(costs, search.best))
    with closing(Relaxation(first, _on(first, costs), everyone, TourKind.cycle, run)) as lp:
        for comb_rounds in (0, 100):
            bound, reduced = _tighten_and_price(lp, costs, comb_rounds, search, run)
            if search.finished or run.expired():
                return
            search.offer(*local_search.follow(lp.graph.tails, lp.graph.heads, lp.point, 5))
        # A tour costs at least the dual bound plus the reduced cost of any one of its edges.
        slack = search.cutoff + ROUNDING * abs(bound) - bound
        slack = slack if run.uses("reduced-cost fixing") else np.inf
        graph = _graph_of(reduced <= slack)
        model = Model()
        model.add_columns(graph.edge_count, _on(graph, costs), lower=_on(graph, reduced) < -slack)
        model.add_rows(lp.rows(graph, lp.binding_cuts()))

    def accept(point: Reals) -> None:
        order = _core.euler_walk(graph, point, 0)[:-1]
        search.offer(order, distances.length(order))

    def round_off(point: Reals) -> None:
        search.offer(*local_search.follow(graph.tails, graph.heads, point, 1))

    separate = tree_separator(graph, everyone, TourKind.cycle, run)
    solvers.branch_and_cut(
        Formulation(model, accept, separate, round_off=round_off, branch_early=True), search, run
    )


def _tighten_and_price(
    lp: Relaxation, costs: Reals, comb_rounds: int, search: Search[Ints], run: Run
) -> tuple[float, Reals]:
    """Return a bound on all tours, and the reduced cost of every pair of stops."""
    while True:
        lp.tighten(search, comb_rounds)
        comb_rounds = min(comb_rounds, 3)
        with run.timed("pricing"):
            bound, reduced = _price(lp, costs)
            search.raise_bound(bound)
            outside = np.triu(reduced < -1e-9 * search.cost / len(costs), 1)
            outside[lp.graph.tails, lp.graph.heads] = False
        if not outside.any() or search.finished or run.expired():
            return bound, reduced
        best = np.sort(reduced[outside])[: len(costs)][-1]
        added = _graph_of(outside & (reduced <= best), most=2 * len(costs))
        lp.add_edges(added, _on(added, costs))


def _price(lp: Relaxation, costs: Reals) -> tuple[float, Reals]:
    size, at_node = len(costs), lp.degree_duals
    reduced = _core.subtract_cycle_rows(lp.cuts, lp.cut_duals, size, costs.ravel())
    reduced = reduced.reshape(size, size) - at_node - at_node[:, None]
    sides = lp.cut_rows(_core.Graph(size, [], []), lp.cuts).rhs
    bound = 2 * at_node.sum() + lp.cut_duals @ sides + np.triu(np.minimum(reduced, 0), 1).sum()
    return float(bound), reduced


def _first_edges(costs: Reals, tour: Ints) -> Flags:
    size = len(costs)
    nearest = np.argsort(costs, axis=1, kind="stable")[:, : FIRST_NEIGHBOURS + 1]
    pairs = np.append(np.arange(size)[:, None] * size + nearest, tour * size + np.roll(tour, 1))
    chosen = flags(size * size, pairs).reshape(size, size)
    return chosen | chosen.T


def _graph_of(pairs: Flags, most: int | None = None) -> _core.Graph:
    tails, heads = np.nonzero(np.triu(pairs, 1))
    return _core.Graph(len(pairs), tails[:most], heads[:most])


def _on(graph: _core.Graph, matrix: Reals) -> Reals:
    return matrix[graph.tails, graph.heads]
