"""The steps of a solve for several depots on one-way streets."""

from contextlib import suppress
from dataclasses import replace

from .... import _core
from ....base.arrays import Ints
from ....base.run import Run
from ....base.search import Search
from ....routing import NoPlan, Routing
from ....routing.plan import Plan
from ...obstacles.depots import check_one_way, check_turns
from .one_way import OneWayClosure
from .open_sites import Trips, solve_by_cases
from .reach import one_way_reach
from .rings import plan_of, quick_rings


def solve(routing: Routing, search: Search[list[Ints]], run: Run) -> Plan:
    reach = one_way_reach(routing, run)
    check_one_way(routing, reach)
    with suppress(_core.OutOfTime):
        closure = OneWayClosure(routing, search, run)
        closure.start()
        if not len(routing.jobs):
            search.finish()
        closure.solve()
    return plan_of(routing, search.solution or quick_rings(routing, reach.homes), run)


def solve_with_turns(routing: Routing, search: Search[Plan], run: Run) -> Plan | None:
    check_turns(routing, run)
    plain = routing.without_turns
    assert plain
    homes = one_way_reach(replace(plain, all_used=False), run).homes
    with suppress(_core.OutOfTime):
        solve_by_cases(routing, search, run)
    if search.solution is None and search.finished:
        raise NoPlan(
            "each customer can be served alone, but the turns allow no routes for them all"
        )
    if search.solution is None:
        # There was no time for the distances between the stops.
        Trips(routing, search, run).offer(routing, quick_rings(plain, homes))
    return search.solution
