"""The branch-and-cut of Rodríguez-Pereira et al. (2019), section 2."""

from collections.abc import Callable

from ... import _core, solvers
from ..._arrays import Ints
from ..._core import Effort
from ..._run import Run
from ..._search import Search
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation, counted
from ..tours.block import Block

CUTS_PER_ROUND = 200


def paper_schedule(node_count: int) -> Callable[[int], Effort | None]:
    """Exact separation at the root; heuristics on the next three levels and each n/2-th."""

    def effort_at(depth: int) -> Effort | None:
        if depth == 0:
            return Effort.exact
        return Effort.heuristic if depth <= 3 or depth % max(node_count // 2, 1) == 0 else None

    return effort_at


def formulation(block: Block, run: Run) -> Formulation:
    graph = block.graph
    separator = _core.TwoIndexSeparator(graph, block.terminal)
    model = Model()
    first, second = model.add_columns((2, graph.edge_count), block.cost)
    model.add_rows(Rows(*separator.initial_rows()))
    return Formulation(
        model,
        accept=lambda point: block.offer_edges(point[first] + point[second]),
        separate=lambda point, effort: counted(
            run, separator.separate(point, effort, CUTS_PER_ROUND)
        ),
        effort_at=paper_schedule(graph.node_count),
        stall_rounds=10,
        least_progress=0,
        solver_cuts=False,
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
