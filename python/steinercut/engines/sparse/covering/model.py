"""The number of crossings of each arc, or on two-way streets of each edge."""

from typing import Protocol

import numpy as np

from ....base.arrays import Ints, Reals, flags
from ....base.lists import Lists
from ....solvers.model import Model, Rows
from .network import CoverNetwork


class Crossings(Protocol):
    """A model, and how it relates to the arcs, on which the cuts are found."""

    model: Model

    def on_arcs(self, point: Reals) -> Reals: ...

    def on_columns(self, rows: Rows) -> Rows: ...


def crossings_of(network: CoverNetwork, once: Ints) -> Crossings:
    """The nodes `once` are passed just once, and their arcs are free."""
    graph = network.graph
    is_once = flags(graph.node_count, once)
    cost = np.where(is_once[graph.tails] | is_once[graph.heads], 0, network.cost)
    return (_Edges if network.two_way else _Arcs)(network, cost, once)


class _Arcs:
    def __init__(self, network: CoverNetwork, cost: Reals, once: Ints) -> None:
        graph = network.graph
        self.model = Model()
        groups = network.groups
        alone = groups.firsts[groups.sizes == 1]
        # A best walk is a path from each group to the next, and a path repeats no arc.
        most = len(groups) + 1
        arcs = self.model.add_columns(len(cost), cost, flags(len(cost), alone), most)
        self.model.equal(graph.node_count, 0, (graph.tails, arcs, 1), (graph.heads, arcs, -1))
        self.model.add_rows(_group_rows(groups.take(groups.sizes > 1)))
        for node in once:
            self.model.at_most(1, 1, (0, arcs[graph.tails == node], 1))

    def on_arcs(self, point: Reals) -> Reals:
        return point

    def on_columns(self, rows: Rows) -> Rows:
        return rows


class _Edges:
    """A walk may be driven in either direction, so the mean of the two meets every cut on arcs."""

    def __init__(self, network: CoverNetwork, cost: Reals, once: Ints) -> None:
        graph = network.graph
        self.model = Model()
        self._count = count = len(cost) // 2
        tails = graph.tails[:count]
        heads = graph.heads[:count]
        groups = network.groups
        lasts = groups.items[groups.starts[1:] - 1]
        is_street = (groups.sizes == 2) & (abs(lasts - groups.firsts) == count)
        streets = groups.firsts[is_street]
        stops = groups.take(~is_street)
        # No best walk crosses an edge three times.
        edges = self.model.add_columns(count, cost[:count], flags(count, streets), 2, priority=1)
        most_visits = np.bincount(graph.tails, minlength=graph.node_count)
        most_visits[once] = 1
        visits = self.model.add_columns(graph.node_count, upper=most_visits)
        nodes = np.arange(graph.node_count)
        self.model.equal(len(nodes), 0, (tails, edges, 1), (heads, edges, 1), (nodes, visits, -2))
        self.model.add_rows(self.on_columns(_group_rows(stops)))

    def on_arcs(self, point: Reals) -> Reals:
        return np.tile(point[: self._count] / 2, 2)

    def on_columns(self, rows: Rows) -> Rows:
        entries = (rows.row_of_entry, rows.columns % self._count, rows.coefficients)
        return Rows.of(len(rows), 2 * rows.rhs, [entries])


def _group_rows(groups: Lists) -> Rows:
    return Rows.of(len(groups), 1, [(groups.owners, groups.items, 1)])
