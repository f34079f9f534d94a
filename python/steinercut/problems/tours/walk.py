"""Proving one block: cheap steps first, and each later one only if a gap is left."""

from contextlib import closing

import numpy as np

from ... import _core, solvers
from ..._arrays import Ints, Reals
from ..._core import TourKind
from ..._run import Run
from ..._search import Search
from ...solvers.model import Model
from ...solvers.session import Formulation
from .block import Block
from .cycle import solve_cycle
from .narrow import BoundedProgram
from .relaxation import Relaxation, tree_separator


def solve_block(block: Block, run: Run) -> None:
    search = block.search
    if search.finished or run.expired():
        return
    block.search_locally(kicks_per_stop=0.3)
    with closing(Relaxation(block.graph, block.cost, block.terminal, TourKind.walk, run)) as lp:
        for step in (_connect, _comb, _branch):
            if not (search.finished or run.expired()):
                step(block, lp, run)


def _connect(block: Block, lp: Relaxation, run: Run) -> None:
    lp.tighten(block.search, comb_rounds=0)
    block.useful_edges(lp)
    if run.uses("dynamic program") and not block.search.finished:
        program = BoundedProgram(block, lp, 4, run)
        for most_states in (100, 1000, 10000):
            program.solve(most_states)


def _comb(block: Block, lp: Relaxation, run: Run) -> None:
    block.follow(lp.point, kicks_per_stop=3)
    lp.tighten(block.search, comb_rounds=100)
    block.follow(lp.point, kicks_per_stop=5)
    block.useful_edges(lp)
    if run.uses("dynamic program") and not block.search.finished:
        program = BoundedProgram(block, lp, 100, run)
        for most_states in (1000, 10000, 100000):
            program.solve(most_states)
            if run.verbose:
                print(
                    "dp",
                    program.plan.width,
                    len(program._edges),
                    lp.value,
                    most_states,
                    block.search.bound,
                    block.search.cost,
                    run.deadline.elapsed(),
                )


def _branch(block: Block, lp: Relaxation, run: Run) -> None:
    if run.uses("closure") and block.local_search.distances.complete:
        _branch_on_closure(block, run)
    else:
        edges = block.useful_edges(lp)
        solvers.branch_and_cut(_walk_formulation(block, lp, edges, run), block.search, run)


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
    tails, heads = block.graph.tails[edges], block.graph.heads[edges]
    graph = _core.Graph(block.graph.node_count, tails, heads)
    model = Model()
    times = model.add_columns(len(edges), block.cost[edges], upper=2)
    degree = np.bincount(np.append(tails, heads), minlength=graph.node_count)
    visits = model.add_columns(graph.node_count, lower=block.terminal, upper=degree)
    nodes = np.arange(graph.node_count)
    model.equal(len(nodes), 0, (tails, times, 1), (heads, times, 1), (nodes, visits, -2))
    model.add_rows(lp.cut_rows(graph, lp.binding_cuts()))

    def on_all_edges(point: Reals) -> Reals:
        return np.bincount(edges, point[times], block.graph.edge_count).astype(float)

    return Formulation(
        model,
        accept=lambda point: block.offer_edges(on_all_edges(point)),
        separate=tree_separator(graph, block.terminal, TourKind.walk, run),
        round_off=lambda point: block.follow(on_all_edges(point), kicks_per_stop=1),
    )
