"""The steps of a solve for one vehicle whose stops lie on one-way streets."""

from contextlib import suppress

from ... import _core
from ...base.arrays import Ints
from ...base.run import Run
from ...base.search import Search
from ...routing import Routing
from ...routing.ends import with_start
from ...routing.plan import Plan, tour_along
from ..obstacles.tours import check_tour
from .one_way_tour import OneWayTour


def solve(routing: Routing, search: Search[Ints], run: Run) -> Plan:
    check_tour(routing)
    routing = with_start(routing)
    assert routing.vehicle.end is not None
    tour = OneWayTour(routing.streets, routing.depot, routing.vehicle.end, routing.stops)
    with suppress(_core.OutOfTime):
        tour.solve(search, run)
    return tour_along(routing, tour.nodes_of(search.best), run)
