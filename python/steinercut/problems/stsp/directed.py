"""One-way streets: an asymmetric TSP on the shortest paths between the stops."""

import numpy as np

from ... import _core
from ..._arrays import Ints
from ..._core import Way
from ..._run import Run
from ..._search import Search
from ...engines.cycles.proof import solve_cycle
from ...engines.regions.pipeline import RegionSettings, solve_by_regions
from ...engines.regions.streets import Streets
from ..network import Network


class DirectedTour:
    """Stop 0 is left at the start and entered at the end, which makes an open route a cycle."""

    def __init__(self, network: Network, start: int, end: int, required: Ints) -> None:
        self._network = network
        # Why a solve with time to spare has left a gap.
        self.limit: str | None = None
        between = np.setdiff1d(required, [start, end])
        self._nodes = np.concatenate([[start], between, [end]])
        # No route returns to a strong component that it has left, so it meets them in order.
        self._stage = _core.strong_components(network.graph)[between]
        graph, cost = network.graph, network.scaled.values
        order = _core.nearest_first(graph, cost, Way.forwards, start, between, self._stage)
        self._first_order = np.append(0, 1 + order)

    def obstacle(self) -> str | None:
        """Return why there is no route, if there is none."""
        net, nodes = self._network, self._nodes
        reached, returning = (
            np.isfinite(_core.distances_from(net.graph, net.scaled.values, int(node), way)[nodes])
            for node, way in ((nodes[0], Way.forwards), (nodes[-1], Way.backwards))
        )
        causes = []
        if not reached.all():
            apart = net.names("node", nodes[~reached])
            causes.append(f"{apart} cannot be reached from {net.names('node', nodes[:1])}")
        if len(trapped := nodes[1:][~returning[1:]]):
            last = net.names("node", nodes[-1:])
            causes.append(f"{net.names('node', trapped)} cannot be left for {last}")
        left = np.delete(np.arange(len(nodes) - 1), self._first_order)
        if not causes and len(left):
            pair = nodes[[self._first_order[-1], left[np.argmin(self._stage[left - 1])]]]
            causes.append(f"neither of {net.names('node', pair)} can be reached from the other")
        return "; ".join(causes) or None

    def nodes_of(self, order: Ints) -> Ints:
        """Return the nodes to pass, from the start to the end, for an order that begins at 0."""
        return np.append(self._nodes[order], self._nodes[-1])

    def solve(self, search: Search[Ints], run: Run) -> None:
        """Offer `search` orders of the stops. Raises OutOfTime."""
        graph, cost = self._network.graph, self._network.scaled.values
        _, edges = _core.walk_through(graph, cost, Way.forwards, self.nodes_of(self._first_order))
        search.offer(self._first_order, float(cost[edges].sum()))
        settings, count = run.settings(RegionSettings), len(self._first_order)
        if count > settings.least_stops:
            with run.timed("reductions"):
                streets = Streets.around(graph, cost, self._nodes, run)
            solve_by_regions(streets, np.append(-1, self._stage), search, run)
            if search.finished or run.expired():
                return
            if count > settings.most_in_matrix:
                self.limit = f"a proof takes at most {settings.most_in_matrix:,} one-way stops"
                return
        with run.timed("shortest paths"):
            table = _core.distance_table(graph, cost, Way.forwards, self._nodes, run.last_chance)
        between = table.reshape(len(self._nodes), -1)
        lengths = between[:-1, :-1].copy()
        lengths[:, 0] = between[:-1, -1]
        solve_cycle(lengths, True, search, run)
