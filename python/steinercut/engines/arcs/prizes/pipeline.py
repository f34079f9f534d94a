"""The steps of a solve for one vehicle that chooses its jobs by their prizes."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .... import _core
from ....base.arrays import Ints
from ....base.run import Run
from ....base.search import Search
from ....routing import Routing
from ....routing.plan import Plan, Tracer, Trip
from ..places import TOO_MANY_PLACES
from .proof import PrizeCircuit
from .quick_route import offer_quick_route
from .turning import TurningCircuit

# A route that is too long loses the share of its stops that is over the budget, and this much more.
DROPPED_SHARE = 0.02
_NO_JOBS = np.zeros(0, dtype=int)


def solve(
    routing: Routing,
    search: Search[Ints],
    run: Run,
    published: Callable[[Routing, PrizeCircuit], None] | None = None,
) -> Plan | None:
    """A `published` method takes over from the local search, in place of our proof."""
    search.offer(_NO_JOBS, 0)
    routing = _without_idle_jobs(routing, search)
    with suppress(_core.OutOfTime):
        try:
            circuit = PrizeCircuit(routing, search, run)
        except _core.OutOfTime:
            offer_quick_route(routing, search)
            raise
        circuit.start()
        if not published:
            circuit.label()
            circuit.solve()
        elif not search.finished:
            published(routing, circuit)
    trip = Tracer(routing).trip(0, search.best, run.last_chance)
    assert trip
    return [trip]


def solve_with_turns(routing: Routing, search: Search[Trip], run: Run) -> Plan:
    vehicle = routing.vehicle
    tracer = Tracer(routing)
    search.offer(Trip(routing.depots, _NO_JOBS, 0, _NO_JOBS), 0)
    routing = _without_idle_jobs(routing, search)
    prize = routing.jobs.prize

    def accept(jobs: Ints, value: float) -> None:
        assert prize is not None
        # An order from relaxed legs may break the budget in truth.
        while len(jobs):
            trip = tracer.trip(0, jobs, run.last_chance)
            if trip and trip.cost <= vehicle.budget:
                search.offer(trip, vehicle.travel_weight * trip.cost - float(prize[jobs].sum()))
                return
            share = vehicle.budget / trip.cost if trip else 0.5
            jobs = jobs[: int(len(jobs) * (share - DROPPED_SHARE * share))]

    if search.finished:
        return [search.best]
    orders: Search[Ints] = Search(search.integral, search.bound)
    orders.offer(_NO_JOBS, 0)
    orders.relay_to(search, accept)
    with suppress(_core.OutOfTime):
        circuit = TurningCircuit(routing, orders, run)
        circuit.start()
        circuit.label()
        circuit.solve()
        if orders.finished and not search.finished and circuit.legs.is_relaxed:
            run.give_up(TOO_MANY_PLACES)
    return [search.best]


def _without_idle_jobs(routing: Routing, search: Search[Ints] | Search[Trip]) -> Routing:
    """Take the prize from each job that is out of reach or does not fit, even alone.

    The prizes that are left bound the search.
    """
    jobs = routing.jobs
    vehicle = routing.vehicle
    assert jobs.prize is not None
    there, back = routing.streets.there_and_back(routing.depots)
    round_trip = jobs.nodes.least((there + back)[jobs.nodes.items])
    possible = (round_trip <= vehicle.budget) & (round_trip < math.inf)
    if jobs.load is not None:
        possible &= jobs.load <= vehicle.capacity
    if vehicle.travel_weight:
        possible &= vehicle.travel_weight * round_trip <= jobs.prize[possible].sum()
    search.raise_bound(-jobs.prize[possible].sum())
    return replace(routing, jobs=replace(jobs, prize=np.where(possible, jobs.prize, 0)))
