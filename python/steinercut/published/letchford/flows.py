"""Connectivity by flows from the depot."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ... import _core
from ...base.arrays import Reals, flags
from ...solvers.names import Named, at_nodes
from .arcs import ArcModel


def single_commodity(arcs: ArcModel, strong: bool) -> None:
    routing = arcs.routing
    if routing.jobs.prize is None:
        # By the time a route leaves a node it has served at least the fewest on any way there.
        ahead = _fewest_customers(arcs)[arcs.tails] if strong else 0
        _deliver(arcs, "stops_left", np.ones(len(routing.stops)), len(routing.stops) - ahead)
        return
    if routing.jobs.load is not None:
        _deliver(arcs, "load", routing.jobs.load, routing.vehicle.capacity)
        unseen = routing.jobs.load == 0
    else:
        _accumulate_length(arcs, strong)
        unseen = flags(arcs.node_count, arcs.tails[arcs.length == 0])[routing.stops]
    # A cycle of no length, or of no demand, needs none of that flow; a second one ties it on.
    if unseen.any():
        _deliver(arcs, "free_stops_left", unseen.astype(float), int(unseen.sum()))


def multi_commodity(arcs: ArcModel) -> None:
    model = arcs.model
    customers = arcs.routing.stops[arcs.remote]
    count = len(customers)
    away = arcs.node_count - 1
    for_each = at_nodes(customers, "for")
    flow = model.add_columns(
        (count, len(arcs.used)), integer=False, name=Named("flow", for_each, arcs.axis)
    )
    rows = np.arange(flow.size).reshape(flow.shape)
    # A commodity flows on few of the arcs.
    arcs.lazy_rows = len(model.rows) + rows.ravel()
    model.at_least(
        flow.size,
        0,
        (rows, arcs.used, 1),
        (rows, flow, -1),
        name=Named("most_flow", for_each, arcs.axis),
    )
    row = np.where(arcs.away < 0, -1, arcs.away + away * np.arange(count)[:, None])
    arrives = (row[np.arange(count), customers], arcs.served[arcs.remote], -1)
    model.equal(
        count * away,
        0,
        *arcs.net_inflow(row, flow),
        arrives,
        name=Named("flow_balance", for_each, arcs.away_axis),
    )
    if arcs.routing.jobs.load is not None:
        # Each customer's load is carried to it on the way out, so no arc bears more than fits.
        loads = (np.arange(len(arcs.used)), flow, -arcs.routing.jobs.load[arcs.remote, None])
        room = (np.arange(len(arcs.used)), arcs.used, arcs.routing.vehicle.capacity)
        model.at_least(len(arcs.used), 0, loads, room, name=Named("most_load", arcs.axis))


def _deliver(arcs: ArcModel, name: str, amount: Reals, most: ArrayLike) -> None:
    delivered = (arcs.away[arcs.routing.stops], arcs.served, -amount)
    flow = arcs.add_flow(name, most)
    arcs.model.equal(
        arcs.node_count - 1,
        0,
        *arcs.net_inflow(arcs.away, flow),
        delivered,
        name=Named(f"{name}_balance", arcs.away_axis),
    )


def _accumulate_length(arcs: ArcModel, strong: bool) -> None:
    """An arc carries the length travelled before it."""
    routing = arcs.routing
    most = routing.vehicle.budget - arcs.length
    least = None
    if strong:
        distance = np.minimum(
            _core.distances_from(routing.streets.graph, routing.streets.cost, routing.depot),
            routing.vehicle.budget + 1,
        )
        most = most - distance[arcs.heads]
        least = distance[arcs.tails]
    flow = arcs.add_flow("length_so_far", most, least)
    arriving = (arcs.away[arcs.heads], arcs.used, arcs.length)
    arcs.model.equal(
        arcs.node_count - 1,
        0,
        *arcs.net_inflow(arcs.away, flow),
        arriving,
        name=Named("length_balance", arcs.away_axis),
    )


def _fewest_customers(arcs: ArcModel) -> Reals:
    """Half of a customer is counted on the way in and half on the way out."""
    routing = arcs.routing
    half = flags(arcs.node_count, routing.stops) / 2
    counted = _core.distances_from(
        routing.streets.graph,
        half[routing.streets.tails] + half[routing.streets.heads],
        routing.depot,
    )
    return np.where(counted < math.inf, counted + half, 0)
