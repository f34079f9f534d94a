"""The steps of a solve of a ring star."""

from ... import solvers
from ...base.run import TOO_MUCH_MEMORY, Ingredient
from ...engines.arcs.ring_star.model import ENTRIES_PER_PAIR
from ...engines.arcs.ring_star.search import (
    COOLING_IN_PLACE_OF_LP,
    MOST_NODES_IN_LP,
    PROJECTED_BELOW,
    RingSearch,
)
from ...published.sundar_rathinam.branch_and_cut import as_published
from .assignments import solve_as_published, solve_with_pricing
from .payments import bounds_by_payments


def solve_ring_star(finder: RingSearch, method: str) -> None:
    """Raises OutOfTime."""
    search = finder.search
    run = finder.run
    if search.finished:
        return
    finder.start()
    if method == "auto" and len(finder.ring) > MOST_NODES_IN_LP:
        finder.improve(search.best, COOLING_IN_PLACE_OF_LP)
        run.give_up(TOO_MUCH_MEMORY)
    run.afford(2 * ENTRIES_PER_PAIR * finder.ring.size)
    if method != "auto" and run.solver == "auto":
        solve_as_published(finder)
        return
    if method != "auto":
        solvers.branch_and_cut(as_published(finder), search, run)
        return
    is_short = finder.ring_share < PROJECTED_BELOW
    bounds = bounds_by_payments(finder) if is_short and run.uses(Ingredient.PROJECTION) else None
    if not (search.finished or run.expired()):
        solve_with_pricing(finder, bounds)
