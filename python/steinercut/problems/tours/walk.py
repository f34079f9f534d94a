"""Proving one block: cheap steps first, and each later one only if a gap is left."""

from contextlib import closing

import numpy as np

from ... import solvers
from ..._arrays import Ints, Reals, spread
from ..._core import TourKind
from ..._run import Run
from ..._search import Search
from ...solvers.model import Model
from ...solvers.session import Formulation
from .block import Block
from .cycle import solve_cycle
from .narrow import Program
from .relaxation import Relaxation, tree_separator
from .walks import subgraph

# With more Steiner nodes per terminal than this, the closure is the smaller model.
MOST_NODES_PER_STOP = 3


def solve_block(block: Block, run: Run) -> None:
    def is_open() -> bool:
        return not (block.search.finished or run.expired())

    if not is_open():
        return
    program = Program(block) if run.uses("dynamic program") else None
    if program:
        program.solve_if_tiny()
    block.search_locally(kicks_per_stop=0.2)
    if not is_open():
        return
    has_closure = run.uses("closure") and block.local_search.distances.complete
    dense = block.graph.node_count <= MOST_NODES_PER_STOP * len(block.stops)
    if (program and program.narrow and dense) or not has_closure:
        with closing(block.relaxation()) as lp:
            if program:
                program.solve_with(lp)
            else:
                lp.tighten(block.search, comb_rounds=100)
            if is_open() and not has_closure:
                formulation = _walk_formulation(block, lp, block.useful_edges(lp), run)
                solvers.branch_and_cut(formulation, block.search, run)
    if is_open():
        _branch_on_closure(block, run)


def _branch_on_closure(block: Block, run: Run) -> None:
    search: Search[Ints] = Search(block.search.integral, block.search.bound)
    order = block.stop_at[block.search.best]
    search.offer(order, block.local_search.distances.length(order))

    def pass_on(bound: float, cost: float) -> None:
        block.offer_order(search.best, cost)
        block.search.raise_bound(bound)

    search.watch(pass_on)
    solve_cycle(block.local_search.distances, search, run)


def _walk_formulation(block: Block, lp: Relaxation, edges: Ints, run: Run) -> Formulation:
    graph = subgraph(block.graph, edges)
    tails, heads = graph.tails, graph.heads
    model = Model()
    times = model.add_columns(len(edges), block.cost[edges], upper=2)
    degree = np.bincount(np.append(tails, heads), minlength=graph.node_count)
    visits = model.add_columns(graph.node_count, lower=block.terminal, upper=degree)
    nodes = np.arange(graph.node_count)
    model.equal(len(nodes), 0, (tails, times, 1), (heads, times, 1), (nodes, visits, -2))
    model.add_rows(lp.cut_rows(graph, lp.binding_cuts()))

    def on_all_edges(point: Reals) -> Reals:
        return spread(block.graph.edge_count, edges, point[times])

    return Formulation(
        model,
        accept=lambda point: block.offer_edges(on_all_edges(point)),
        separate=tree_separator(graph, block.terminal, TourKind.walk, run),
        round_off=lambda point: block.follow(on_all_edges(point), kicks_per_stop=1),
    )
