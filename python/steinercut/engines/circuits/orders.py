"""Good orders of the stops of one circuit."""

import numpy as np

from ..._arrays import Ints, Reals
from ..._run import Run
from ..._search import Search
from ..cycles.arcs import Arcs
from ..cycles.evolution import TourSearch
from .columns import Columns


def short_order(lengths: Reals, directed: bool, run: Run, start: Ints | None = None) -> Ints:
    """Return an order from stop 0, by one small evolution from `start`, or from 0, 1, 2 and on."""
    start = np.arange(len(lengths)) if start is None else start
    return _started(lengths, directed, start, run).search.best


def evolved_near(
    liked: Columns, values: Reals, lengths: Reals, start: Ints, population: int, run: Run
) -> Ints:
    """Return an order from stop 0, evolved from ones that keep to the arcs that an LP likes."""
    tours = _started(lengths, liked.directed, start, run)
    if not len(liked):
        return tours.search.best
    arcs = Arcs(liked.size, liked.directed, liked.tails, liked.heads, liked.lengths)
    usual_step = np.median(lengths[start, np.roll(start, -1)])
    doubt = (1 - values) * usual_step
    tours.evolve_by_lp(population, arcs, doubt, run.deadline)
    return tours.search.best


def _started(lengths: Reals, directed: bool, start: Ints, run: Run) -> TourSearch:
    orders: Search[Ints] = Search(integral=False)
    tours = TourSearch(lengths, directed, orders, run)
    tours.offer(start)
    tours.start()
    return tours
