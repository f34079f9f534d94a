"""The task that every street rule is turned into."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from ... import _core
from ...base.arrays import Ints, Reals


def _nothing() -> Ints:
    return np.zeros(0, dtype=int)


@dataclass(frozen=True)
class Group:
    """A walk meets it by visiting one of its nodes, or else by crossing one of its arcs."""

    nodes: Ints = field(default_factory=_nothing)
    arcs: Ints = field(default_factory=_nothing)


@dataclass(frozen=True)
class Task:
    """A cheapest walk along the arcs that meets every group. An end that is None is anywhere.

    `node_of` and `edge_of` are the way back: what each node and arc stands for in the network that
    the task was made from, or -1. A transformation keeps the groups in their order.
    """

    tails: Ints
    heads: Ints
    cost: Reals
    groups: list[Group]
    start: int | None
    end: int | None
    node_of: Ints
    edge_of: Ints

    @property
    def size(self) -> int:
        return len(self.node_of)

    def graph(self) -> _core.Graph:
        return _core.Graph(self.size, self.tails, self.heads)

    def with_nodes(self, node_of: ArrayLike) -> "Task":
        return replace(self, node_of=np.append(self.node_of, node_of).astype(int))

    def with_arcs(
        self, tails: ArrayLike, heads: ArrayLike, cost: ArrayLike = 0, edge_of: ArrayLike = -1
    ) -> "Task":
        """Add arcs after those that there are. The arguments broadcast against each other."""
        tails, heads, cost, edge_of = np.broadcast_arrays(tails, heads, cost, edge_of)
        return replace(
            self,
            tails=np.append(self.tails, tails).astype(int),
            heads=np.append(self.heads, heads).astype(int),
            cost=np.append(self.cost, cost),
            edge_of=np.append(self.edge_of, edge_of).astype(int),
        )

    def group_nodes(self) -> Ints:
        return np.concatenate([_nothing(), *(group.nodes for group in self.groups)])

    def group_arcs(self) -> Ints:
        return np.concatenate([_nothing(), *(group.arcs for group in self.groups)])

    def possible_starts(self) -> Ints:
        """A best walk with a free start begins where it meets its first group."""
        return self._possible(self.start, self.end, self.tails)

    def possible_ends(self) -> Ints:
        return self._possible(self.end, self.start, self.heads)

    def _possible(self, node: int | None, other_end: int | None, arc_ends: Ints) -> Ints:
        if node is not None:
            return np.array([node])
        if not self.groups:
            return np.array([other_end])
        return np.union1d(self.group_nodes(), arc_ends[self.group_arcs()])
