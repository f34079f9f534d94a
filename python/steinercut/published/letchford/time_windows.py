"""The compact model of Letchford, Nasiri and Theis: one copy of the arcs per service done."""

from collections.abc import Callable

import numpy as np

from ...base.arrays import Ints
from ...routing import Routing
from ...solvers.model import Model
from ...solvers.names import Named, at_nodes, numbered
from ...solvers.scaling import RowScale
from ...solvers.session import Formulation
from .arcs import Arcs

# For each layer.
ENTRIES_PER_EDGE = 14


def formulate(routing: Routing, accept: Callable[[Ints], object]) -> Formulation:
    """`accept` gets the order of the stops."""
    arcs = Arcs(routing.streets.graph)
    model = Model()
    streets = routing.streets
    windows = routing.jobs.windows
    assert windows and streets.time is not None
    depot = routing.depot
    customers = routing.stops
    scale = RowScale(routing.vehicle.horizon, streets.time, windows.earliest, windows.service)
    count = len(customers)
    time = scale.amounts(streets.time[arcs.edge])
    earliest = scale.amounts(windows.earliest)
    service = scale.amounts(windows.service)
    horizon = scale.limits(routing.vehicle.horizon)
    latest = scale.limits(windows.latest)
    shape = (count + 1, len(arcs.edge))
    layers = numbered(count + 1, "layer")
    turns = numbered(count, "turn")
    stops = at_nodes(customers)
    nodes = at_nodes(np.arange(arcs.node_count))
    used = model.add_columns(
        shape, routing.streets.cost[arcs.edge], name=Named("x", *map(numbered, shape))
    )
    entered = model.add_columns(
        shape, upper=horizon, integer=False, name=Named("time", layers, arcs.axis)
    )
    turn = model.add_columns((count, count), name=Named("serve", turns, stops))
    begun = model.add_columns(
        (count, count), upper=horizon, integer=False, name=Named("begin", turns, stops)
    )

    rows = np.arange(used.size).reshape(shape)
    model.at_least(
        used.size,
        0,
        (rows, used, horizon - time),
        (rows, entered, -1),
        name=Named("horizon", layers, arcs.axis),
    )
    pairs = np.arange(turn.size).reshape(turn.shape)
    model.at_least(
        turn.size,
        0,
        (pairs, begun, 1),
        (pairs, turn, -earliest),
        name=Named("earliest", turns, stops),
    )
    model.at_most(
        turn.size, 0, (pairs, begun, 1), (pairs, turn, -latest), name=Named("latest", turns, stops)
    )
    model.equal(count, 1, (np.arange(count), turn, 1), name=Named("one_turn", stops))
    model.equal(count, 1, (np.arange(count)[:, None], turn, 1), name=Named("one_stop", turns))

    # One row per layer and node. A service ends one layer and starts the next.
    row = np.arange((count + 1) * arcs.node_count).reshape(count + 1, -1)
    ends = row[:-1, customers]
    starts = row[1:, customers]
    finish = np.zeros(row.shape)
    outset = np.zeros(row.shape)
    finish[-1, depot] = outset[0, depot] = 1
    model.equal(
        row.size,
        finish - outset,
        *arcs.net_inflow(row, used),
        (starts, turn, 1),
        (ends, turn, -1),
        name=Named("balance", layers, nodes),
    )
    model.at_most(
        row.size,
        horizon * finish,
        *arcs.net_inflow(row, entered),
        (row[:, arcs.heads], used, time),
        (starts, begun, 1),
        (starts, turn, service),
        (ends, begun, -1),
        name=Named("clock", layers, nodes),
    )
    return Formulation(
        model,
        lambda point: accept(1 + np.nonzero(point[turn] > 0.5)[1]),
        solver_heuristics=True,
        # SCIP would spend its whole time at the root, on dense cuts that hardly move the bound.
        branch_early=True,
    )
