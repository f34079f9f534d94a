"""Depot problems with turns: from orders to trips, and which depots a trip may not pass.

Without turns, a route that passes another open site can take over that site's route for free. With
turns it cannot, so location needs a case for each site that turns out to be in the way: either the
site stays closed, or it bars the routes of all others.
"""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...._core import DepotRule
from ....base.arrays import Ints, positions
from ....base.run import Run
from ....base.search import Search
from ....routing import Routing
from ....routing.plan import Plan, Tracer
from ..places import TOO_MANY_PLACES
from .turning import TurningClosure

# The jobs of each vehicle that has any, in order.
Orders = dict[int, Ints]


@dataclass(frozen=True)
class _Case:
    """The routing without the sites that stay closed, and the depots that bar other routes."""

    routing: Routing
    barring: Ints


def solve_by_cases(routing: Routing, search: Search[Plan], run: Run) -> None:
    """Raises OutOfTime."""
    trips = Trips(routing, search, run)
    if not len(routing.jobs):
        trips.offer(routing, [])
        search.finish()
        return
    waiting = [_Case(routing, routing.barring)]

    def other_cases() -> float:
        """The cases before hold no better solution, or were split into those that wait."""
        return -math.inf if waiting else math.inf

    while waiting and not search.finished:
        case = waiting.pop()
        rings: Search[list[Ints]] = Search(search.integral)
        closure = TurningClosure(case.routing, case.barring, rings, run)
        rings.relay_to(search, partial(trips.accept, case.routing), others=other_cases)
        closure.start()
        closure.solve()
        if rings.bound > min(search.cutoff, closure.ceiling):
            continue
        if not rings.finished:
            return
        if closure.legs.is_relaxed:
            run.give_up(TOO_MANY_PLACES)
        site = trips.site_in_the_way(case, rings.best)
        if site is None:
            return
        waiting += _cases_of(site, case)
    search.finish()


def _cases_of(site: int, case: _Case) -> list[_Case]:
    routing = case.routing
    others = tuple(vehicle for vehicle in routing.vehicles if vehicle.start != site)
    closed = replace(routing, vehicles=others, most_used=min(routing.most_used, len(others)))
    return [_Case(closed, case.barring), _Case(routing, np.append(case.barring, site))]


@dataclass(frozen=True)
class Trips:
    """Makes plans from the rings of a `part`: the routing, perhaps without some of its sites."""

    routing: Routing
    search: Search[Plan]
    run: Run

    def accept(self, part: Routing, rings: list[Ints], cost: float) -> None:
        self.offer(part, rings)

    def offer(self, part: Routing, rings: list[Ints]) -> None:
        """Offer the best trips in these orders that pass no depot that they may not, if any do."""
        routing = self.routing
        orders = self._orders(part, rings)
        vehicles = list(range(len(routing.vehicles)))
        barring = routing.barring
        if routing.depot_rule == DepotRule.located:
            orders = self._with_sites_serving_themselves(orders)
            if len(orders) > routing.most_used:
                return
            vehicles = sorted(orders)
            barring = routing.depots[vehicles]
        tracer = Tracer(routing, barring)
        plan = []
        for vehicle in vehicles:
            trip = tracer.trip(vehicle, orders.get(vehicle, barring[:0]), self.run.last_chance)
            if trip is None:
                return
            plan.append(trip)
        fees = float(routing.fees[vehicles].sum())
        self.search.offer(plan, fees + sum(trip.cost for trip in plan))

    def site_in_the_way(self, case: _Case, rings: list[Ints]) -> int | None:
        """Return an open site that another's trip passes, if only the case's own sites bar it."""
        orders = self._orders(case.routing, rings)
        opened = self.routing.depots[list(orders)]
        tracer = Tracer(self.routing, case.barring)
        for vehicle, jobs in orders.items():
            if trip := tracer.trip(vehicle, jobs, self.run.last_chance):
                passed = np.intersect1d(trip.nodes[trip.nodes != trip.nodes[0]], opened)
                if len(passed):
                    return int(passed[0])
        return None

    def _orders(self, part: Routing, rings: list[Ints]) -> Orders:
        vehicle_of = positions(part.streets.size, self.routing.depots)[part.depots]
        count = len(part.vehicles)
        return {int(vehicle_of[ring[0]]): ring[1:] - count for ring in rings if len(ring) > 1}

    def _with_sites_serving_themselves(self, orders: Orders) -> Orders:
        """No other route may come to a job at an open site."""
        stops = self.routing.stops
        depots = self.routing.depots
        is_at_site = np.isin(stops, depots[list(orders)])
        moved = {
            vehicle: np.append(np.flatnonzero(stops == depots[vehicle]), jobs[~is_at_site[jobs]])
            for vehicle, jobs in orders.items()
        }
        return {vehicle: jobs for vehicle, jobs in moved.items() if len(jobs)}
