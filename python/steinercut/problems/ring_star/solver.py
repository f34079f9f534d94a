"""Sundar and Rathinam's branch-and-cut, as published or with priced columns."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from ... import _core, solvers
from ..._arrays import Flags, Ints, Reals, flags
from ..._core import Effort
from ..._run import TOO_MUCH_MEMORY, Ingredient, Run
from ..._search import Search
from ..._tolerances import LP_NOISE
from ...engines.annealing import Cooling
from ...engines.rings.model import ENTRIES_PER_PAIR, RingModel, ring_length
from ...solvers.model import Rows
from ...solvers.session import Centre, Formulation
from ...solvers.sifting import sift, sift_and_branch
from .payments import PaymentRows


@dataclass(frozen=True)
class RingStarSettings:
    first_hosts: int = 8
    # The fewer customers the rings hold, the more hosts each has to weigh and the slower the LP.
    # Below these shares in the start solution, cuts are stabilised and assignments projected out.
    stabilised_below: float = 0.55
    projected_below: float = 0.25
    start: Cooling = Cooling(15, heat=3)
    polish: Cooling = Cooling(30, heat=1)
    rounding: Cooling = Cooling(15, heat=0.2)
    # The LP's rows grow with the square of the nodes.
    most_nodes_in_lp: int = 1500
    in_place_of_lp: Cooling = Cooling(1000, heat=1)
    # Rounding keeps the customers whose LP value is above a random number in this range.
    likely_above: tuple[float, float] = (0.3, 0.7)
    # The published method rounds off at the root, once in so many rounds.
    published_rounding: Cooling = Cooling(3, heat=0.2)
    published_rounding_period: int = 3


@dataclass(frozen=True)
class CentreSettings:
    """The centre mixes the best rings with rings through these shares of the customers."""

    shares: tuple[float, ...] = 3 * (1, 1 / 2, 1 / 4, 1 / 8)
    weight_of_best: float = 0.9
    step: float = 0.2
    drift: float = 0.04
    oldest_slack: int = 2


class RingStarSolver:
    """The depots come first. Each customer off the rings goes to its cheapest host."""

    def __init__(
        self, ring: Reals, star: Reals, depot_count: int, search: Search[list[Ints]], run: Run
    ) -> None:
        self._ring, self._star, self._depot_count = ring, star, depot_count
        self.search, self._run = search, run
        self._ring_costs = _core.Distances(len(ring), ring.ravel())
        self._star_costs = _core.Distances(len(ring), star.ravel())
        self._settings = run.settings(RingStarSettings)
        self._random = random.Random(run.seed)
        self._offer([np.array([depot]) for depot in range(depot_count)])

    def solve(self, as_published: bool) -> None:
        empty = self.search.best
        if self.search.finished:
            return
        # Short and long rings are far apart for a local search, so it starts from both.
        everyone = np.arange(self._depot_count, len(self._ring))
        for start in (empty, [np.append(0, everyone), *empty[1:]]):
            self._improve(start, self._settings.start)
        self._improve(self.search.best, self._settings.polish)
        search, run = self.search, self._run
        if not as_published and len(self._ring) > self._settings.most_nodes_in_lp:
            self._improve(search.best, self._settings.in_place_of_lp)
            run.give_up(TOO_MUCH_MEMORY)
        run.afford(2 * ENTRIES_PER_PAIR * self._ring.size)
        if as_published:
            solvers.branch_and_cut(self.published(), search, run)
            return
        projected = (
            run.uses(Ingredient.PROJECTION) and self._ring_share() < self._settings.projected_below
        )
        bounds = self._without_arcs() if projected else None
        if not (search.finished or run.expired()):
            formulation = self._with_arcs(bounds, all_arcs=False)
            rings, first = self._rings, self._first_columns()
            sift_and_branch(
                formulation,
                lambda kept: rings.separator(kept, run, self._star_costs),
                first,
                search,
                run,
            )

    def _new_model(self, arcs: tuple[Ints, Ints] | None) -> RingModel:
        rings = self._rings = RingModel(self._ring, self._depot_count, arcs=arcs)
        rings.limit_rings()
        rings.model.cost[rings.edges] = rings.lengths
        return rings

    def _without_arcs(self) -> tuple[Reals, Reals]:
        """Bound the edges and ring nodes on a small LP, in which a customer has just a payment.

        Its rows have real coefficients, which a solver meets only within a tolerance. So it serves
        for bounds, which are checked here, and the model with arcs settles what is left.
        """
        rings, run = self._new_model(None), self._run
        # No better solution makes a payment as large as the best one's whole cost.
        star = np.minimum(self._star, self.search.cost)
        at_depot = star[self._depot_count :, : self._depot_count].min(axis=1)
        unit = 2.0 ** math.frexp(float(at_depot.mean()) / 8 or 1)[1]
        columns = rings.model.add_columns(len(at_depot), unit, upper=at_depot / unit, integer=False)
        costs = _core.Distances(rings.size, star.ravel() / unit)

        def round_off(point: Reals) -> None:
            likely = point[rings.on_ring] > self._random.uniform(*self._settings.likely_above)
            self._improve(
                rings.rings_near(point, rings.customers[likely], self._ring),
                self._settings.rounding,
            )

        formulation = Formulation(
            rings.model, lambda point: None, round_off=round_off, quick_start=True
        )
        lp = sift(
            self._stabilised(formulation, rings.point_of),
            lambda kept: rings.separator(kept, run, costs, columns),
            lambda rows: PaymentRows(rows, rings.model.column_count, rings, columns),
            rings.first_columns(self.search.best, run),
            self.search,
            run,
        )
        shared = np.append(rings.edges, rings.on_ring)
        return lp.lower[shared], lp.upper[shared]

    def _stabilised(
        self, formulation: Formulation, point_of: Callable[[list[Ints]], Reals]
    ) -> Formulation:
        """Give the formulation a centre, which mixes the best rings with random ones.

        Cuts sought near a point that uses every node follow the geometry, so the LP cannot dodge
        them through nodes that it has not used yet.
        """
        rings, points, settings = self._rings, [], self._run.settings(CentreSettings)
        customers, no_hint = rings.customers.tolist(), np.zeros(rings.model.column_count)
        for share in settings.shares:
            members = np.array(self._random.sample(customers, math.ceil(share * len(customers))))
            points.append(point_of(rings.rings_near(no_hint, members, self._ring)))
        weight = settings.weight_of_best
        mix = (1 - weight) * np.mean(points, axis=0) + weight * point_of(self.search.best)
        centre = Centre(mix, settings.step, settings.drift)
        return replace(formulation, centre=centre, oldest_slack=settings.oldest_slack)

    def _with_arcs(self, bounds: tuple[Reals, Reals] | None, all_arcs: bool = True) -> Formulation:
        star, depots = self._star, self._depot_count
        allowed = ~np.eye(len(star), dtype=bool)
        if not all_arcs:
            sure, possible = np.arange(len(star)) < depots, np.ones(len(star), dtype=bool)
            if bounds:
                sure[depots:], possible[depots:] = (
                    side[depots - len(star) :] > 0 for side in bounds
                )
            # No host is needed that costs as much as one that is surely there.
            to_sure = np.where(sure, star, np.inf)
            allowed &= possible & (star < to_sure.min(axis=1, keepdims=True))
            allowed[np.arange(len(star)), to_sure.argmin(axis=1)] = ~sure
        allowed[:depots] = False
        customers, hosts = self._arcs = np.nonzero(allowed)
        rings = self._new_model((customers, hosts))
        model, rows = rings.model, np.arange(len(rings.customers))
        model.cost[rings.assigned] = star[allowed]
        model.equal(len(rows), 1, (rows, rings.on_ring, 1), (customers - depots, rings.assigned, 1))
        if bounds:
            model.lower[: len(bounds[0])], model.upper[: len(bounds[1])] = bounds
        formulation = Formulation(
            model,
            lambda point: self._offer(rings.rings_at(point)),
            round_off=lambda point: self._follow(point, self._settings.rounding),
            quick_start=True,
        )
        if not all_arcs and self._ring_share() < self._settings.stabilised_below:
            return self._stabilised(formulation, self._point_with_arcs)
        return formulation

    def _ring_share(self) -> float:
        return sum(len(ring) - 1 for ring in self.search.best) / len(self._ring)

    def _point_with_arcs(self, rings: list[Ints]) -> Reals:
        customers, hosts = self._arcs
        present = flags(len(self._star), np.concatenate(rings))
        host_of = np.where(present, self._star, np.inf).argmin(axis=1)
        point = self._rings.point_of(rings)
        point[self._rings.assigned] = ~present[customers] & (host_of[customers] == hosts)
        return point

    def _first_columns(self) -> Flags:
        customers, hosts = self._arcs
        rank = np.argsort(np.argsort(self._star, axis=1), axis=1)
        first = self._rings.first_columns(self.search.best, self._run)
        first[self._rings.assigned] = (rank[customers, hosts] <= self._settings.first_hosts) | (
            hosts < self._depot_count
        )
        return first

    def published(self) -> Formulation:
        formulation = self._with_arcs(None)
        everything = np.ones(formulation.model.column_count, dtype=bool)
        separator = self._rings.separator(everything, self._run, None)
        rounds = count(1)

        def separate(point: Reals, effort: Effort) -> Rows:
            at_root = effort != Effort.integer and self._run.root is None
            if at_root and next(rounds) % self._settings.published_rounding_period == 0:
                self._follow(point, self._settings.published_rounding)
            return separator(point, effort)

        return Formulation(
            formulation.model, formulation.accept, separate,
            stall_rounds=20, least_progress=0, solver_cuts=False, branch_early=True,
        )  # fmt: skip

    def _follow(self, point: Reals, cooling: Cooling) -> None:
        """Section 6.1: in random order, each customer takes the LP's favourite host left."""
        rings = self._rings
        liking = np.zeros_like(self._star)
        liking[self._arcs] = point[rings.assigned]
        liking[rings.customers, rings.customers] = point[rings.on_ring] + LP_NOISE
        is_host = np.ones(rings.size, dtype=bool)
        for customer in self._random.sample(rings.customers.tolist(), len(rings.customers)):
            is_host[customer] = np.argmax(liking[customer] * is_host) == customer
        members = rings.customers[is_host[rings.customers]]
        self._improve(rings.rings_near(point, members, self._ring), cooling)

    def _improve(self, rings: list[Ints], cooling: Cooling) -> None:
        if self._run.expired() or not self._run.uses(Ingredient.LOCAL_SEARCH):
            return
        size = len(self._ring)
        plan = cooling.plan(size, self.search.cost / size, self._random.getrandbits(31))
        with self._run.timed("local search"):
            self._offer(
                _core.improve_ring_star(
                    self._ring_costs, self._star_costs, rings, plan, self._run.deadline
                )
            )

    def _offer(self, rings: list[Ints]) -> None:
        assigning = self._star[self._depot_count :, np.concatenate(rings)].min(axis=1).sum()
        self.search.offer(rings, float(assigning) + sum(ring_length(r, self._ring) for r in rings))
