"""What the compact formulations share: arcs, their balance, service, and the problem's own rows."""

import numpy as np
from numpy.typing import ArrayLike

from ... import _core
from ...base.arrays import Ints, Reals, positions
from ...routing import Routing
from ...solvers.model import Entries, Model
from ...solvers.names import Named, at_nodes, numbered, on_arcs
from .service import add_service


class Arcs:
    """Both directions of every edge that is not a loop."""

    def __init__(self, graph: _core.Graph) -> None:
        proper = np.flatnonzero(graph.tails != graph.heads)
        self.node_count = graph.node_count
        self.edge = np.tile(proper, 2)
        self.tails = np.append(graph.tails[proper], graph.heads[proper])
        self.heads = np.roll(self.tails, len(proper))
        self.axis = on_arcs(self.tails, self.heads)

    def net_inflow(self, row_of_node: Ints, columns: Ints, weight: ArrayLike = 1) -> list[Entries]:
        """Return entries for what enters each node less what leaves it."""
        leaving = -np.asarray(weight)
        return [
            (row_of_node[..., self.heads], columns, weight),
            (row_of_node[..., self.tails], columns, leaving),
        ]


class ArcModel(Arcs):
    """A binary column per arc: some optimal route crosses no edge twice in one direction."""

    def __init__(self, routing: Routing) -> None:
        super().__init__(routing.streets.graph)
        self.routing = routing
        self.length = routing.streets.cost[self.edge]
        self.model = model = Model()
        # The numbers of the rows that seldom bind.
        self.lazy_rows: Ints = np.zeros(0, dtype=int)
        self.used = model.add_columns(
            len(self.edge),
            routing.vehicle.travel_weight * self.length,
            name=Named("x", numbered(len(self.edge))),
        )
        self.served = add_service(routing, model, self.used, self.length)
        nodes = np.arange(self.node_count)
        # The row of each node but the depot.
        self.away = np.where(nodes == routing.depot, -1, nodes - (nodes > routing.depot))
        self.away_axis = at_nodes(nodes[nodes != routing.depot])
        self.remote = routing.stops != routing.depot
        model.equal(
            len(nodes),
            0,
            *self.net_inflow(nodes, self.used),
            name=Named("balance", at_nodes(nodes)),
        )
        row = positions(len(nodes), routing.stops[self.remote])
        rows = np.arange(self.remote.sum())
        model.at_least(
            len(rows),
            0,
            (row[self.tails], self.used, 1),
            (rows, self.served[self.remote], -1),
            name=Named("visit", at_nodes(routing.stops[self.remote])),
        )

    def add_flow(self, name: str, most: ArrayLike, least: ArrayLike | None = None) -> Ints:
        """Add an amount on each arc: between `least` and `most` if it is used, and else none."""
        rows = np.arange(len(self.used))
        flow = self.model.add_columns(
            len(rows), upper=np.inf, integer=False, name=Named(name, self.axis)
        )
        self.model.at_least(
            len(rows),
            0,
            (rows, self.used, most),
            (rows, flow, -1),
            name=Named(f"most_{name}", self.axis),
        )
        if least is not None:
            self.model.at_most(
                len(rows),
                0,
                (rows, self.used, least),
                (rows, flow, -1),
                name=Named(f"least_{name}", self.axis),
            )
        return flow

    def crossings(self, point: Reals) -> Reals:
        return np.bincount(
            self.edge, point[self.used], self.routing.streets.graph.edge_count
        ).astype(float)
