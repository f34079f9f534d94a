"""The Steiner TSP by one of the published formulations."""

from collections.abc import Callable

import numpy as np

from ... import _core, solvers
from ...base.arrays import Ints, Reals
from ...base.run import Run
from ...base.search import Search
from ...engines.sparse.tours.block import PUBLISHED_KICKS, Block
from ...published import letchford as compact
from ...published.rodriguez_pereira.one_depot import two_index
from ...routing.prizes import Task
from ...solvers.session import Formulation


def formulate(
    network: _core.Network, start: int, method: str, accept: Callable[[Reals], object], run: Run
) -> Formulation:
    """`accept` gets the number of crossings of each edge."""
    if method == "two-index":
        return two_index(network, start, accept, run)
    customers = np.setdiff1d(np.flatnonzero(network.terminal), [start])
    task = Task(network.graph, network.cost, start, customers)
    return compact.formulate(task, method, lambda times, served: accept(times), run)


def solve_by_formulation(
    network: _core.Network, start: int, method: str, search: Search[Ints], run: Run
) -> None:
    if method == "two-index":
        with run.timed("reductions"):
            network = _core.keep_shortest_path_edges(network, run.deadline)
    original = network.original
    block = Block(network, search.integral, run)
    block.search.relay_to(search, lambda walk, cost: search.offer(original[walk], cost))
    block.search_locally(PUBLISHED_KICKS)
    if not (search.finished or run.expired()):
        formulation = formulate(
            network, int(np.argmax(original == start)), method, block.offer_edges, run
        )
        solvers.branch_and_cut(formulation, block.search, run)
