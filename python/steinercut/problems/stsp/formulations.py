"""The Steiner TSP by one of the published formulations."""

from collections.abc import Callable

import numpy as np

from ... import _core, solvers
from ..._arrays import Ints, Reals
from ..._run import Run
from ..._search import Search
from ...engines import compact
from ...engines.tours.block import Block
from ...solvers.session import Formulation
from .two_index import two_index


def formulate(
    network: _core.Network, start: int, method: str, accept: Callable[[Reals], object], run: Run
) -> Formulation:
    """`accept` gets the number of crossings of each edge."""
    if method == "two-index":
        return two_index(network, start, accept, run)
    customers = np.setdiff1d(np.flatnonzero(network.terminal), [start])
    task = compact.Task(network.graph, network.cost, start, customers)
    return compact.formulate(task, method, lambda times, served: accept(times), run)


def solve_by_formulation(
    network: _core.Network, start: int, method: str, search: Search[Ints], run: Run
) -> None:
    if method == "two-index":
        with run.timed("reductions"):
            network = _core.keep_shortest_path_edges(network, run.deadline)
    original = network.original

    def pass_on(bound: float, cost: float) -> None:
        search.offer(original[block.search.best], cost)
        search.raise_bound(bound)

    block = Block(network, search.integral, run)
    block.search.watch(pass_on)
    block.search_locally(block.settings.published_kicks)
    if not (search.finished or run.expired()):
        formulation = formulate(
            network, int(np.argmax(original == start)), method, block.offer_edges, run
        )
        solvers.branch_and_cut(formulation, block.search, run)
