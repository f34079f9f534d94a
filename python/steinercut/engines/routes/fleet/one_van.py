"""One vehicle with time windows, as a fleet, for the sake of the fleet's local searches."""

import math
from dataclasses import replace

import numpy as np

from ....base.arrays import Ints
from ....base.lists import Lists
from ....base.run import Run
from ....base.search import Search
from ....routing import Routing
from ...obstacles.fleet import Prospects
from .pipeline import FleetSolver
from .stations import Route

# The labelling keeps the rest of the time, and the searches make fewer steps than for a fleet.
_SHARE = 0.5
_PATIENCE = 0.2
# With a time limit the whole search is far longer, so a small part of it comes first.
_FIRST_PATIENCE = 0.001


class OneVan:
    """Its searches return the best order so far, and may raise OutOfTime."""

    def __init__(self, routing: Routing, run: Run) -> None:
        self._run = run
        self._search: Search[list[Route]] = Search(integral=False)
        self._improver = FleetSolver(Prospects(_as_fleet(routing)), self._search, run).improver

    def first_order(self) -> Ints | None:
        self._improver.first_plan()
        return self._order(_FIRST_PATIENCE if self._run.time_limit < math.inf else _PATIENCE)

    def better_order(self) -> Ints | None:
        return self._order(_PATIENCE)

    def _order(self, patience: float) -> Ints | None:
        self._improver.improve(_SHARE, patience)
        return np.array(self._search.best[0][1]) if self._search.solution else None


def _as_fleet(routing: Routing) -> Routing:
    count = len(routing.jobs)
    assert routing.jobs.windows
    jobs = replace(
        routing.jobs,
        windows=replace(routing.jobs.windows, of_jobs=Lists.singles(np.arange(count))),
        prize=np.full(count, np.inf),
        rank=np.zeros(count),
        delivery=np.zeros((count, 0)),
        pickup=np.zeros((count, 0)),
        skills=[frozenset()] * count,
    )
    return replace(routing, jobs=jobs, is_fleet=True)
