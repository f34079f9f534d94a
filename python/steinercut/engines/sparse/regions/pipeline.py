"""Sweeps of tours and of bounds, in ever larger regions."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import chain, zip_longest

from .... import _core
from ....base.arrays import Ints
from ....base.run import Run
from ....base.search import Search
from .bounds import RegionalBounds
from .stop_network import StopNetwork
from .tours import RegionalTours

# With more stops than this, regions give a good route and a bound sooner than one matrix.
LEAST_STOPS = 2000
# One matrix is tried only up to this many, for the memory of its LP.
MOST_IN_MATRIX = 5000
# The stops and the population of the outline, and of each sweep of tours.
OUTLINE = (1000, 10)
TOUR_SWEEPS = (
    (400, 0),
    (400, 10),
    (600, 20),
    (1000, 40),
    (2000, 60),
)
# The stops and the stages of cuts of each sweep of bounds.
BOUND_SWEEPS = (
    (300, 1),
    (700, 1),
    (1000, 2),
    (2000, 2),
    (3000, 3),
)
# Where the matrix follows, no region has more than this share of the stops.
LARGEST_SHARE = 0.35


def solve_by_regions(network: StopNetwork, stage: Ints, search: Search[Ints], run: Run) -> None:
    """Improve a search that has an order already. `stage` is as for `RegionalTours.outline`."""
    tours = RegionalTours(network, search, run)
    bounds = RegionalBounds(network, search, run)
    count = len(stage)
    largest = LARGEST_SHARE * count if count <= MOST_IN_MATRIX else count
    touring = [partial(tours.sweep, *plan) for plan in TOUR_SWEEPS if plan[0] <= largest]
    bounding = [partial(bounds.sweep, *plan) for plan in BOUND_SWEEPS if plan[0] <= largest]
    outline = partial(tours.outline, *OUTLINE, stage)
    if run.threads == 1:
        in_turn = filter(None, chain.from_iterable(zip_longest(touring, bounding)))
        _do_all([outline, *in_turn], search)
        return
    with ThreadPoolExecutor(1) as pool:
        beside = pool.submit(_do_all, bounding, search)
        _do_all([outline, *touring], search)
        beside.result()


def _do_all(jobs: Sequence[Callable[[], None]], search: Search[Ints]) -> None:
    with suppress(_core.OutOfTime):
        for job in jobs:
            if not search.finished:
                job()
