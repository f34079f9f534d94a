"""The four depot problems in one form, and the reduction that holds for all."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .. import _core
from .._core import DepotRule
from ..base.arrays import Flags, Ints, Reals, flags, positions
from ..base.run import Run


@dataclass(frozen=True)
class Task:
    """Routes that may pass other depots can be merged where they do, at no cost. So NO is location
    with free sites, and in both an open site in the way is no obstacle."""

    graph: _core.Graph
    cost: Reals
    customers: Ints
    depots: Ints
    rule: DepotRule
    fee: Reals
    most_open: int
    all_used: bool = False
    directed: bool = False

    @cached_property
    def is_depot(self) -> Flags:
        return flags(self.graph.node_count, self.depots)

    @cached_property
    def is_customer(self) -> Flags:
        return flags(self.graph.node_count, self.customers)

    @cached_property
    def barred(self) -> Flags:
        """The edges that only the route of the depot at their end may use."""
        at_depot = self.is_depot[self.graph.tails] | self.is_depot[self.graph.heads]
        return at_depot & (self.rule == DepotRule.own_routes)

    @cached_property
    def exits(self) -> tuple[Ints, Ints, Ints]:
        """The barred edges to other nodes, with the depot's position and that other node."""
        tails = self.graph.tails
        heads = self.graph.heads
        edges = np.flatnonzero(self.barred & (self.is_depot[tails] != self.is_depot[heads]))
        at_tail = self.is_depot[tails[edges]]
        depots = np.where(at_tail, tails[edges], heads[edges])
        gates = np.where(at_tail, heads[edges], tails[edges])
        return edges, positions(self.graph.node_count, self.depots)[depots], gates

    @cached_property
    def with_depots_split(self) -> tuple[_core.Graph, Ints]:
        """The graph in which the arcs into each depot lead to a new node instead, and those nodes.

        No path passes a depot there.
        """
        count = self.graph.node_count
        tails = self.graph.tails
        heads = self.graph.heads
        entering = self.is_depot[heads] & (tails != heads)
        heads = np.where(entering, count + positions(count, self.depots)[heads], heads)
        ends = count + np.arange(len(self.depots))
        return _core.Graph(count + len(ends), tails, heads), ends

    def open_to(self, position: int) -> Ints:
        """Return the edges that the route of the depot at this position may use."""
        exits, depots, _ = self.exits
        return np.append(np.flatnonzero(~self.barred), exits[depots == position])

    def shared_network(self, stops: Flags) -> _core.Network:
        """Return the part that every route may use."""
        free = ~self.barred
        graph = _core.Graph(self.graph.node_count, self.graph.tails[free], self.graph.heads[free])
        return _core.Network(graph, self.cost[free], stops)

    def reduced(self, run: Run, bypass: bool) -> "Task":
        """Routes consist of exits, and of shortest paths in the shared part between customers,
        depots and the far ends of exits. Keeping those distances keeps the optimum."""
        exits, _, gates = self.exits
        stops = self.is_customer | self.is_depot | flags(self.graph.node_count, gates)
        network = _core.keep_shortest_path_edges(self.shared_network(stops), run.deadline)
        if bypass:
            network = _core.bypass_steiner_nodes(network, 0, run.deadline)
        tails = np.append(network.original[network.graph.tails], self.graph.tails[exits])
        heads = np.append(network.original[network.graph.heads], self.graph.heads[exits])
        nodes = np.sort(network.original)
        number = positions(self.graph.node_count, nodes)
        return replace(
            self,
            graph=_core.Graph(len(nodes), number[tails], number[heads]),
            cost=np.append(network.cost, self.cost[exits]),
            customers=number[self.customers],
            depots=number[self.depots],
        )
