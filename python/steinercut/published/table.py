"""The published methods for routings: what each takes, its model, and how it is run.

Each starts from our local search's best solution, and then works in a solver's tree. With the
solver `auto`, the multi-commodity flow model of a tour has our own.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from .. import _core, solvers
from ..base.arrays import Ints, Reals
from ..base.run import Run
from ..base.search import Search
from ..engines.arcs.prizes import pipeline as prizes
from ..engines.arcs.prizes.proof import PrizeCircuit
from ..engines.obstacles.tours import check_tour
from ..engines.routes import pipeline as windows
from ..engines.routes.fleet import pipeline as fleet
from ..engines.routes.windows import WindowSolver
from ..engines.sparse.depots import pipeline as depots
from ..engines.sparse.tours.block import PUBLISHED_KICKS, Block
from ..engines.sparse.tours.pipeline import network_of
from ..engines.table import Engine
from ..routing import Feature, Jobs, Routing
from ..routing.depots import reduced
from ..routing.ends import with_start
from ..routing.plan import Plan, tour_along
from ..solvers.lazy_rows import branch_with_lazy_rows
from ..solvers.session import Formulation
from . import letchford
from .letchford import time_windows
from .rodriguez_pereira import one_depot, several_depots


@dataclass(frozen=True)
class Method(Engine):
    # Returns the model by itself, for its LP bound or to be written out.
    formulate: Callable[[Routing, Run], Formulation] = field(kw_only=True)


def _ignore(*solution: object) -> None:
    """A model by itself has no search to offer its solutions to."""


def _tour_model(
    method: str,
    routing: Routing,
    network: _core.Network,
    accept: Callable[[Reals], object],
    run: Run,
    follow: Callable[[Reals], object] | None = None,
) -> Formulation:
    """`accept` gets the number of crossings of each of the network's edges."""
    if method == "two-index":
        start = int(np.argmax(network.original == routing.depot))
        return one_depot.two_index(network, start, accept, run, follow)
    away = replace(routing, jobs=Jobs.at(np.setdiff1d(routing.stops, routing.depots)))
    return letchford.formulate(away, method, lambda times, served: accept(times), run)


def _formulate_tour(method: str, routing: Routing, run: Run) -> Formulation:
    routing = with_start(routing)
    return _tour_model(method, routing, network_of(routing), _ignore, run)


def _solve_tour(method: str, routing: Routing, search: Search[Ints], run: Run) -> Plan:
    check_tour(routing)
    routing = with_start(routing)
    network = network_of(routing)
    if network.terminal.sum() == 1:
        search.offer(routing.depots, 0)
        return tour_along(routing, search.best, run)
    if method == "two-index":
        with run.timed("reductions"):
            network = _core.keep_shortest_path_edges(network, run.deadline)
    original = network.original
    block = Block(network, search.integral, run)
    block.search.relay_to(search, lambda walk, cost: search.offer(original[walk], cost))
    with suppress(_core.OutOfTime):
        block.search_locally(PUBLISHED_KICKS)
        if block.is_open:
            formulation = _tour_model(
                method, routing, network, block.offer_edges, run, block.follow
            )
            branch_with_lazy_rows(formulation, block.search, run)
            solvers.branch_and_cut(formulation, block.search, run)
    return tour_along(routing, search.best, run)


def _formulate_depots(routing: Routing, run: Run) -> Formulation:
    return several_depots.formulate(reduced(routing, run, bypass=False), _ignore, run)


def _formulate_prizes(method: str, routing: Routing, run: Run) -> Formulation:
    return letchford.formulate(routing, method, _ignore, run)


def _solve_prizes(method: str, routing: Routing, search: Search[Any], run: Run) -> Plan | None:
    def prove(useful: Routing, circuit: PrizeCircuit) -> None:
        formulation = letchford.formulate(useful, method, circuit.offer_walk, run)
        solvers.branch_and_cut(formulation, search, run)

    return prizes.solve(routing, search, run, prove)


def _formulate_windows(routing: Routing, run: Run) -> Formulation:
    return time_windows.formulate(routing, _ignore)


def _solve_windows(routing: Routing, search: Search[Any], run: Run) -> Plan | None:
    def prove(solver: WindowSolver) -> None:
        layers = len(routing.jobs) + 1
        run.afford(time_windows.ENTRIES_PER_EDGE * len(routing.streets.cost) * layers)
        solvers.branch_and_cut(time_windows.formulate(routing, solver.offer_order), search, run)

    return windows.solve(routing, search, run, prove)


def _for_tours(name: str) -> Method:
    return Method(partial(_solve_tour, name), formulate=partial(_formulate_tour, name))


def _for_prizes(name: str) -> Method:
    formulate = partial(_formulate_prizes, name)
    return Method(partial(_solve_prizes, name), needs={Feature.PRIZES}, formulate=formulate)


_solve_depots = partial(depots.solve, published=several_depots.solve_two_index)

METHODS: dict[str, tuple[Method, ...]] = {
    "two-index": (
        _for_tours("two-index"),
        Method(_solve_depots, needs={Feature.DEPOTS}, formulate=_formulate_depots),
        Method(
            partial(fleet.solve, by_two_index=True),
            needs={Feature.FLEET},
            formulate=fleet.formulate,
        ),
    ),
    **{name: (_for_tours(name), _for_prizes(name)) for name in letchford.METHODS},
    "compact": (Method(_solve_windows, needs={Feature.WINDOWS}, formulate=_formulate_windows),),
}
