"""The search for the best order of the groups. Each engine only has to offer orders."""

from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._core import Way
from ...base.arrays import Flags, Ints, first_visits, positions
from ...base.run import Run
from ...base.search import Search
from .free_ends import with_fixed_ends
from .midpoints import with_midpoints
from .task import Task


@dataclass(frozen=True)
class Visits:
    """The groups in order, and the nodes to pass for them, with the start and the end."""

    order: Ints
    nodes: Ints


class GroupSearch(Search[Visits]):
    """Works on `pinned`: the task with fixed ends, and with only nodes in its groups."""

    def __init__(self, task: Task, integral: bool, run: Run) -> None:
        super().__init__(integral)
        self.task = task
        self.run = run
        self.pinned = pinned = with_midpoints(with_fixed_ends(task))
        assert pinned.start is not None and pinned.end is not None
        self.graph = pinned.graph()
        self.start = pinned.start
        self.end = pinned.end
        self._from_start = _core.distances_from(self.graph, pinned.cost, self.start, Way.forwards)
        to_end = _core.distances_from(self.graph, pinned.cost, self.end, Way.backwards)
        self.reached: Flags = np.isfinite(self._from_start)
        self.returning: Flags = np.isfinite(to_end)
        usable = self.reached & self.returning
        # The nodes of each group that lie on some walk from the start to the end.
        self.options = [group.nodes[usable[group.nodes]] for group in pinned.groups]
        self.is_possible = bool(usable[self.end]) and all(map(len, self.options))
        if self.is_possible:
            ends = [np.array([self.start]), np.array([self.end])]
            self._groups = _core.NodeGroups(self.graph, pinned.cost, [*self.options, *ends])

    @property
    def is_open(self) -> bool:
        return not (self.finished or self.run.expired())

    def offer_order(self, order: Ints) -> None:
        """Offer the best walk that meets the groups in this order, if there is one.

        This is how an engine's last order becomes a route, so the deadline only hurries it.
        """
        count = len(self.options)
        with_ends = np.concatenate([[count], order, [count + 1]])
        with self.run.timed("routes"):
            nodes, cost = self._groups.cheapest_members(with_ends, self.run.last_chance)
        self.offer(Visits(order, nodes), cost)

    def offer_first_order(self) -> None:
        """Always go on to the nearest group. Where streets lead into traps, that may fail."""
        stage = _core.strong_components(self.graph)
        size = np.bincount(stage)[stage]

        def safest_and_nearest(nodes: Ints) -> int:
            return int(nodes[np.lexsort((self._from_start[nodes], -size[nodes]))[0]])

        chosen = np.array(list(map(safest_and_nearest, self.options)), dtype=int)
        stops = first_visits(chosen)
        found = _core.nearest_first(
            self.graph, self.pinned.cost, Way.forwards, self.start, stops, stage[stops]
        )
        if len(found) == len(stops):
            place = positions(self.pinned.size, stops[found])[chosen]
            self.offer_order(np.argsort(place, kind="stable"))

    def best_walk(self) -> tuple[int, Ints]:
        """Return the first node and the edges, in the network that the task was made from."""
        pinned = self.pinned
        nodes, arcs = _core.walk_through(self.graph, pinned.cost, Way.forwards, self.best.nodes)
        nodes = pinned.node_of[nodes]
        edges = pinned.edge_of[arcs]
        return int(nodes[nodes >= 0][0]), edges[edges >= 0]
