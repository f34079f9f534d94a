"""The steps of a solve for a fleet."""

import math
from contextlib import suppress

import numpy as np

from .... import _core, solvers
from ....base.arrays import Flags
from ....base.errors import InputError
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....routing import NoPlan, Routing
from ....routing.plan import Plan
from ....solvers.session import Formulation
from ...obstacles.fleet import Prospects
from . import partition, two_index
from .bounds import least_costs, nearest_bound, radial_bound
from .improver import LONG_PATIENCE, Improver
from .plans import Plans
from .proof import tree
from .proof.setting import Setting
from .stations import Route, Stations

NO_PROOF = "the search for better routes has ended, and this fleet is too large for a proof"
_FEW_JOBS = 9
# All routes are listed only if they are at most so many, and take at most so much work.
_MOST_LISTED = 20_000
_WORK_FOR_ALL_ROUTES = 4e8
# Beyond this, the arcs for pricing would take too much memory.
_MOST_ARCS = 3_000_000
# A larger fleet gains more from one long search than from short ones in turns with the proof.
_MOST_JOBS_FOR_TURNS = 220
_ROUTES_PER_SAMPLE = 30
# The whole result takes about this many times as long as tracing its routes.
_RESULT_PER_TRACING = 2.5


def solve(
    routing: Routing, search: Search[list[Route]], run: Run, by_two_index: bool = False
) -> Plan | None:
    prospects = _prospects_of(routing)
    jobs = prospects.routing.jobs
    assert jobs.prize is not None and jobs.rank is not None
    prospects.check(np.isinf(jobs.prize))
    if not prospects.may_do.any():
        search.offer([], float(jobs.prize.sum()))
        search.finish()
        return []
    if np.isfinite(jobs.prize).all() and not jobs.rank.any():
        search.offer([], float(jobs.prize.sum()))
    if not jobs.rank.any():
        search.raise_bound(radial_bound(prospects, jobs.prize))
    try:
        solver = FleetSolver(prospects, search, run)
    except _core.OutOfTime:
        return None if search.solution is None else []
    with suppress(_core.OutOfTime):
        if by_two_index:
            solver.solve_by_two_index()
        else:
            solver.solve()
    return solver.plan()


def formulate(routing: Routing, run: Run) -> Formulation:
    prospects = _prospects_of(routing)
    if not prospects.may_do.any():
        raise InputError("no vehicle can do any job, so there is no model")
    return FleetSolver(prospects, Search(integral=False), run).two_index_model().formulation()


def _prospects_of(routing: Routing) -> Prospects:
    return Prospects(routing.on_arcs() if len(routing.jobs.edges.items) else routing)


class FleetSolver:
    """With ranks a better plan may cost more, so their prizes are in a search of its own."""

    def __init__(self, prospects: Prospects, outer: Search[list[Route]], run: Run) -> None:
        self._prospects = prospects
        self._outer = outer
        self._run = run
        jobs = prospects.routing.jobs
        assert jobs.prize is not None and jobs.rank is not None
        self.stations = Stations(prospects, run)
        self._weights = self.stations.weights
        self.search = outer
        if jobs.rank.any():
            self.search = Search(outer.integral)
            self.search.watch(self._show)
        self.plans = Plans(self.stations, self.search)
        self.improver = Improver(self.plans, prospects, run)
        self._count = len(jobs)

    def solve(self) -> None:
        run = self._run
        improver = self.improver
        improver.first_plan()
        self._keep_time_for_result()
        self._raise_bound()
        if not self.search.finished and self._can_price():
            with suppress(_core.OutOfTime):
                self._prove()
        run.leave_root()
        improver.improve(share=0.92, patience=1)
        improver.finish()
        run.gave_up = run.gave_up or NO_PROOF

    def solve_by_two_index(self) -> None:
        self.improver.first_plan()
        self._raise_bound()
        self.improver.warm_up()
        if not self.search.finished:
            solvers.branch_and_cut(self.two_index_model().formulation(), self.search, self._run)

    def two_index_model(self) -> two_index.TwoIndexModel:
        if words := two_index.misfit(self.stations):
            raise InputError(f"two-index cannot take {words}; use the method auto")
        return two_index.TwoIndexModel(self.plans, self._prospects, self._run)

    def _keep_time_for_result(self) -> None:
        """Tracing and checking hundreds of long routes takes seconds, as a sample of them shows."""
        routes = self.search.solution or []
        if len(routes) < 2 * _ROUTES_PER_SAMPLE:
            return
        began = self._run.deadline.elapsed()
        sample = routes[::_ROUTES_PER_SAMPLE]
        for route in sample:
            self.stations.trip(route)
        tracing = (self._run.deadline.elapsed() - began) * len(routes) / len(sample)
        self._run.keep_back(_RESULT_PER_TRACING * tracing)

    def _can_price(self) -> bool:
        stations = self.stations
        vehicles = stations.routing.vehicles
        arcs = sum((len(stations.stays) * (1 + len(kind.breaks))) ** 2 for kind in vehicles)
        is_affordable = arcs <= _MOST_ARCS and self._run.can_afford(arcs)
        return stations.is_exact and is_affordable and self._run.uses(Ingredient.PRICING)

    def _prove(self) -> None:
        run = self._run
        improver = self.improver
        setting = Setting(improver, self._prospects, run)
        pricer = tree.first_pricer(setting)
        self._list_all_routes(setting, pricer)
        if self.search.finished:
            return
        improver.warm_up()
        if self._suits_two_index():
            improver.improve(share=0.1, patience=0.05)
            self.two_index_model().solve()
        elif run.threads == 1:
            if self._is_large:
                improver.improve(share=0.5, patience=LONG_PATIENCE)
            tree.prove(setting, pricer, threads=1)
        elif self._is_large:
            with improver.beside(is_over=lambda: False, share=0.8):
                tree.prove(setting, pricer, run.threads - 1)
        else:
            # The root needs only one thread.
            with improver.beside(is_over=lambda: run.root is not None, share=0):
                tree.prove(setting, pricer, run.threads)

    @property
    def _is_large(self) -> bool:
        return self._count > _MOST_JOBS_FOR_TURNS

    @property
    def _is_one_vehicle(self) -> bool:
        return sum(kind.count for kind in self.stations.routing.vehicles) == 1

    def _suits_two_index(self) -> bool:
        """Pricing one long route is as hard as the whole problem, unless its windows help."""
        stations = self.stations
        is_easy = self._is_one_vehicle and not stations.has_windows() and self._count > _FEW_JOBS
        return is_easy and not self._is_large and not two_index.misfit(stations)

    def plan(self) -> Plan | None:
        search = self.search
        if search.solution is None:
            if search.finished:
                raise NoPlan("each job can be served alone, but the vehicles cannot serve them all")
            return None
        if search is not self._outer:
            left = self._weight_left()
            self._outer.offer(search.solution, self._real_cost())
            # No plan that does as much is cheaper than the bound, less what this one leaves.
            self._outer.take_bound(math.inf if search.finished else search.bound, left)
        with self._run.timed("routes"):
            return list(map(self.stations.trip, sorted(search.solution)))

    def _list_all_routes(self, setting: Setting, pricer: _core.Pricer) -> None:
        """That is the quickest proof for a few jobs, and for one vehicle with little choice."""
        run = self._run
        pairs = self.stations.routing.jobs.pairs
        has_many_pairs = pairs is not None and len(pairs.first) >= self._count / 2
        is_chain = self._is_one_vehicle and (has_many_pairs or self.stations.has_windows())
        if not run.uses(Ingredient.LISTED_ROUTES) or not (is_chain or self._count <= _FEW_JOBS):
            return
        with run.timed("labelling"):
            listed = pricer.all_routes(_MOST_LISTED, _WORK_FOR_ALL_ROUTES, run.deadline)
        if listed is None:
            return
        routes = [(route, setting.fleet.cost(*route)) for route in setting.routes_of(listed)]
        # A route that passes a limit by a hair may have hidden one that does not.
        if all(cost < math.inf for _, cost in routes):
            partition.choose_among_all(self.plans, routes, run)

    def _raise_bound(self) -> None:
        stations = self.stations
        self.search.raise_bound(radial_bound(self._prospects, stations.prizes))
        if stations.has_all_places and self._run.can_afford(len(stations.stays) ** 2 / 2):
            self.search.raise_bound(nearest_bound(least_costs(stations), stations.prizes))

    def _is_left(self) -> Flags:
        is_left = np.ones(len(self._weights), dtype=bool)
        is_left[[job for _, jobs in self.search.best for job in jobs]] = False
        return is_left

    def _weight_left(self) -> float:
        return float(self._weights[self._is_left()].sum())

    def _real_cost(self) -> float:
        """This is added up anew, since the weights may dwarf it."""
        prizes = self._prospects.routing.jobs.prize
        assert prizes is not None
        travel = sum(self.stations.fleet.cost(*route) for route in self.search.best)
        return travel + float(prizes[self._is_left()].sum())

    def _show(self, bound: float, cost: float) -> None:
        if self.search.solution is not None:
            self._outer.preview(max(bound - self._weight_left(), 0), self._real_cost())
