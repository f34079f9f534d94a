"""One search for each pair of ends that the route may have."""

import math
from collections import deque
from dataclasses import dataclass

from ...base.run import Run
from ...base.search import Search
from ...routing import Routing
from ...routing.plan import Plan
from ...routing.roots import possible_roots, without_implied_jobs
from ...routing.search import OrderSearch
from ..obstacles.groups import conflict, cut_off
from .pipeline import solve_groups


@dataclass(frozen=True)
class _Ends:
    """Where a walk may start and end, and the least that it then costs. None is anywhere."""

    start: int | None
    end: int | None
    bound: float = 0


def solve(routing: Routing, best: Search[OrderSearch], run: Run) -> Plan | None:
    routing = routing.on_arcs()
    # A search holds a copy of the streets, so only the best one and the present one are kept.
    waiting = deque(_possible_ends(routing))
    least_open_bound = math.inf
    first_possible = None

    def other_bound() -> float:
        return min(least_open_bound, waiting[0].bound if waiting else math.inf)

    while waiting and waiting[0].bound <= best.cutoff:
        ends = waiting.popleft()
        fixed = without_implied_jobs(routing.between(ends.start, ends.end))
        search = OrderSearch(fixed, best.integral, run)
        if search.is_possible:
            first_possible = first_possible or search
            search.take_bound(ends.bound)
            _solve_between(search, best, other_bound())
            least_open_bound = min(least_open_bound, search.bound)
        if run.expired() and (first_possible or run.last_chance.expired()):
            break
    if not first_possible and not waiting:
        raise cut_off(search)
    best.raise_bound(other_bound())
    if first_possible and best.finished and best.solution is None:
        raise conflict(first_possible)
    with run.timed("routes"):
        return None if best.solution is None else [best.solution.best_trip()]


def _possible_ends(routing: Routing) -> list[_Ends]:
    if not routing.vehicle.returns:
        return [_Ends(routing.vehicle.start, routing.vehicle.end)]
    return [_Ends(root, root, bound) for root, bound in possible_roots(routing).items()]


def _solve_between(search: OrderSearch, best: Search[OrderSearch], other_bound: float) -> None:
    """Walks with other ends cost at least `other_bound`."""
    search.relay_to(
        best, lambda visits, cost: best.offer(search, cost), 0, lambda: other_bound, previews=True
    )
    search.offer_first_order()
    plain = search.routing.without_turns
    # Turns only add costs, so the routing without them gives a bound, and orders worth trying.
    relaxed = OrderSearch(plain, search.integral, search.run) if plain and search.is_open else None
    solve_groups(search, relaxed)
