"""Good orders of the stops of one circuit."""

import numpy as np

from ...base.arrays import Ints, Reals
from ...base.run import Run
from ...base.search import Search
from .columns import Columns
from .evolution import TourSearch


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
    usual_step = np.median(lengths[start, np.roll(start, -1)])
    doubt = (1 - values) * usual_step
    tours.evolve_by_lp(population, liked, doubt, run.deadline)
    return tours.search.best


def _started(lengths: Reals, directed: bool, start: Ints, run: Run) -> TourSearch:
    orders: Search[Ints] = Search(integral=False)
    tours = TourSearch(lengths, directed, orders, run)
    tours.offer(start)
    tours.start()
    return tours
