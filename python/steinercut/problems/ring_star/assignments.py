"""Sundar and Rathinam's model, with only the useful assignments and those priced in as needed."""

import numpy as np

from ..._core import Effort
from ...base.arrays import Flags, Reals
from ...engines.arcs.ring_star.search import (
    ROUNDING_COOLING,
    STABILISED_BELOW,
    RingSearch,
)
from ...published.sundar_rathinam.model import Assignments
from ...solvers.model import Rows
from ...solvers.root import Separator
from ...solvers.session import Formulation
from ...solvers.sifting import sift_and_branch
from .centre import with_centre

# The first LP lets each customer choose among so many of its nearest hosts.
FIRST_HOSTS = 8
DENSE_EDGES_PER_DEPOT = 6
FEW_CUTS = 20
# The lower and the upper bounds of the edges and then of `on_ring`, in any better solution.
Bounds = tuple[Reals, Reals]


def solve_with_pricing(finder: RingSearch, bounds: Bounds | None) -> None:
    run = finder.run
    assignments = Assignments(finder, _useful_arcs(finder, bounds))
    rings = assignments.rings
    if bounds:
        lower, upper = bounds
        rings.model.lower[: len(lower)] = lower
        rings.model.upper[: len(upper)] = upper
    formulation = Formulation(
        rings.model,
        assignments.accept,
        round_off=lambda point: assignments.follow(point, ROUNDING_COOLING),
        quick_start=True,
    )
    if finder.ring_share < STABILISED_BELOW:
        formulation = with_centre(formulation, rings, assignments.point_of, finder)
    sift_and_branch(
        formulation,
        lambda kept: rings.separator(kept, run, finder.star_costs),
        _first_columns(assignments, finder),
        finder.search,
        run,
    )


def solve_as_published(finder: RingSearch) -> None:
    """The paper's model and cuts, but with our root, which prices columns and steadies its cuts."""
    assignments = Assignments(finder, ~np.eye(len(finder.star), dtype=bool))
    rings = assignments.rings
    formulation = Formulation(
        rings.model,
        assignments.accept,
        round_off=lambda point: assignments.follow(point, ROUNDING_COOLING),
    )

    at_depots = rings.edges[rings.tails < rings.depot_count]

    def separator_on(kept: Flags) -> Separator:
        separate = rings.separator(kept, finder.run, None)

        def as_far_as_pays(point: Reals, effort: Effort) -> Rows:
            """The search for paths is far too slow at the dense points near the centre."""
            if effort != Effort.exact:
                return separate(point, effort)
            rows = separate(point, Effort.heuristic)
            is_dense = (
                np.count_nonzero(point[at_depots]) > DENSE_EDGES_PER_DEPOT * rings.depot_count
            )
            return rows if len(rows) >= FEW_CUTS or is_dense else separate(point, effort)

        return as_far_as_pays

    if finder.ring_share < STABILISED_BELOW:
        formulation = with_centre(formulation, rings, assignments.point_of, finder)
    sift_and_branch(
        formulation,
        separator_on,
        _first_columns(assignments, finder),
        finder.search,
        finder.run,
    )


def _useful_arcs(finder: RingSearch, bounds: Bounds | None) -> Flags:
    """No host is needed that costs as much as one that is surely there."""
    star = finder.star
    depots = finder.depot_count
    size = len(finder.star)
    sure = np.arange(size) < depots
    possible = np.ones(size, dtype=bool)
    if bounds:
        sure[depots:], possible[depots:] = (side[depots - size :] > 0 for side in bounds)
    to_sure = np.where(sure, star, np.inf)
    useful: Flags = ~np.eye(size, dtype=bool) & possible
    useful &= star < to_sure.min(axis=1, keepdims=True)
    useful[np.arange(size), to_sure.argmin(axis=1)] = ~sure
    return useful


def _first_columns(assignments: Assignments, finder: RingSearch) -> Flags:
    customers, hosts = assignments.arcs
    rank = np.argsort(np.argsort(finder.star, axis=1), axis=1)
    is_near = rank[customers, hosts] <= FIRST_HOSTS
    first = assignments.rings.first_columns(finder.search.best, finder.run)
    first[assignments.rings.assigned] = is_near | (hosts < finder.depot_count)
    return first
