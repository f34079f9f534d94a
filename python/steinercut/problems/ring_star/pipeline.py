"""The steps of a solve of a ring star."""

from ... import solvers
from ..._run import TOO_MUCH_MEMORY, Ingredient
from ...engines.rings.model import ENTRIES_PER_PAIR
from .assignments import as_published, solve_with_pricing
from .payments import bounds_by_payments
from .search import RingSearch


def solve_ring_star(finder: RingSearch, method: str) -> None:
    """Raises OutOfTime."""
    search, run, settings = finder.search, finder.run, finder.settings
    if search.finished:
        return
    finder.start()
    if method == "auto" and len(finder.ring) > settings.most_nodes_in_lp:
        finder.improve(search.best, settings.in_place_of_lp)
        run.give_up(TOO_MUCH_MEMORY)
    run.afford(2 * ENTRIES_PER_PAIR * finder.ring.size)
    if method != "auto":
        solvers.branch_and_cut(as_published(finder), search, run)
        return
    is_short = finder.ring_share < settings.projected_below
    bounds = bounds_by_payments(finder) if is_short and run.uses(Ingredient.PROJECTION) else None
    if not (search.finished or run.expired()):
        solve_with_pricing(finder, bounds)
