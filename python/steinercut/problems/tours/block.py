"""A connected network with terminals, and the search for its best tour."""

from functools import cached_property

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals, first_visits
from ..._run import Run
from ..._search import ROUNDING, Search
from .local_search import LocalSearch
from .relaxation import Relaxation

# Past this many terminals only near ones get a distance, so that memory stays linear.
MOST_STOPS_IN_FULL = 2500
NEAREST_STOPS = 40


class Block:
    """A solution is the terminals in order; its cost is that of some walk in that order."""

    def __init__(self, network: _core.Network, integral: bool, run: Run) -> None:
        self.network, self._run = network, run
        self.graph, self.cost, self.terminal = network.graph, network.cost, network.terminal
        self.stops, tree_cost = _core.spanning_tour(network)
        self.stop_at = np.full(self.graph.node_count, -1)
        self.stop_at[self.stops] = np.arange(len(self.stops))
        self.search: Search[Ints] = Search(integral)
        self.search.offer(self.stops, 2 * tree_cost)
        self.search.raise_bound(tree_cost)

    @cached_property
    def local_search(self) -> LocalSearch:
        nearest = len(self.stops) if len(self.stops) <= MOST_STOPS_IN_FULL else NEAREST_STOPS
        run = self._run
        with run.timed("shortest paths"):
            distances = _core.shortest_distances(self.network, self.stops, nearest, run.deadline)
        return LocalSearch(distances, run)

    def subgraph(self, edges: Ints) -> _core.Graph:
        return _core.Graph(self.graph.node_count, self.graph.tails[edges], self.graph.heads[edges])

    def offer_order(self, order: Ints, cost: float) -> None:
        """Offer a permutation of the positions in `stops`."""
        self.search.offer(self.stops[order], cost)

    def offer_edges(self, times: Reals | Ints) -> None:
        """Offer the tour that crosses each edge so many times."""
        walk = _core.euler_walk(self.graph, np.rint(times), int(self.stops[0]))
        self.search.offer(
            first_visits(walk[self.terminal[walk]]), float(np.rint(times) @ self.cost)
        )

    def search_locally(self, kicks_per_stop: float) -> None:
        if not self.search.finished:
            order = self.stop_at[self.search.best]
            self.offer_order(*self.local_search.improve(order, kicks_per_stop))

    def follow(self, point: Reals, kicks_per_stop: float) -> None:
        """Search from the edges between terminals that a fractional tour uses."""
        if self.search.finished or not self.local_search.distances.complete:
            return
        tails, heads = self.stop_at[self.graph.tails], self.stop_at[self.graph.heads]
        values = np.where((tails >= 0) & (heads >= 0), point, 0)
        self.offer_order(*self.local_search.follow(tails, heads, values, kicks_per_stop))

    def useful_edges(self, relaxation: Relaxation) -> Ints:
        """Return the edges that a better tour may use, and raise the bound to the LP's.

        A tour costs at least the dual bound plus the reduced cost of any one of its edges.
        """
        bound, reduced = relaxation.dual_bound()
        self.search.raise_bound(bound)
        useful = bound + reduced <= self.search.cutoff + ROUNDING * abs(bound)
        if not self._run.uses("reduced-cost fixing"):
            useful[:] = True
        part = _core.components(self.graph, useful, 0)
        if (part[self.stops] != part[self.stops[0]]).any():
            self.search.finish()
        return np.flatnonzero(useful & (part[self.graph.tails] == part[self.stops[0]]))
