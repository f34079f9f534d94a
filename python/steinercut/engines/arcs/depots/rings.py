"""Rings as `Closure` numbers them: quick ones that need no distances, and their way to a plan."""

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Ints
from ....base.lists import Lists
from ....base.run import Run
from ....routing import Routing
from ....routing.plan import Plan, Tracer, Trip


def nearest_homes(routing: Routing) -> Ints:
    """Return for each job a vehicle that can do it, in a feasible routing on two-way streets."""
    streets = routing.streets
    opened = np.arange(len(routing.depots))
    if routing.depot_rule == DepotRule.located:
        # The cheapest site of each part of the network.
        by_fee = np.argsort(routing.fees, kind="stable")
        opened = by_fee[np.unique(streets.part[routing.depots[by_fee]], return_index=True)[1]]
    # The way to the nearest depot passes no other.
    nearest = _core.nearest_source(streets.graph, streets.cost, routing.depots[opened])
    homes: Ints = opened[nearest[routing.stops]]
    return homes


def quick_rings(routing: Routing, homes: Ints) -> list[Ints]:
    """Return rings in which each job belongs to the vehicle that `homes` names.

    One walk always goes on to the nearest job, and each ring keeps its order.
    """
    streets = routing.streets
    count = len(routing.depots)
    rank = np.zeros(len(homes), dtype=int)
    part = streets.part[routing.stops]
    for jobs in Lists.gathered(part, np.arange(len(part)), part.max(initial=-1) + 1):
        if len(jobs):
            start = int(routing.depots[homes[jobs[0]]])
            stops = routing.stops[jobs]
            order = _core.nearest_first(
                streets.graph, streets.cost, streets.way, start, stops, np.zeros_like(stops)
            )
            rank[jobs[order]] = np.arange(len(order))
    jobs = np.argsort(rank, kind="stable")
    return list(
        Lists.singles(np.arange(count)).merged(Lists.gathered(homes[jobs], count + jobs, count))
    )


def plan_of(routing: Routing, rings: list[Ints], run: Run) -> Plan:
    """Return a trip for each depot, or for each open site. The streets have no turns."""
    count = len(routing.depots)
    is_located = routing.depot_rule == DepotRule.located
    with run.timed("routes"):
        tracer = Tracer(routing)
        used = [ring for ring in rings if len(ring) > 1 or not is_located]
        trips = [tracer.trip(int(ring[0]), ring[1:] - count, run.last_chance) for ring in used]
        assert all(trips)
        plan = list(filter(None, trips))
        return _merged(plan) if is_located else plan


def _merged(plan: Plan) -> Plan:
    """A route that passes another open site takes over its route, and that site closes."""
    by_site = {int(trip.nodes[0]): trip for trip in plan}
    for site in list(by_site):
        while site in by_site:
            trip = by_site[site]
            nodes = trip.nodes
            passed = np.flatnonzero(np.isin(nodes, list(by_site)) & (nodes != site))
            if not len(passed):
                break
            other = by_site.pop(int(nodes[passed[0]]))
            by_site[site] = Trip(
                nodes=np.insert(nodes, passed[0], other.nodes[:-1]),
                edges=np.insert(trip.edges, passed[0], other.edges),
                cost=trip.cost + other.cost,
                jobs=np.append(trip.jobs, other.jobs),
            )
    return list(by_site.values())
