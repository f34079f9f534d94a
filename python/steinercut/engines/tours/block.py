"""A connected network with terminals, and the search for its best tour."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals, first_visits, positions
from ..._run import Run
from ..._search import Search
from ..lin_kernighan import LocalSearch
from .crossings import CrossingSearch


@dataclass(frozen=True)
class BlockSettings:
    # Past this many terminals only the nearest get a distance, so that memory stays linear.
    most_stops_in_full: int = 2500
    nearest_stops: int = 40
    # With more nodes per terminal than this, the closure is the smaller model.
    most_nodes_per_stop: float = 3
    # Kicks per stop: at the start, before a long proof, in a tree, and for a published method.
    first_kicks: float = 0.2
    proof_kicks: float = 2
    tree_kicks: float = 1
    published_kicks: float = 10
    # Past this many terminals times edges, a block that stays above so many nodes per terminal
    # without its chains is not worth reducing further: the closure is needed anyway.
    most_idle_work: float = 2e5
    most_rough_nodes_per_stop: float = 4

    def is_for_closure(self, network: _core.Network) -> bool:
        stops, graph = int(network.terminal.sum()), network.graph
        few_stops = graph.node_count > self.most_rough_nodes_per_stop * stops
        large = stops * graph.edge_count > self.most_idle_work
        return few_stops and large and stops <= self.most_stops_in_full


class Block(CrossingSearch):
    """A solution is the terminals in order; its cost is that of some walk in that order."""

    def __init__(self, network: _core.Network, integral: bool, run: Run) -> None:
        super().__init__(network.graph, network.cost, network.terminal, Search(integral), run)
        self.network, self.settings = network, run.settings(BlockSettings)
        self.stops, tree_cost = _core.spanning_tour(network)
        self.stop_at = positions(self.graph.node_count, self.stops)
        self.search.offer(self.stops, 2 * tree_cost)
        self.search.raise_bound(tree_cost)

    @cached_property
    def local_search(self) -> LocalSearch:
        run, settings, count = self.run, self.settings, len(self.stops)
        nearest = count if count <= settings.most_stops_in_full else settings.nearest_stops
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
        self.search_locally(self.settings.proof_kicks)

    def follow(self, point: Reals) -> None:
        """Search from the edges between terminals that a fractional tour uses."""
        if self.search.finished or not self.local_search.distances.complete:
            return
        tails, heads = self.stop_at[self.graph.tails], self.stop_at[self.graph.heads]
        values = np.where((tails >= 0) & (heads >= 0), point, 0)
        self.offer_order(*self.local_search.follow(tails, heads, values, self.settings.tree_kicks))
