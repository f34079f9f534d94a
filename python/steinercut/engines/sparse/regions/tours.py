"""A good order of many stops, by solving one neighbourhood at a time (as POPMUSIC does)."""

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals, begun_at, flags
from ....base.run import Run
from ....base.search import Search
from ...arcs.evolution import TourSearch
from ...distances import cycle_length
from .stop_network import StopNetwork

# A sweep ends when each stop has been among this share of some region, nearest to its centre.
INNER_SHARE = 0.8
# Ways between a region's stops are sought in a neighbourhood with this many times its stops.
SURROUNDINGS = 2
# The outline has at most this share of the stops.
OUTLINE_SHARE = 0.15


class RegionalTours:
    """Offers `search`, which has one already, orders that begin with stop 0. Raises OutOfTime."""

    def __init__(self, network: StopNetwork, search: Search[Ints], run: Run) -> None:
        self._network = network
        self._search = search
        self._run = run
        self._random = np.random.default_rng(run.seed)
        self._order = search.best
        self._route = network.route(search.best)

    def outline(self, size: int, population: int, stage: Ints) -> None:
        """Start afresh: solve a sample of the stops, and put each other stop with its nearest.

        This may be longer than the first order, but it has no jumps across the map, which no
        region could mend. A route must take the stops in the order of their `stage`.
        """
        network = self._network
        chosen = self._random.permutation(len(self._order)) < min(
            size, OUTLINE_SHARE * len(self._order)
        )
        chosen[0] = True
        sample = self._order[chosen]
        sample = sample[self._reordered(network.distances(sample, sample, self._run), population)]
        nearest = _core.nearest_source(
            network.streets.graph, network.streets.cost, network.exits[sample]
        )
        self._adopt(np.lexsort((nearest[network.exits], stage)))

    def sweep(self, size: int, population: int) -> None:
        """Improve regions of so many stops, until they have covered all."""
        network = self._network
        waiting = np.ones(len(self._order), dtype=bool)
        while waiting.any():
            centre = int(network.exits[self._random.choice(np.flatnonzero(waiting))])
            away = _core.distances_from(network.streets.graph, network.streets.cost, centre)
            nearest = np.lexsort((network.exits != centre, away[network.exits]))
            waiting[nearest[: 1 + int(INNER_SHARE * size)]] = False
            radius = away[network.exits[nearest[: SURROUNDINGS * size]]].max()
            # With the route's own arcs, the present order is as short there as it really is.
            arcs = (away[network.streets.tails] <= radius) | flags(
                len(network.streets.cost), self._route
            )
            left, entered = (
                _least(away[nodes], size) for nodes in (network.exits, network.entries)
            )
            self._improve(network.only(arcs), left, entered, population)

    def _improve(self, network: StopNetwork, left: Flags, entered: Flags, population: int) -> None:
        """Cut each step from a stop that is `left` to one `entered`, and order the pieces anew."""
        firsts = np.flatnonzero(entered[self._order] & np.roll(left[self._order], 1))
        if len(firsts) < 3:
            return
        pieces = np.split(np.roll(self._order, -firsts[0]), firsts[1:] - firsts[0])
        lasts = np.roll(firsts, -1) - 1
        lengths = network.distances(self._order[lasts], self._order[firsts], self._run)
        self._adopt(np.concatenate([pieces[at] for at in self._reordered(lengths, population)]))

    def _reordered(self, lengths: Reals, population: int) -> Ints:
        np.fill_diagonal(lengths, 0)
        tours = TourSearch(
            lengths, True, _search_in_order(lengths, self._search.integral), self._run
        )
        tours.start()
        if population:
            tours.evolve(population)
        return tours.search.best

    def _adopt(self, order: Ints) -> None:
        self._order = begun_at(order, 0)
        self._route = self._network.route(self._order)
        self._search.offer(self._order, float(self._network.streets.cost[self._route].sum()))


def _least(values: Reals, count: int) -> Flags:
    return flags(len(values), np.argsort(values, kind="stable")[:count])


def _search_in_order(lengths: Reals, integral: bool) -> Search[Ints]:
    search: Search[Ints] = Search(integral)
    order = np.arange(len(lengths))
    search.offer(order, cycle_length(order, lengths))
    return search
