"""The network that engines work on, with the way back to the one that the user gave."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._core import Way
from ..base.arrays import Flags, Ints, Reals, flags
from ..base.lists import Lists

# In the way back, a node or an edge that the given network does not have.
ARTIFICIAL = -1
# The owner of a node that every route may pass.
_EVERYONE = -1


@dataclass(frozen=True)
class Streets:
    """The given network's nodes are junctions. They keep their numbers here, and others follow.

    A junction has further nodes where it matters how it was entered. All of them are its places.
    """

    tails: Ints
    heads: Ints
    cost: Reals
    directed: bool
    # The junction of each node.
    node_of: Ints
    # The given edge that each edge stands for when it is driven from its tail, and from its head.
    edge_of: Ints
    back_edge_of: Ints
    # The time to drive each edge, where a routing has a clock.
    time: Reals | None = None

    @staticmethod
    def of(graph: _core.Graph, cost: Reals, directed: bool) -> "Streets":
        """Return a graph as it is."""
        edges = np.arange(graph.edge_count)
        nodes = np.arange(graph.node_count)
        tails = graph.tails.astype(int)
        return Streets(tails, graph.heads.astype(int), cost, directed, nodes, edges, edges)

    @property
    def size(self) -> int:
        return len(self.node_of)

    @property
    def way(self) -> Way:
        return Way.forwards if self.directed else Way.either

    @cached_property
    def graph(self) -> _core.Graph:
        return _core.Graph(self.size, self.tails, self.heads)

    @cached_property
    def part(self) -> Ints:
        """A number for each node, which it shares with those that it can get to and back from."""
        if self.directed:
            return _core.strong_components(self.graph)
        return _core.components(self.graph, np.ones(len(self.cost)), 0)

    @cached_property
    def leaving(self) -> Lists:
        """For each node, the edges by which it can be left."""
        edges = np.arange(len(self.cost))
        if self.directed:
            return Lists.gathered(self.tails, edges, self.size)
        return Lists.gathered(np.append(self.tails, self.heads), np.tile(edges, 2), self.size)

    def places(self, junctions: ArrayLike) -> Lists:
        """Return the places of each junction, with the junction itself first."""
        return self._places.take(np.asarray(junctions, dtype=int))

    def only(self, edges: Ints | Flags) -> "Streets":
        """Return the same nodes with only these edges."""
        return replace(
            self,
            tails=self.tails[edges],
            heads=self.heads[edges],
            cost=self.cost[edges],
            edge_of=self.edge_of[edges],
            back_edge_of=self.back_edge_of[edges],
            time=None if self.time is None else self.time[edges],
        )

    def avoiding(self, junctions: Ints) -> "Streets":
        """Return the streets that neither enter nor leave these junctions."""
        if not len(junctions):
            return self
        is_barred = self._is_at(junctions)
        return self.only(~(is_barred[self.tails] | is_barred[self.heads]))

    def open_to(self, depot: int, barring: Ints) -> "Streets":
        """Return what a depot's route may use, if it may pass none of `barring` but its own."""
        return self.avoiding(barring[barring != depot])

    def with_nodes(self, node_of: ArrayLike) -> "Streets":
        return replace(self, node_of=np.append(self.node_of, node_of).astype(int))

    def with_edges(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        cost: ArrayLike = 0,
        edge_of: ArrayLike = ARTIFICIAL,
    ) -> "Streets":
        """Add edges to streets without times. The arguments broadcast against each other."""
        count = np.broadcast(tails, heads, cost, edge_of).size

        def longer(old: NDArray[Any], new: ArrayLike, dtype: type) -> NDArray[Any]:
            return np.concatenate([old, np.full(count, new, dtype)])

        return replace(
            self,
            tails=longer(self.tails, tails, int),
            heads=longer(self.heads, heads, int),
            cost=longer(self.cost, cost, float),
            edge_of=longer(self.edge_of, edge_of, int),
            back_edge_of=longer(self.back_edge_of, edge_of, int),
        )

    def distances(self, nodes: Ints, deadline: _core.Deadline) -> Reals:
        """Return the matrix of the costs between some nodes, which may repeat. Raises OutOfTime."""
        return _core.distance_table(self.graph, self.cost, self.way, nodes, deadline)

    def distances_from(self, nodes: ArrayLike, lengths: Reals | None = None) -> Reals:
        """Return the distance to each node from the nearest of these, by default in costs."""
        lengths = self.cost if lengths is None else lengths
        return _core.distances_from_any(self.graph, lengths, np.atleast_1d(nodes), self.way)

    def distances_to(self, nodes: ArrayLike, lengths: Reals | None = None) -> Reals:
        lengths = self.cost if lengths is None else lengths
        way = Way.backwards if self.directed else Way.either
        return _core.distances_from_any(self.graph, lengths, np.atleast_1d(nodes), way)

    def there_and_back(self, depots: Ints, lengths: Reals | None = None) -> tuple[Reals, Reals]:
        """Return the distances from the nearest depot to all nodes, and back to any of theirs."""
        there = self.distances_from(depots, lengths)
        if not self.directed:
            return there, there
        return there, self.distances_to(self.places(depots).items, lengths)

    def tracer(self, barring: Ints) -> _core.Tracer:
        """Its routes are named by their depots, and pass none of `barring` but their own."""
        owner = np.where(self._is_at(barring), self.node_of, _EVERYONE)
        return _core.Tracer(self.graph, self.cost, self.way, owner)

    def choose_places(self, stops: Lists, deadline: _core.Deadline) -> tuple[Ints, float]:
        """Return the best place of each stop for a walk in this order, and the walk's cost."""
        return self._tracer.choose_places(stops.arrays, _EVERYONE, deadline)

    def join(self, nodes: Ints) -> Ints:
        """Return the edges of the shortest paths from each node to the next."""
        return self._tracer.join(nodes, _EVERYONE)

    def as_given(self, start: int, edges: Ints) -> tuple[Ints, Ints]:
        """Return a walk's junctions and its edges in the given network."""
        nodes = nodes_along(self.tails, self.heads, start, edges)
        is_forwards = nodes[:-1] == self.tails[edges]
        given = np.where(is_forwards, self.edge_of[edges], self.back_edge_of[edges])
        steps = np.flatnonzero(given != ARTIFICIAL)
        # An edge that ends at an artificial node leads to the next real one.
        real = np.flatnonzero(self.node_of[nodes] != ARTIFICIAL)
        reached = real[np.searchsorted(real, np.append(0, steps + 1))]
        return self.node_of[nodes[reached]], given[steps]

    def _is_at(self, junctions: Ints) -> Flags:
        """Mark the places of these junctions. The one further flag is that of `ARTIFICIAL`."""
        return flags(self.size + 1, junctions)[self.node_of]

    @cached_property
    def _places(self) -> Lists:
        nodes = np.flatnonzero(self.node_of != ARTIFICIAL)
        return Lists.gathered(self.node_of[nodes], nodes, self.size)

    @cached_property
    def _tracer(self) -> _core.Tracer:
        return self.tracer(self.node_of[:0])


def nodes_along(tails: Ints, heads: Ints, start: int, edges: Ints) -> Ints:
    """Return the nodes of a walk. Each step swaps one end of its edge for the other."""
    return np.bitwise_xor.accumulate(np.append(start, tails[edges] ^ heads[edges]))
