"""Sweeps of tours and of bounds, in ever larger regions."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

from .... import _core
from ....base.arrays import Ints
from ....base.run import Run
from ....base.search import Search
from .bounds import RegionalBounds
from .stop_network import StopNetwork
from .tours import RegionalTours


class TourSweep(NamedTuple):
    stops: int
    population: int


class BoundSweep(NamedTuple):
    stops: int
    stages: int


# With more stops than this, regions give a good route and a bound sooner than one matrix.
LEAST_STOPS = 2000
# One matrix is tried only up to this many, for the memory of its LP.
MOST_IN_MATRIX = 5000
# The stops and the population of the outline.
OUTLINE = (1000, 10)
# In the order of one thread. A second thread takes the sweeps of bounds. Small regions lose much of
# the bound at their borders, so only the first of those has them, for a bound to come early.
SWEEPS = (
    TourSweep(stops=400, population=0),
    BoundSweep(stops=300, stages=1),
    TourSweep(stops=400, population=10),
    TourSweep(stops=600, population=20),
    BoundSweep(stops=2000, stages=2),
    TourSweep(stops=1000, population=40),
    TourSweep(stops=2000, population=60),
    BoundSweep(stops=3200, stages=3),
)
# Where the matrix follows, no region has more than this share of the stops.
LARGEST_SHARE = 0.35


def solve_by_regions(network: StopNetwork, stage: Ints, search: Search[Ints], run: Run) -> None:
    """Improve a search that has an order already. `stage` is as for `RegionalTours.outline`."""
    tours = RegionalTours(network, search, run)
    bounds = RegionalBounds(network, search, run)
    count = len(stage)
    largest = LARGEST_SHARE * count if count <= MOST_IN_MATRIX else count
    sweeps = [sweep for sweep in SWEEPS if sweep.stops <= largest]

    def do_all(sweeps: Iterable[TourSweep | BoundSweep]) -> None:
        with suppress(_core.OutOfTime):
            for sweep in sweeps:
                if not search.finished:
                    (tours if isinstance(sweep, TourSweep) else bounds).sweep(*sweep)

    with ThreadPoolExecutor(1) as pool:
        spared = [sweep for sweep in sweeps if run.threads > 1 and isinstance(sweep, BoundSweep)]
        beside = pool.submit(do_all, spared)
        with suppress(_core.OutOfTime):
            tours.outline(*OUTLINE, stage)
            do_all(sweep for sweep in sweeps if run.threads == 1 or isinstance(sweep, TourSweep))
        beside.result()
