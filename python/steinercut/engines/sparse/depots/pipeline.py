"""The steps of a solve for several depots on two-way streets."""

from collections.abc import Callable
from contextlib import suppress

from .... import _core
from ....base.arrays import Ints
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....routing import Routing
from ....routing.depots import reduced
from ....routing.plan import Plan
from ...arcs.depots.rings import nearest_homes, plan_of, quick_rings
from ...arcs.depots.two_way import TwoWayClosure
from ...obstacles.depots import check_two_way
from .aggregate import solve_if_narrow


def solve(
    routing: Routing,
    search: Search[list[Ints]],
    run: Run,
    published: Callable[[Routing, TwoWayClosure, Run], None] | None = None,
) -> Plan:
    """A `published` method works on the summed routes in place of our dynamic program."""
    check_two_way(routing)
    with suppress(_core.OutOfTime):
        with run.timed("reductions"):
            smaller = reduced(routing, run, not published and run.uses(Ingredient.REDUCTIONS))
        closure = TwoWayClosure(smaller, search, run)
        closure.start()
        if len(routing.jobs):
            (published or solve_if_narrow)(smaller, closure, run)
        else:
            search.finish()
        # Left to do are wide networks, and best sums that could not be split into routes.
        closure.solve()
    return plan_of(routing, search.solution or quick_rings(routing, nearest_homes(routing)), run)
