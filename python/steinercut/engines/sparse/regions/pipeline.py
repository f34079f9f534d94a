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
# The stops and the stages of cuts of the sweep of bounds that follows each of those, if any. Small
# regions lose much at their borders, so only the first sweep has them, for a bound to come early.
BOUND_SWEEPS = ((300, 1), None, (2000, 2), None, (3200, 3))
# Where the matrix follows, no region has more than this share of the stops.
LARGEST_SHARE = 0.35


def solve_by_regions(network: StopNetwork, stage: Ints, search: Search[Ints], run: Run) -> None:
    """Improve a search that has an order already. `stage` is as for `RegionalTours.outline`."""
    tours = RegionalTours(network, search, run)
    bounds = RegionalBounds(network, search, run)
    count = len(stage)
    largest = LARGEST_SHARE * count if count <= MOST_IN_MATRIX else count
    touring = [partial(tours.sweep, *plan) for plan in TOUR_SWEEPS if plan[0] <= largest]
    bounding = [
        partial(bounds.sweep, *plan) if plan and plan[0] <= largest else None
        for plan in BOUND_SWEEPS
    ]
    outline = partial(tours.outline, *OUTLINE, stage)
    if run.threads == 1:
        _do_all([outline, *chain.from_iterable(zip_longest(touring, bounding))], search)
        return
    with ThreadPoolExecutor(1) as pool:
        beside = pool.submit(_do_all, bounding, search)
        _do_all([outline, *touring], search)
        beside.result()


def _do_all(jobs: Sequence[Callable[[], None] | None], search: Search[Ints]) -> None:
    with suppress(_core.OutOfTime):
        for job in jobs:
            if job and not search.finished:
                job()
