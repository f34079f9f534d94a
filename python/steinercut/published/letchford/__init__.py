"""The formulations of Letchford, Nasiri and Theis for one route from one depot."""

from collections.abc import Callable

from ...base.arrays import Flags, Reals, flags
from ...base.run import Run
from ...routing import Routing
from ...solvers.session import Formulation
from . import fleischmann, flows, stages
from .arcs import ArcModel
from .service import conditioned

_ON_ARCS: dict[str, Callable[[ArcModel], None]] = {
    "scf": lambda arcs: flows.single_commodity(arcs, strong=False),
    "scf-strong": lambda arcs: flows.single_commodity(arcs, strong=True),
    "mcf": flows.multi_commodity,
    "ts": lambda arcs: stages.time_staged(arcs, len(arcs.tails)),
    # Some optimal route takes no more steps than a doubled spanning tree (their Theorem 3).
    "ts-reduced": lambda arcs: stages.time_staged(arcs, 2 * (arcs.node_count - 1)),
}
METHODS = ("fleischmann", *_ON_ARCS)
# For each copy of the arcs that a formulation has.
ENTRIES_PER_EDGE = 10


def formulate(
    routing: Routing, method: str, accept: Callable[[Reals, Flags], object], run: Run
) -> Formulation:
    """`accept` gets the crossings of each edge, and which of the routing's customers are served."""
    routing = conditioned(routing)
    copies = {"mcf": len(routing.stops), "ts": 2 * routing.streets.graph.edge_count}
    copies["ts-reduced"] = 2 * routing.streets.size
    run.afford(ENTRIES_PER_EDGE * routing.streets.graph.edge_count * copies.get(method, 1))
    if method == "fleischmann":
        return fleischmann.formulate(routing, accept, run)
    arcs = ArcModel(routing)
    _ON_ARCS[method](arcs)
    return Formulation(
        arcs.model,
        lambda point: accept(arcs.crossings(point), point[arcs.served] > 0.5),
        solver_heuristics=True,
        # Cuts and strong branching cost too much on the large LPs of the stages.
        branch_early=method.startswith("ts"),
        lazy_rows=flags(len(arcs.model.rows), arcs.lazy_rows) if len(arcs.lazy_rows) else None,
    )
