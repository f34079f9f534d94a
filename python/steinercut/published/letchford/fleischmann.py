"""Fleischmann's formulation: integer crossings, even degrees, and separated connectivity."""

import time
from collections.abc import Callable

import numpy as np

from ... import _core
from ..._core import Effort
from ...base.arrays import Flags, Reals, flags, positions, spread
from ...base.run import Run
from ...base.tolerances import LEAST_VIOLATION
from ...routing.prizes import Task
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation

CUTS_PER_ROUND = 200


def formulate(task: Task, accept: Callable[[Reals, Flags], object], run: Run) -> Formulation:
    graph = task.graph
    model = Model()
    tails = graph.tails
    heads = graph.heads
    nodes = np.arange(graph.node_count)
    # No optimal route needs more than two crossings, and a bound keeps the search finite.
    times = model.add_columns(
        len(tails), task.travel_weight * task.length, upper=2 * (tails != heads)
    )
    served = task.add_service(model, times, task.length)
    visits = model.add_columns(
        len(nodes), upper=np.bincount(np.append(tails, heads), minlength=len(nodes))
    )
    model.equal(len(nodes), 0, (tails, times, 1), (heads, times, 1), (nodes, visits, -2))
    remote = np.flatnonzero(task.customers != task.depot)
    rows = np.arange(len(remote))
    model.at_least(
        len(rows), 0, (rows, visits[task.customers[remote]], 1), (rows, served[remote], -1)
    )
    depot = flags(len(nodes), [task.depot])
    number = positions(len(nodes), task.customers)

    def separate(point: Reals, effort: Effort) -> Rows:
        start = time.perf_counter()
        demand = spread(len(nodes), task.customers, 2 * point[served])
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
