"""What all nodes of a proof share."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..... import _core
from .....base.arrays import Ints, Reals
from .....base.lists import Lists
from .....base.run import TOO_MUCH_MEMORY, Run
from .....solvers.scaling import lp_scale
from ....obstacles.fleet import Prospects
from ..bounds import demands_of
from ..improver import Improver
from ..stations import Route

NEEDS_A_LIMIT = "the proof would take long, and goes on only within a time limit"
# In jobs.
_LONG_ROUTE = 13
_MOST_BYTES_IN_TREE = 700 << 20
_WORK_PER_SECOND = 1.5e8
_WORK_WITHOUT_LIMIT = 60 * _WORK_PER_SECOND


@dataclass(frozen=True)
class Point:
    """A fractional plan: some walks with their values, and how much of each job is left undone."""

    columns: _core.WalkColumns
    values: Reals
    left: Reals


class Setting:
    def __init__(self, improver: Improver, prospects: Prospects, run: Run) -> None:
        self._improver = improver
        self.plans = plans = improver.plans
        self.search = plans.search
        self.run = run
        self.stations = stations = plans.stations
        self.fleet = stations.fleet
        self.job_count = len(stations.prizes)
        self.demands = demands_of(prospects)
        vehicles = stations.routing.vehicles
        self.counts: Reals = np.minimum([vehicle.count for vehicle in vehicles], self.job_count)
        # The job of each station. All starts and ends count as one more job, which is `home`.
        self.home = self.job_count
        homes = len(stations.stays) - len(stations.job_of)
        self.job_at: Ints = np.append(stations.job_of, np.full(homes, self.home))
        trips = prospects.round_trips[prospects.is_possible] + max(kind.fee for kind in vehicles)
        self.usual_trip = float(np.median(trips)) or float(trips.max()) or 1
        self.scale = lp_scale(np.array([self.usual_trip / 4]), self.search.integral)
        # The effort so far, in comparisons of labels. Unlike a clock, it is the same in every run.
        self.work: float = 0
        self._sizes: WeakKeyDictionary[object, int] = WeakKeyDictionary()
        self._lock = threading.Lock()

    @property
    def cutoff(self) -> float:
        """No better plan costs more. It is finite even while there is no plan."""
        return min(self.search.cutoff, self.stations.dearest_plan)

    @property
    def has_long_routes(self) -> bool:
        routes = self.search.solution or []
        return sum(len(jobs) for _, jobs in routes) > _LONG_ROUTE * len(routes)

    @property
    def is_exhausted(self) -> bool:
        return self.work > _WORK_WITHOUT_LIMIT and self.run.time_limit == math.inf

    def pause(self, point: Callable[[], Point]) -> None:
        """Let the search for plans have its turn. Raises OutOfTime."""
        if self.is_exhausted:
            self.run.give_up(NEEDS_A_LIMIT)
        self._improver.take_turn(self.work / _WORK_PER_SECOND, lambda: self._rounded(point()))

    def make_room(self, owner: object, size: int) -> bool:
        """Count some bytes for as long as their owner lives. Returns whether they fit."""
        with self._lock:
            self._sizes[owner] = size
            if sum(self._sizes.values()) <= _MOST_BYTES_IN_TREE:
                return True
        self.run.gave_up = TOO_MUCH_MEMORY
        return False

    def round_off(self, point: Point) -> bool:
        """Return whether that gave a better plan. It does if the point is as good as one."""
        before = self.search.cost
        self.plans.offer(self._rounded(point))
        return self.search.cost < before

    def _rounded(self, point: Point) -> list[Route]:
        """Return the routes that the point likes best, as far as they fit together."""
        routes = self.routes_of(point.columns.take(np.argsort(-point.values, kind="stable")))
        vehicles = self.counts.copy()
        done: set[int] = set()
        chosen = []
        for kind, jobs in routes:
            if vehicles[kind] and done.isdisjoint(jobs) and self.is_route((kind, jobs)):
                vehicles[kind] -= 1
                done.update(jobs)
                chosen.append((kind, jobs))
        return chosen

    def columns_of(self, routes: list[Route]) -> _core.WalkColumns:
        costs = [self.fleet.cost(*route) for route in routes]
        walks = Lists.of([halt[0] for halt in self.fleet.halts(*route)] for route in routes)
        kinds = np.array([kind for kind, _ in routes], dtype=int)
        return _core.WalkColumns(self.fleet, kinds, np.array(costs), walks.arrays)

    def routes_of(self, columns: _core.WalkColumns) -> list[Route]:
        """A route of these may do a job twice."""
        walks = Lists(*columns.walks()).renamed(self.job_at)
        kinds = columns.kinds().tolist()
        return [(kind, tuple(jobs[1:-1].tolist())) for kind, jobs in zip(kinds, walks, strict=True)]

    def is_route(self, route: Route) -> bool:
        kind, jobs = route
        return len(set(jobs)) == len(jobs) and self.fleet.cost(kind, jobs) < math.inf
