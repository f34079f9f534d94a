"""Sundar and Rathinam's branch-and-cut, as published or with priced columns."""

import random
from itertools import count

import numpy as np

from ... import _core, solvers
from ..._arrays import Flags, Ints, Reals
from ..._core import Effort
from ..._run import Run
from ..._search import Search
from ...solvers.model import Rows
from ...solvers.session import Formulation
from ...solvers.sifting import sift_and_branch
from ..rings.model import RingModel, ring_length

FIRST_HOSTS = 8


class RingStarSolver:
    """The depots come first. Each customer off the rings goes to its cheapest host."""

    def __init__(
        self, ring: Reals, star: Reals, depot_count: int, search: Search[list[Ints]], run: Run
    ) -> None:
        self._ring, self._star, self._depot_count = ring, star, depot_count
        self._search, self._run = search, run
        self._matrices = [_core.Distances(len(ring), matrix.ravel()) for matrix in (ring, star)]
        self._random = random.Random(run.seed)

    def solve(self, as_published: bool) -> None:
        empty = [np.array([depot]) for depot in range(self._depot_count)]
        self._offer(empty)
        if self._search.finished:
            return
        self._improve(empty, steps_per_node=10, heat=1)
        self._improve(self._search.best, steps_per_node=40, heat=0.5)
        if self._run.expired():
            return
        self._build(all_arcs=as_published)
        rings, run = self._rings, self._run
        formulation = Formulation(
            rings.model, lambda point: self._offer(rings.rings_at(point)), round_off=self._follow
        )
        if as_published:
            solvers.branch_and_cut(self._published(formulation), self._search, run)
        else:
            first = self._first_columns()
            sift_and_branch(
                formulation, lambda kept: rings.separator(kept, run), first, self._search, run
            )

    def _build(self, all_arcs: bool) -> None:
        star, depots = self._star, self._depot_count
        allowed = ~np.eye(len(star), dtype=bool)
        if not all_arcs:
            # A depot is always there, so no host that costs as much as the cheapest one is needed.
            allowed &= star < star[:, :depots].min(axis=1, keepdims=True)
            allowed[np.arange(len(star)), star[:, :depots].argmin(axis=1)] = True
        allowed[:depots] = False
        customers, hosts = self._arcs = np.nonzero(allowed)
        self._rings = rings = RingModel(self._ring, depots, optional=True, arcs=(customers, hosts))
        rings.count_rings(most=1)
        model = rings.model
        model.cost[rings.edges], model.cost[rings.assigned] = rings.lengths, star[allowed]
        rows = np.arange(len(rings.customers))
        model.equal(len(rows), 1, (rows, rings.on_ring, 1), (customers - depots, rings.assigned, 1))

    def _first_columns(self) -> Flags:
        customers, hosts = self._arcs
        rank = np.argsort(np.argsort(self._star, axis=1), axis=1)
        first = self._rings.first_columns(self._search.best)
        first[self._rings.assigned] = (rank[customers, hosts] <= FIRST_HOSTS) | (
            hosts < self._depot_count
        )
        return first

    def _published(self, formulation: Formulation) -> Formulation:
        everything = np.ones(formulation.model.column_count, dtype=bool)
        separator = self._rings.separator(everything, self._run, as_published=True)
        rounds = count(1)

        def separate(point: Reals, effort: Effort) -> Rows:
            if effort != Effort.integer and self._run.root is None and next(rounds) % 3 == 0:
                self._follow(point, steps_per_node=3)
            return separator(point, effort)

        return Formulation(
            formulation.model, formulation.accept, separate,
            stall_rounds=20, least_progress=0, solver_cuts=False,
        )  # fmt: skip

    def _follow(self, point: Reals, steps_per_node: int = 15) -> None:
        """Section 6.1: in random order, each customer takes the host left that the LP likes best."""
        rings = self._rings
        liking = np.zeros_like(self._star)
        liking[self._arcs] = point[rings.assigned]
        liking[rings.customers, rings.customers] = point[rings.on_ring] + 1e-6
        is_host = np.ones(rings.size, dtype=bool)
        for customer in self._random.sample(rings.customers.tolist(), len(rings.customers)):
            is_host[customer] = np.argmax(liking[customer] * is_host) == customer
        members = rings.customers[is_host[rings.customers]]
        self._improve(rings.rings_near(point, members, self._ring), steps_per_node, heat=0.2)

    def _improve(self, rings: list[Ints], steps_per_node: int, heat: float) -> None:
        size = len(self._ring)
        plan = _core.Annealing(
            steps_per_node * size, heat * self._search.cost / size, self._random.getrandbits(31)
        )
        with self._run.timed("local search"):
            self._offer(_core.improve_ring_star(*self._matrices, rings, plan, self._run.deadline))

    def _offer(self, rings: list[Ints]) -> None:
        assigning = self._star[self._depot_count :, np.concatenate(rings)].min(axis=1).sum()
        self._search.offer(rings, float(assigning) + sum(ring_length(r, self._ring) for r in rings))
