"""The branch-and-cut of Rodríguez-Pereira et al. (2019), section 2."""

from collections.abc import Callable

import numpy as np

from ... import _core, solvers
from ..._arrays import Ints, Reals, flags
from ..._core import Effort
from ..._run import Run
from ..._search import Search
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation, counted
from ..tours.block import Block

CUTS_PER_ROUND = 200


def as_published(
    model: Model,
    accept: Callable[[Reals], object],
    separate: Callable[[Reals, Effort], Rows],
    node_count: int,
) -> Formulation:
    """Exact separation at the root, heuristics on the next three levels and on each n/2-th."""

    def effort_at(depth: int) -> Effort | None:
        if depth == 0:
            return Effort.exact
        return Effort.heuristic if depth <= 3 or depth % max(node_count // 2, 1) == 0 else None

    return Formulation(
        model, accept, separate, effort_at, stall_rounds=10, least_progress=0, solver_cuts=False
    )


def formulation(block: Block, run: Run) -> Formulation:
    graph = block.graph
    depot = flags(graph.node_count, block.stops[:1])
    separator = _core.TwoIndexSeparator(
        graph, block.terminal, depot, block.terminal, _core.DepotRule.passable
    )
    model = Model()
    first, second = model.add_columns((2, graph.edge_count), block.cost)
    model.at_least(len(first), 0, (first, first, 1), (first, second, -1))
    model.at_least(
        1, 2, (0, np.append(first, second)[np.tile(depot[graph.tails] | depot[graph.heads], 2)], 1)
    )
    model.add_rows(Rows(*separator.initial_rows()))
    return as_published(
        model,
        lambda point: block.offer_edges(point[first] + point[second]),
        lambda point, effort: counted(run, separator.separate(point, effort, CUTS_PER_ROUND)),
        graph.node_count,
    )


def solve_two_index(network: _core.Network, search: Search[Ints], run: Run) -> None:
    with run.timed("reductions"):
        network = _core.keep_shortest_path_edges(network, run.deadline)
    original = network.original

    def pass_on(bound: float, cost: float) -> None:
        search.offer(original[block.search.best], cost)
        search.raise_bound(bound)

    block = Block(network, search.integral, run)
    block.search.watch(pass_on)
    block.search_locally(kicks_per_stop=20)
    solvers.branch_and_cut(formulation(block, run), block.search, run)
