"""The best plan so far, and the routes that have been seen."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from ....base.search import Search
from .stations import Route, Stations

# Past this, the older half of the routes is forgotten.
_MOST_ROUTES = 40_000

GivenRoutes = Iterable[tuple[int, Sequence[int]]]


class Plans:
    """Whoever finds a route offers it here, and it counts only as the scheduler costs it."""

    def __init__(self, stations: Stations, search: Search[list[Route]]) -> None:
        self.stations = stations
        self.search = search
        # The cheapest order and its cost, for each kind of vehicle and set of jobs.
        self.pool: dict[tuple[int, frozenset[int]], tuple[Route, float]] = {}

    def note(self, kind: int, jobs: Sequence[int]) -> float:
        """Return the cost of a route with its fee; infinite if it breaks a rule."""
        cost = self.stations.fleet.cost(kind, jobs)
        if cost < math.inf:
            key = kind, frozenset(jobs)
            # A route that is seen again counts as new.
            known = self.pool.pop(key, None)
            self.pool[key] = known if known and known[1] <= cost else ((kind, tuple(jobs)), cost)
        return cost

    def note_all(self, routes: GivenRoutes) -> None:
        for route in routes:
            self.note(*route)
        if len(self.pool) > _MOST_ROUTES:
            self.pool = dict(list(self.pool.items())[-_MOST_ROUTES // 2 :])

    def offer(self, given: GivenRoutes) -> None:
        routes = [(kind, tuple(jobs)) for kind, jobs in given]
        travel = sum(self.note(*route) for route in routes)
        prizes = self.stations.prizes
        done = np.array([job for _, jobs in routes for job in jobs], dtype=int)
        times_done = np.bincount(done, minlength=len(prizes))
        vehicles = self.stations.routing.vehicles
        used = Counter(kind for kind, _ in routes)
        if times_done.max() <= 1 and all(used[kind] <= vehicles[kind].count for kind in used):
            self.search.offer(routes, travel + float(prizes[times_done == 0].sum()))
