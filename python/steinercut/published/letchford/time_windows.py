"""The compact model of Letchford, Nasiri and Theis: one copy of the arcs per service done."""

from collections.abc import Callable

import numpy as np

from ...base.arrays import Ints
from ...routing.windows import Task
from ...solvers.model import Model
from ...solvers.scaling import RowScale
from ...solvers.session import Formulation
from .arcs import Arcs

# For each layer.
ENTRIES_PER_EDGE = 14


def formulate(task: Task, accept: Callable[[Ints], object]) -> Formulation:
    """`accept` gets the order of the stops."""
    arcs = Arcs(task.graph)
    model = Model()
    depot = task.stops[0]
    customers = task.stops[1:]
    scale = RowScale(task.latest[0], task.time, task.earliest, task.service)
    count = len(customers)
    time = scale.amounts(task.time[arcs.edge])
    earliest = scale.amounts(task.earliest[1:])
    service = scale.amounts(task.service[1:])
    horizon, latest = np.split(scale.limits(task.latest), [1])
    shape = (count + 1, len(arcs.edge))
    used = model.add_columns(shape, task.cost[arcs.edge], name="x")
    entered = model.add_columns(shape, upper=horizon, integer=False, name="g")
    turn = model.add_columns((count, count), name="y")
    begun = model.add_columns((count, count), upper=horizon, integer=False, name="s")

    rows = np.arange(used.size).reshape(shape)
    model.at_least(used.size, 0, (rows, used, horizon - time), (rows, entered, -1))
    pairs = np.arange(turn.size).reshape(turn.shape)
    model.at_least(turn.size, 0, (pairs, begun, 1), (pairs, turn, -earliest))
    model.at_most(turn.size, 0, (pairs, begun, 1), (pairs, turn, -latest))
    model.equal(count, 1, (np.arange(count), turn, 1))
    model.equal(count, 1, (np.arange(count)[:, None], turn, 1))

    # One row per layer and node. A service ends one layer and starts the next.
    row = np.arange((count + 1) * arcs.node_count).reshape(count + 1, -1)
    ends = row[:-1, customers]
    starts = row[1:, customers]
    finish = np.zeros(row.shape)
    outset = np.zeros(row.shape)
    finish[-1, depot] = outset[0, depot] = 1
    model.equal(
        row.size, finish - outset, *arcs.net_inflow(row, used), (starts, turn, 1), (ends, turn, -1)
    )
    model.at_most(
        row.size,
        horizon * finish,
        *arcs.net_inflow(row, entered),
        (row[:, arcs.heads], used, time),
        (starts, begun, 1),
        (starts, turn, service),
        (ends, begun, -1),
    )
    return Formulation(
        model,
        lambda point: accept(1 + np.nonzero(point[turn] > 0.5)[1]),
        solver_heuristics=True,
        # SCIP would spend its whole time at the root, on dense cuts that hardly move the bound.
        branch_early=True,
    )
