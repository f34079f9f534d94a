"""Two-way rings from several depots as one cycle, so that they can evolve as tours do."""

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals
from ...distances import cycle_length
from ..columns import Columns


class GiantTour:
    """Each depot has a twin, after the last stop. A free link joins it to the next depot.

    All other steps at depots and twins carry a toll, so that a short cycle takes every link. It may
    still lead from one depot to another and back: that is one ring, which passes the other by.
    """

    def __init__(
        self, lengths: Reals, fee: Reals, idle: Reals, may_open: Flags, toll: float
    ) -> None:
        self._lengths = lengths
        self._count = len(fee)
        self._depots = depots = np.arange(self._count)
        self._twins = twins = len(lengths) + depots
        self._stop = np.append(np.arange(len(lengths)), depots)
        self._links = twins, np.roll(depots, -1)
        ends = np.append(depots, twins)
        surcharge = np.zeros(len(self._stop))
        surcharge[ends] = np.tile(toll + np.where(may_open, fee / 2, toll), 2)
        costs = np.minimum(lengths[np.ix_(self._stop, self._stop)], toll)
        costs += surcharge
        costs += surcharge[:, None]
        costs[np.ix_(ends, ends)] = 5 * toll
        costs[depots, twins] = costs[twins, depots] = 2 * toll + idle
        costs[self._links] = costs[self._links[::-1]] = 0
        np.fill_diagonal(costs, 0)
        self.costs: Reals = costs

    def hints(self, liked: Columns, values: Reals) -> tuple[Columns, Reals]:
        """Return an LP's edges and their values, with those of the twins and the links."""
        edges = liked.tails != liked.heads
        at_depot = edges & (liked.tails < self._count)
        tails = [liked.tails[edges], self._twins[liked.tails[at_depot]], self._links[0]]
        heads = [liked.heads[edges], liked.heads[at_depot], self._links[1]]
        ends = np.concatenate(tails), np.concatenate(heads)
        columns = Columns.numbered(len(self.costs), False, *ends, self.costs[ends])
        return columns, np.concatenate([values[edges], values[at_depot], np.ones(self._count)])

    def cycle(self, rings: list[Ints]) -> Ints:
        return np.concatenate([np.append(ring, self._twins[ring[0]]) for ring in rings])

    def rings(self, cycle: Ints) -> list[Ints]:
        """Give each closed walk of the cycle to the depot on it that suits it best."""
        tails = self._stop[cycle]
        heads = self._stop[np.roll(cycle, -1)]
        steps = np.maximum(tails, heads) >= self._count
        graph = _core.Graph(len(self._lengths), tails[steps], heads[steps])
        rings = [np.array([depot]) for depot in self._depots]
        waiting = np.ones(self._count, dtype=bool)
        while waiting.any():
            walk = _core.euler_walk(graph, np.ones(graph.edge_count), int(waiting.argmax()))
            waiting[walk[walk < self._count]] = False
            if len(walk) > 1:
                ring = self._best_ring(walk[:-1])
                rings[ring[0]] = ring
        return rings

    def _best_ring(self, walk: Ints) -> Ints:
        rings = []
        for start in np.flatnonzero(walk < self._count):
            turned = np.roll(walk, -start)
            rings.append(np.append(turned[0], turned[turned >= self._count]))
        return min(rings, key=lambda ring: cycle_length(ring, self._lengths))
