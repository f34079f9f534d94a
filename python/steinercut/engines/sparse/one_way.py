"""The steps of a solve for one vehicle whose stops lie on one-way streets."""

from contextlib import suppress
from typing import Any

from ... import _core
from ...base.run import Run
from ...base.search import Search
from ...routing import Routing
from ...routing.ends import with_start
from ...routing.plan import Plan, tour_along
from ...routing.roots import without_implied_jobs
from ...routing.search import OrderSearch, Visits
from ..obstacles.tours import check_tour
from .covering.network import is_thin
from .covering.proof import solve_on_streets
from .one_way_tour import OneWayTour


def solve(routing: Routing, search: Search[Any], run: Run) -> Plan:
    check_tour(routing)
    routing = with_start(routing)
    assert routing.vehicle.end is not None
    if is_thin(routing, run):
        return _solve_on_streets(routing, search, run)
    tour = OneWayTour(routing.streets, routing.depot, routing.vehicle.end, routing.stops)
    with suppress(_core.OutOfTime):
        tour.solve(search, run)
    return tour_along(routing, tour.nodes_of(search.best), run)


def _solve_on_streets(routing: Routing, search: Search[Visits], run: Run) -> Plan:
    orders = OrderSearch(without_implied_jobs(routing), search.integral, run)
    orders.relay_to(search, search.offer)
    orders.offer_first_order()
    with suppress(_core.OutOfTime):
        solve_on_streets(orders, two_way=False)
    with run.timed("routes"):
        return [orders.best_trip()]
