"""The steps of a solve for one vehicle whose jobs have time windows."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ... import _core
from ...base.run import Run
from ...base.search import Search
from ...routing import NoPlan, Routing
from ...routing.plan import Plan, Trip
from ..obstacles.windows import JointWindows, check_each_window
from .windows import TimedRoute, WindowSolver


def solve(
    routing: Routing,
    search: Search[TimedRoute],
    run: Run,
    published: Callable[[WindowSolver], None] | None = None,
) -> Plan | None:
    """A `published` method takes the place of our labelling."""
    assert routing.jobs.windows
    if not len(routing.jobs):
        search.offer((np.zeros(1, dtype=int), [routing.stops]), 0)
        return [_trip_of(routing, search.best)]
    check_each_window(routing)
    with suppress(_core.OutOfTime):
        solver = WindowSolver(routing, search, run)
        if published:
            solver.offer_order(1 + np.argsort(routing.jobs.windows.latest))
        else:
            solver.start()
        if search.solution is None and not run.expired():
            JointWindows(routing, solver.quickest_times()).check(run)
        (published or WindowSolver.solve)(solver)
    if search.solution is not None:
        return [_trip_of(routing, search.solution)]
    if search.finished:
        raise NoPlan("each window can be met alone, but no order meets them all")
    return None


def _trip_of(routing: Routing, route: TimedRoute) -> Trip:
    stops, legs = route
    trip = Trip.along(routing.streets, routing.depot, np.concatenate(legs), stops[:-1] - 1)
    return replace(trip, served_at=np.cumsum([len(leg) for leg in legs[:-1]], dtype=int).tolist())
