"""A bound for many stops: the sum of bounds for regions, each with all else shrunk to one node.

It is valid because shrinking turns any closed walk through all stops into one through the region's
stops and that node, and an arc between two regions gives each a part of its cost. What is lost is
that a walk may leave a region at one place and come back at another for nothing.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from .... import _core
from ...._core import Way
from ....base.arrays import Ints, flags, positions
from ....base.run import Run
from ....base.search import Search
from ...arcs.cycle import bound_cycle
from .stop_network import StopNetwork

# A region is cut in two somewhere between this share of its stops from either end.
LEAST_PART = 0.35
# An arc that is cut loses less the longer it is. This share of the mean is added to each length.
LENGTH_OFFSET = 0.1


@dataclass
class _Region:
    nodes: Ints
    stop_count: int
    halves: list["_Region"] = field(default_factory=list)
    own_bound: float = 0

    @property
    def bound(self) -> float:
        return max(self.own_bound, sum(half.bound for half in self.halves))


class RegionalBounds:
    """Raises the bound of `search`. Raises OutOfTime."""

    def __init__(self, network: StopNetwork, search: Search[Ints], run: Run) -> None:
        self._search = search
        self._run = run
        graph = network.streets.graph
        # A free arc from its end to its start makes any route a closed walk.
        self._tails = np.append(graph.tails, network.entries[0])
        self._heads = np.append(graph.heads, network.exits[0])
        self._cost = np.append(network.streets.cost, 0)
        self._is_stop = flags(graph.node_count, np.append(network.exits, network.entries[0]))
        self._whole = self._region(np.arange(graph.node_count))

    def sweep(self, size: int, stages: int) -> None:
        """Bound each of the largest regions with at most so many stops, by so many stages."""
        waiting = [self._whole]
        while waiting:
            region = waiting.pop()
            if self._run.expired():
                raise _core.OutOfTime
            if region.stop_count > size:
                region.halves = region.halves or self._halves(region.nodes)
                waiting += region.halves
            elif region.stop_count:
                region.own_bound = max(region.own_bound, self._bound(region, stages))
                self._search.raise_bound(self._whole.bound)

    def _region(self, nodes: Ints) -> _Region:
        return _Region(nodes, int(self._is_stop[nodes].sum()))

    def _ends_in(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Return each arc's tail and head by their place among these nodes, or else -1."""
        place = positions(len(self._is_stop), nodes)
        return place[self._tails], place[self._heads]

    def _halves(self, nodes: Ints) -> list[_Region]:
        """Split by a minimum cut between the stops near either end of a long way across."""
        tails, heads = self._ends_in(nodes)
        within = (tails >= 0) & (heads >= 0)
        graph = _core.Graph(len(nodes), tails[within], heads[within])
        cost = self._cost[within]
        stops = np.flatnonzero(self._is_stop[nodes])
        far = stops[0]
        distances = []
        for _ in range(3):
            away = _core.distances_from(graph, cost, int(far))[stops]
            distances.append(np.minimum(away, 2 * cost.sum() + 1))
            far = stops[np.argmax(away)]
        across = stops[np.argsort(distances[1] - distances[2], kind="stable")]
        count = max(1, int(LEAST_PART * len(stops)))
        usual = cost.sum() / max(len(cost), 1) or 1
        flow = _core.MaxFlow(graph, 1 / (cost / usual + LENGTH_OFFSET), directed=False)
        _, sides = flow.solve(across[:count], across[-count:], math.inf)
        assert sides is not None
        first = flags(len(nodes), sides[0])
        return [self._region(nodes[first]), self._region(nodes[~first])]

    def _bound(self, region: _Region, stages: int) -> float:
        tails, heads = self._ends_in(region.nodes)
        # Whole costs are parted into whole ones, so that bounds can still be rounded up.
        tail_part = self._cost // 2 if self._search.integral else self._cost / 2
        cost = np.where(heads < 0, tail_part, self._cost - np.where(tails < 0, tail_part, 0))
        outside = len(region.nodes)
        used = (tails >= 0) | (heads >= 0)
        tails, heads = (np.where(ends < 0, outside, ends)[used] for ends in (tails, heads))
        stops = np.flatnonzero(self._is_stop[region.nodes])
        if region.stop_count < self._whole.stop_count:
            stops = np.append(stops, outside)
        graph = _core.Graph(outside + 1, tails, heads)
        with self._run.timed("shortest paths"):
            table = _core.distance_table(graph, cost[used], Way.forwards, stops, self._run.deadline)
        return bound_cycle(table, self._search.integral, stages, self._run)
