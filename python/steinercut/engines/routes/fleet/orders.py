"""The trips for orders of jobs that come from elsewhere."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....base.errors import CheckError
from ....base.lists import Lists
from ....base.run import Run
from ....routing import Routing, Vehicle, Windows
from ....routing.plan import Plan
from ...obstacles.fleet import Prospects
from .stations import Stations


def plan_for(routing: Routing, orders: Sequence[tuple[int | None, Sequence[int]]]) -> Plan:
    """A route whose kind is not given gets the cheapest that is left.

    An order that breaks a rule still gets its shortest walk, so that a check can name the rule.
    """
    routing = routing.on_arcs() if len(routing.jobs.edges.items) else routing
    stations = Stations(Prospects(routing), Run())
    used = Counter[int]()
    plan = []
    for number, (given, jobs) in enumerate(orders, 1):
        spare = [kind for kind, own in enumerate(routing.vehicles) if used[kind] < own.count]
        kinds = [given] if given is not None else spare or [0]
        cost, kind = min((stations.fleet.cost(kind, jobs), kind) for kind in kinds)
        own = stations if cost < math.inf else Stations(Prospects(_without_rules(routing)), Run())
        if own.fleet.cost(kind, jobs) == math.inf:
            raise CheckError(f"route {number} has jobs between which there is no way")
        plan.append(own.trip((kind, tuple(jobs))))
        used[kind] += 1
    return plan


def _without_rules(routing: Routing) -> Routing:
    count = len(routing.jobs)
    nothing = np.zeros(count)
    jobs = replace(
        routing.jobs,
        windows=Windows(nothing, np.full(count, np.inf), nothing, Lists.singles(np.arange(count))),
        delivery=np.zeros((count, 0)),
        pickup=np.zeros((count, 0)),
        skills=[frozenset()] * count,
        pairs=None,
    )
    return replace(
        routing, jobs=jobs, vehicles=tuple(Vehicle(v.start, v.end) for v in routing.vehicles)
    )
