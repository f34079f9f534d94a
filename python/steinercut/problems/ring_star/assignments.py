"""Sundar and Rathinam's model, with a column for assigning a customer to a host."""

from itertools import count

import numpy as np

from ..._arrays import Flags, Ints, Reals, flags
from ..._core import Effort
from ..._tolerances import LP_NOISE
from ...engines.annealing import Cooling
from ...solvers.model import Rows
from ...solvers.session import Formulation
from ...solvers.sifting import sift_and_branch
from .centre import with_centre
from .search import RingSearch

# The lower and the upper bounds of the edges and then of `on_ring`, in any better solution.
Bounds = tuple[Reals, Reals]


def as_published(finder: RingSearch) -> Formulation:
    run, settings = finder.run, finder.settings
    assignments = _Assignments(finder, ~np.eye(len(finder.star), dtype=bool))
    model = assignments.rings.model
    separator = assignments.rings.separator(np.ones(model.column_count, dtype=bool), run, None)
    rounds = count(1)

    def separate(point: Reals, effort: Effort) -> Rows:
        at_root = effort != Effort.integer and run.root is None
        if at_root and next(rounds) % settings.published_rounding_period == 0:
            assignments.follow(point, settings.published_rounding)
        return separator(point, effort)

    return Formulation(
        model,
        assignments.accept,
        separate,
        stall_rounds=20,
        least_progress=0,
        solver_cuts=False,
        branch_early=True,
    )


def solve_with_pricing(finder: RingSearch, bounds: Bounds | None) -> None:
    run, settings = finder.run, finder.settings
    assignments = _Assignments(finder, _useful_arcs(finder, bounds))
    rings = assignments.rings
    if bounds:
        lower, upper = bounds
        rings.model.lower[: len(lower)], rings.model.upper[: len(upper)] = lower, upper
    formulation = Formulation(
        rings.model,
        assignments.accept,
        round_off=lambda point: assignments.follow(point, settings.rounding),
        quick_start=True,
    )
    if finder.ring_share < settings.stabilised_below:
        formulation = with_centre(formulation, rings, assignments.point_of, finder)
    sift_and_branch(
        formulation,
        lambda kept: rings.separator(kept, run, finder.star_costs),
        assignments.first_columns(),
        finder.search,
        run,
    )


def _useful_arcs(finder: RingSearch, bounds: Bounds | None) -> Flags:
    """No host is needed that costs as much as one that is surely there."""
    star, depots, size = finder.star, finder.depot_count, len(finder.star)
    sure, possible = np.arange(size) < depots, np.ones(size, dtype=bool)
    if bounds:
        sure[depots:], possible[depots:] = (side[depots - size :] > 0 for side in bounds)
    to_sure = np.where(sure, star, np.inf)
    useful: Flags = ~np.eye(size, dtype=bool) & possible
    useful &= star < to_sure.min(axis=1, keepdims=True)
    useful[np.arange(size), to_sure.argmin(axis=1)] = ~sure
    return useful


class _Assignments:
    def __init__(self, finder: RingSearch, allowed: Flags) -> None:
        """`allowed` marks the hosts of each node; the depots' rows are cleared."""
        self._finder, depots = finder, finder.depot_count
        allowed[:depots] = False
        customers, hosts = self._arcs = np.nonzero(allowed)
        self.rings = rings = finder.new_model((customers, hosts))
        model, rows = rings.model, np.arange(len(rings.customers))
        model.cost[rings.assigned] = finder.star[allowed]
        model.equal(len(rows), 1, (rows, rings.on_ring, 1), (customers - depots, rings.assigned, 1))

    def accept(self, point: Reals) -> None:
        self._finder.offer(self.rings.rings_at(point))

    def point_of(self, rings: list[Ints]) -> Reals:
        (customers, hosts), star = self._arcs, self._finder.star
        present = flags(len(star), np.concatenate(rings))
        host_of = np.where(present, star, np.inf).argmin(axis=1)
        point = self.rings.point_of(rings)
        point[self.rings.assigned] = ~present[customers] & (host_of[customers] == hosts)
        return point

    def first_columns(self) -> Flags:
        (customers, hosts), finder = self._arcs, self._finder
        rank = np.argsort(np.argsort(finder.star, axis=1), axis=1)
        is_near = rank[customers, hosts] <= finder.settings.first_hosts
        first = self.rings.first_columns(finder.search.best, finder.run)
        first[self.rings.assigned] = is_near | (hosts < finder.depot_count)
        return first

    def follow(self, point: Reals, cooling: Cooling) -> None:
        """Section 6.1: in random order, each customer takes the LP's favourite host left."""
        rings, finder = self.rings, self._finder
        liking = np.zeros_like(finder.star)
        liking[self._arcs] = point[rings.assigned]
        liking[rings.customers, rings.customers] = point[rings.on_ring] + LP_NOISE
        is_host = np.ones(rings.size, dtype=bool)
        for customer in finder.random.sample(rings.customers.tolist(), len(rings.customers)):
            is_host[customer] = np.argmax(liking[customer] * is_host) == customer
        members = rings.customers[is_host[rings.customers]]
        finder.improve(rings.rings_near(point, members, finder.ring), cooling)
