"""Proving one block: cheap steps first, and each later one only if a gap is left."""

from contextlib import closing

import numpy as np

from .... import solvers
from ....base.arrays import Ints, Reals, spread
from ....base.run import Ingredient
from ....base.search import Search
from ....solvers.model import Model
from ....solvers.session import Formulation
from ...arcs.cycle import solve_cycle
from ...graphs import subgraph
from .block import FIRST_KICKS, Block, is_for_closure
from .cuts import TourCuts
from .narrow import Program
from .walk_bound import WalkBound

# With more nodes per terminal than this, the closure is the smaller model.
MOST_NODES_PER_STOP = 3


def solve_block(block: Block) -> None:
    run = block.run
    if not block.is_open:
        return
    narrow_first = run.uses(Ingredient.DYNAMIC_PROGRAM) and not is_for_closure(block.network)
    program = Program(block) if narrow_first else None
    if program:
        program.solve_if_tiny()
    block.search_locally(FIRST_KICKS)
    if not block.is_open:
        return
    has_closure = run.uses(Ingredient.CLOSURE) and block.local_search.distances.complete
    dense = block.graph.node_count <= MOST_NODES_PER_STOP * len(block.stops)
    if (program and program.beats_closure and dense) or not has_closure:
        with closing(WalkBound(block)) as bound:
            if program:
                program.solve_with(bound, has_closure)
            else:
                bound.connect()
                bound.add_combs()
            if block.is_open and not has_closure:
                solvers.branch_and_cut(_walk_formulation(block, bound), block.search, run)
    if block.is_open:
        _branch_on_closure(block)


def _branch_on_closure(block: Block) -> None:
    search: Search[Ints] = Search(block.search.integral, block.search.bound)
    order = block.stop_at[block.search.best]
    search.offer(order, block.local_search.distances.length(order))
    search.relay_to(block.search, block.offer_order)
    lengths = block.local_search.distances.matrix().reshape(len(order), -1)
    solve_cycle(lengths, False, search, block.run)


def _walk_formulation(block: Block, bound: WalkBound) -> Formulation:
    edges = bound.useful_edges()
    graph = subgraph(block.graph, edges)
    tails = graph.tails
    heads = graph.heads
    model = Model()
    times = model.add_columns(len(edges), block.cost[edges], upper=2)
    degree = np.bincount(np.append(tails, heads), minlength=graph.node_count)
    visits = model.add_columns(graph.node_count, lower=block.terminal, upper=degree)
    nodes = np.arange(graph.node_count)
    model.equal(len(nodes), 0, (tails, times, 1), (heads, times, 1), (nodes, visits, -2))
    model.add_rows(bound.binding_cuts(edges))

    def on_all_edges(point: Reals) -> Reals:
        return spread(block.graph.edge_count, edges, point[times])

    return Formulation(
        model,
        accept=lambda point: block.offer_edges(on_all_edges(point)),
        separate=TourCuts(block.terminal, block.run).in_tree(graph),
        round_off=lambda point: block.follow(on_all_edges(point)),
    )
