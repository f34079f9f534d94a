"""The steps of a solve for a fleet."""

import math
from contextlib import suppress

import numpy as np

from .... import _core
from ....base.arrays import Flags
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....routing import NoPlan, Routing
from ....routing.plan import Plan
from ...obstacles.fleet import Prospects
from . import annealing, library, partition, pyvrp_model, two_index
from .bounds import radial_bound
from .effort import Effort
from .plans import Plans
from .stations import Route, Stations

NO_PROOF = "the search for better routes has ended, and this fleet is too large for a proof"
# All routes are listed if that takes at most so many labels, and gives at most so many routes.
_MOST_LABELS = 400_000
_MOST_LISTED = 20_000


def solve(routing: Routing, search: Search[list[Route]], run: Run) -> Plan | None:
    routing = routing.on_arcs() if len(routing.jobs.edges.items) else routing
    jobs = routing.jobs
    prospects = Prospects(routing)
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
        solver.solve()
    return solver.plan()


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
        shortfall = self.stations.dearest_plan + float(self._weights.sum())
        self._annealing = annealing.Annealing(self.plans, shortfall, run)
        self._count = len(jobs)

    def solve(self) -> None:
        run = self._run
        if run.uses(Ingredient.LOCAL_SEARCH):
            self.first_plan()
        if run.uses(Ingredient.LISTED_ROUTES) and not self.search.finished:
            self._list_all_routes()
        if not self.search.finished:
            self._raise_bound()
        run.leave_root()
        if run.uses(Ingredient.LOCAL_SEARCH) and not self.search.finished:
            self.improve(share=0.92, patience=1)
        if not self.search.finished:
            partition.recombine(self.plans, Effort(run, 0.7, 100), run)
        if not (self.search.finished or run.expired() or self.search.solution is None):
            self._annealing.start_from(self.search.best)
            self._annealing.cool(annealing.MILD, Effort(run, 1, 20 * self._count))
        run.gave_up = run.gave_up or NO_PROOF

    def first_plan(self) -> None:
        self._annealing.start_from([])
        steps = min(5 * self._count, 2000)
        self._annealing.cool(annealing.MILD, Effort(self._run, 0.03, steps, is_patient=False))

    def improve(self, share: float, patience: float) -> None:
        """PyVRP gets the time for what it can state, and our own search the time for the rest."""
        run = self._run
        steps = patience * (2000 + 60 * self._count)
        left = share
        is_possible = pyvrp_model.is_possible(self.stations, self._prospects.bundle)
        has_time = run.can_afford(len(self.stations.stays) ** 2)
        if is_possible and has_time and run.uses(Ingredient.LIBRARY_SEARCH):
            start = list(self._annealing.routes)
            model = pyvrp_model.Model(self.stations, most_routes=2 * len(start) + 5)
            own = share * (_library_share(model))
            routes = library.improve(model, start, self.plans, Effort(run, own, steps), run)
            del model
            self._annealing.start_from(routes)
            left = (share - own) / (1 - own)
        if is_possible:
            self._annealing.cool(annealing.WARM, Effort(run, left, 10 * steps))
        else:
            self._cool_again_and_again(Effort(run, left, 10 * steps))

    def _cool_again_and_again(self, effort: Effort) -> None:
        """Chains of pairs leave narrow valleys, of which one long descent would see only one."""
        steps = 0
        while effort.spent(steps) < 1 and not self.search.finished:
            steps += self._annealing.cool(annealing.HOT, effort.part(steps, 20 * self._count**2))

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

    def _list_all_routes(self) -> None:
        stations = self.stations
        with self._run.timed("labelling"):
            listed = stations.fleet.all_routes(_MOST_LABELS, self._run.deadline)
        if listed is None or len(listed) > _MOST_LISTED or not stations.is_exact:
            return
        routes = [((kind, tuple(jobs)), stations.fleet.cost(kind, jobs)) for kind, jobs in listed]
        partition.choose_among_all(self.plans, routes, self._run)

    def _raise_bound(self) -> None:
        stations = self.stations
        self.search.raise_bound(radial_bound(self._prospects, stations.prizes))
        if not (stations.has_all_places and self._run.can_afford(len(stations.stays) ** 2 / 2)):
            return
        costs = two_index.least_costs(stations)
        self.search.raise_bound(two_index.nearest_bound(costs, stations.prizes))
        if self._count <= two_index.MOST_JOBS:
            bound = two_index.TwoIndexBound(
                costs, self._prospects, stations.prizes, self.search, self._run
            )
            bound.raise_bound(Effort(self._run, 0.12, 60))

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


def _library_share(model: pyvrp_model.Model) -> float:
    """PyVRP changes a job's place one at a time, where our scheduler chooses all of them anew."""
    if not model.is_faithful:
        return 0.15
    return 0.25 if model.has_choices else 0.55
