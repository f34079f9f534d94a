"""The tours' sections, and the search for their paths that all methods share."""

import random
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ... import _core
from ...base.arrays import Ints, Reals
from ...base.run import Ingredient, Run
from ...base.search import Search
from ...engines.arcs.annealing import Cooling

# The edges of each section, in order.
Paths = list[Ints]


@dataclass(frozen=True)
class SearchEffort:
    starts: int
    start: Cooling
    polish: Cooling
    rounding: Cooling


# Up to 64 nodes a step of the local search finds best cycles, and so does more.
EFFORT_ON_SMALL = SearchEffort(
    3, start=Cooling(5, heat=0.5), polish=Cooling(15, heat=0.5), rounding=Cooling(2, heat=0.2)
)
EFFORT_ON_LARGE = SearchEffort(
    6, start=Cooling(30, heat=0.5), polish=Cooling(60, heat=0.2), rounding=Cooling(5, heat=0.15)
)
# An edge that the LP has bought whole keeps this share of its cost, so that paths stay short.
BOUGHT_SHARE = 0.02


class Tours:
    def __init__(
        self,
        graph: _core.Graph,
        cost: Reals,
        orders: Sequence[Ints],
        search: Search[Paths],
        run: Run,
    ) -> None:
        self.graph = graph
        self.cost = cost
        self.orders = orders
        self.search = search
        self.run = run
        is_small = graph.node_count <= _core.Sections.most_small_nodes
        self.effort = EFFORT_ON_SMALL if is_small else EFFORT_ON_LARGE
        self.sections = _core.Sections(graph, orders)
        self.tour = np.repeat(np.arange(len(orders)), [len(order) for order in orders])
        self.start = np.concatenate(orders)
        self.end = np.concatenate([np.roll(order, -1) for order in orders])
        self._random = random.Random(run.seed)
        every = np.arange(len(self.tour))
        is_terminal = np.zeros((len(orders), graph.node_count), dtype=bool)
        is_terminal[self.tour, self.start] = True
        # The nodes and edges of each section's reduced graph.
        self.has_node = ~is_terminal[self.tour]
        self.has_node[every, self.start] = self.has_node[every, self.end] = True
        self.has_edge = (
            self.has_node[:, graph.tails]
            & self.has_node[:, graph.heads]
            & (graph.tails != graph.heads)
        )

    def bound_by_degrees(self) -> None:
        """Each terminal has two edges, and an edge has two ends."""
        ends = np.append(self.graph.tails, self.graph.heads)
        costs = np.tile(self.cost, 2)
        order = np.lexsort((costs, ends))
        first = np.searchsorted(ends[order], np.unique(self.start))
        self.search.raise_bound(float(costs[order][np.append(first, first + 1)].sum()) / 2)

    def seed(self) -> int:
        return self._random.getrandbits(31)

    def offer(self, paths: Paths) -> None:
        if paths and all(map(len, paths)):
            self.search.offer(paths, float(self.cost[np.unique(np.concatenate(paths))].sum()))

    def offer_sets(self, sets: Sequence[Ints]) -> None:
        """Offer the paths within a set of edges for each section; the sets must be disjoint."""
        lengths = np.full(self.has_edge.shape, self.graph.edge_count + 1.0)
        for row, edges in zip(lengths, sets, strict=True):
            row[edges] = 1
        self.offer(self.sections.lightest_sets(lengths.ravel()))

    def route(self, length: Reals) -> Paths:
        run = self.run
        deadline = run.last_chance if self.search.solution is None else run.deadline
        return self.sections.route(length, self.seed(), deadline)

    def route_along(self, design: Reals) -> Paths:
        """Route where a fractional design makes edges cheap."""
        return self.route(self.cost * np.maximum(1 + BOUGHT_SHARE - design, 0))

    def improve(self, paths: Paths, cooling: Cooling) -> None:
        self.offer(paths)
        self.offer(self.annealed(paths, self.cost, cooling))

    def annealed(self, paths: Paths, cost: Reals, cooling: Cooling) -> Paths:
        run = self.run
        is_wanted = run.uses(Ingredient.LOCAL_SEARCH) and not self.search.finished
        if not (is_wanted and all(map(len, paths))):
            return paths
        mean = cost[np.unique(np.concatenate(paths))].mean()
        plan = cooling.plan(len(paths), mean, self.seed())
        with run.timed("local search"):
            return self.sections.improve(cost, paths, plan, run.deadline)

    def search_locally(self) -> None:
        for _ in range(self.effort.starts):
            self.improve(self.route(self.cost), self.effort.start)
        if self.search.solution is not None:
            self.improve(self.search.best, self.effort.polish)

    def follow(self, design: Reals) -> None:
        self.improve(self.route_along(design), self.effort.rounding)
