"""A connected network with terminals, and the search for its best tour."""

from functools import cached_property

import numpy as np

from .... import _core
from ....base.arrays import Ints, Reals, first_visits, positions
from ....base.run import Run
from ....base.search import Search
from ...arcs.lin_kernighan import LocalSearch
from .crossings import CrossingSearch

# Past this many terminals only the nearest get a distance, so that memory stays linear.
MOST_STOPS_IN_FULL = 2500
NEAREST_STOPS = 40
# Kicks per stop: at the start, before a long proof, in a tree, and for a published method.
FIRST_KICKS = 0.2
PROOF_KICKS = 2
TREE_KICKS = 1
PUBLISHED_KICKS = 10
# Past this many terminals times edges, a block that stays above so many nodes per terminal
# without its chains is not worth reducing further: the closure is needed anyway.
MOST_IDLE_WORK = 2e5
MOST_ROUGH_NODES_PER_STOP = 4


def is_for_closure(network: _core.Network) -> bool:
    stops = int(network.terminal.sum())
    few_stops = network.graph.node_count > MOST_ROUGH_NODES_PER_STOP * stops
    large = stops * network.graph.edge_count > MOST_IDLE_WORK
    return few_stops and large and stops <= MOST_STOPS_IN_FULL


class Block(CrossingSearch):
    """A solution is the terminals in order; its cost is that of some walk in that order."""

    def __init__(self, network: _core.Network, integral: bool, run: Run) -> None:
        super().__init__(network.graph, network.cost, network.terminal, Search(integral), run)
        self.network = network
        self.stops, tree_cost = _core.spanning_tour(network)
        self.stop_at = positions(self.graph.node_count, self.stops)
        self.search.offer(self.stops, 2 * tree_cost)
        self.search.raise_bound(tree_cost)

    @cached_property
    def local_search(self) -> LocalSearch:
        run = self.run
        count = len(self.stops)
        nearest = count if count <= MOST_STOPS_IN_FULL else NEAREST_STOPS
        with run.timed("shortest paths"):
            distances = _core.shortest_distances(self.network, self.stops, nearest, run.deadline)
        return LocalSearch(distances, run)

    def offer_order(self, order: Ints, cost: float) -> None:
        """Offer a permutation of the positions in `stops`."""
        self.search.offer(self.stops[order], cost)

    def offer_edges(self, times: Reals | Ints) -> None:
        walk = _core.euler_walk(self.graph, np.rint(times), int(self.stops[0]))
        order = first_visits(walk[self.terminal[walk]])
        if len(order) == len(self.stops):
            self.search.offer(order, float(np.rint(times) @ self.cost))

    def search_locally(self, kicks_per_stop: float) -> None:
        if not self.search.finished:
            order = self.stop_at[self.search.best]
            self.offer_order(*self.local_search.improve(order, kicks_per_stop))

    def improve(self) -> None:
        self.search_locally(PROOF_KICKS)

    def follow(self, point: Reals) -> None:
        """Search from the edges between terminals that a fractional tour uses."""
        if self.search.finished or not self.local_search.distances.complete:
            return
        tails = self.stop_at[self.graph.tails]
        heads = self.stop_at[self.graph.heads]
        values = np.where((tails >= 0) & (heads >= 0), point, 0)
        self.offer_order(*self.local_search.follow(tails, heads, values, TREE_KICKS))
