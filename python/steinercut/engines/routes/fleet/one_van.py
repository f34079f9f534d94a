"""One vehicle with time windows, as a fleet, for the sake of the fleet's local searches."""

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


def good_order(routing: Routing, run: Run) -> Ints | None:
    """Raises OutOfTime."""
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
    search: Search[list[Route]] = Search(integral=False)
    solver = FleetSolver(Prospects(replace(routing, jobs=jobs, is_fleet=True)), search, run)
    solver.improver.first_plan()
    solver.improver.improve(_SHARE, _PATIENCE)
    return np.array(search.best[0][1]) if search.solution else None
