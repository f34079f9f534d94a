"""A one-way network that is cut down to what the distances between its stops need."""

from dataclasses import dataclass, replace

import numpy as np

from .... import _core
from ...._core import Way
from ....base.arrays import Flags, Ints, Reals
from ....base.run import Run
from ...graphs import subgraph


@dataclass(frozen=True)
class Streets:
    """A tour comes to each stop at its entry and goes on from its exit; only stop 0 has two."""

    graph: _core.Graph
    cost: Reals
    entries: Ints
    exits: Ints

    @staticmethod
    def around(graph: _core.Graph, cost: Reals, nodes: Ints, run: Run) -> "Streets":
        """`nodes` are the start, the distinct stops between, and the end."""
        core, lengths, numbers = _core.core_network(graph, cost, Way.forwards, nodes, run.deadline)
        return Streets(core, lengths, np.append(numbers[-1], numbers[1:-1]), numbers[:-1])

    def only(self, arcs: Flags) -> "Streets":
        return replace(self, graph=subgraph(self.graph, arcs), cost=self.cost[arcs])

    def route(self, order: Ints) -> Ints:
        """Return the arcs that are driven for an order that begins with stop 0."""
        nodes = np.append(self.exits[order], self.entries[0])
        return _core.walk_through(self.graph, self.cost, Way.forwards, nodes)[1]

    def distances(self, left: Ints, entered: Ints, run: Run) -> Reals:
        """Return the distance from each stop that is left to each that is entered.

        Raises OutOfTime.
        """
        ends = np.append(self.exits[left], self.entries[entered])
        nodes, places = np.unique(ends, return_inverse=True)
        with run.timed("shortest paths"):
            table = _core.distance_table(self.graph, self.cost, Way.forwards, nodes, run.deadline)
        return table.reshape(len(nodes), -1)[np.ix_(places[: len(left)], places[len(left) :])]
