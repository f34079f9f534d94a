"""Fleischmann's formulation: integer crossings, even degrees, and separated connectivity."""

import time
from collections.abc import Callable

import numpy as np

from ... import _core
from ..._core import Effort
from ...base.arrays import Flags, Reals, flags, positions, spread
from ...base.run import Run
from ...base.tolerances import LEAST_VIOLATION
from ...routing import Routing
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation
from .service import add_service

CUTS_PER_ROUND = 200


def formulate(routing: Routing, accept: Callable[[Reals, Flags], object], run: Run) -> Formulation:
    graph = routing.streets.graph
    model = Model()
    tails = graph.tails
    heads = graph.heads
    nodes = np.arange(graph.node_count)
    # No optimal route needs more than two crossings, and a bound keeps the search finite.
    times = model.add_columns(
        len(tails), routing.vehicle.travel_weight * routing.streets.cost, upper=2 * (tails != heads)
    )
    served = add_service(routing, model, times, routing.streets.cost)
    visits = model.add_columns(
        len(nodes), upper=np.bincount(np.append(tails, heads), minlength=len(nodes))
    )
    model.equal(len(nodes), 0, (tails, times, 1), (heads, times, 1), (nodes, visits, -2))
    remote = np.flatnonzero(routing.stops != routing.depot)
    rows = np.arange(len(remote))
    model.at_least(
        len(rows), 0, (rows, visits[routing.stops[remote]], 1), (rows, served[remote], -1)
    )
    depot = flags(len(nodes), [routing.depot])
    number = positions(len(nodes), routing.stops)

    def separate(point: Reals, effort: Effort) -> Rows:
        start = time.perf_counter()
        demand = spread(len(nodes), routing.stops, 2 * point[served])
        found, _, sets = _core.connectivity_cuts(
            graph, point[times], demand, depot, None, LEAST_VIOLATION, CUTS_PER_ROUND
        )
        crossing = Rows(*found)
        witnesses = np.array([members[np.argmax(demand[members])] for members in sets], dtype=int)
        entries = [
            (crossing.row_of_entry, crossing.columns, 1),
            (np.arange(len(sets)), served[number[witnesses]], -2),
        ]
        run.count_cuts("connectivity", len(sets), time.perf_counter() - start)
        return Rows.of(len(sets), 0, entries)

    return Formulation(model, lambda point: accept(point[times], point[served] > 0.5), separate)
