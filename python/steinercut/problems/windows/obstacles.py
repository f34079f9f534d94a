"""Why time windows cannot be met, in words that name the customers at fault."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Ints, Reals
from ...base.run import Run
from ...base.search import Search
from ...base.tolerances import AGREEMENT
from ...engines.arcs.cycle import solve_cycle
from ...engines.distances import there_and_back
from ...routing.windows import Task
from ..network import LabelledNetwork

# Sums of times are lowered by this factor, so that their rounding never rules a route out.
_SURELY = 1 - AGREEMENT


def lone_obstacle(network: LabelledNetwork, task: Task) -> str | None:
    """Name the customers that no route serves, even if it serves no other."""
    home = int(task.stops[0])
    if task.turning:
        both_ways = task.turning.there_and_back(home, task.time)
    else:
        both_ways = there_and_back(task.graph, task.time, home, task.directed)
    places = task.places()
    firsts = np.cumsum([0, *map(len, places[:-1])])
    away, back = (np.minimum.reduceat(times[np.concatenate(places)], firsts) for times in both_ways)
    depot = network.names("depot", task.stops[:1])
    if task.turning:
        depot += " with the turns that are allowed"
    home_at = np.maximum(away, task.earliest) + task.service + back
    for missed, how in (
        (away == np.inf, f"cannot be reached from {depot}"),
        (back == np.inf, f"cannot be left for {depot}"),
        (home_at > task.latest[0], "cannot be served with a return by the horizon"),
        (away > task.latest, "can never be reached in time"),
    ):
        if missed.any():
            return f"{network.names('customer', task.stops[missed])} {how}"
    return None


@dataclass(frozen=True)
class JointObstacles:
    """Customers that can each be served alone. `quickest` has the times between the stops."""

    network: LabelledNetwork
    task: Task
    quickest: Reals

    def find(self, run: Run, restore: Callable[[float], float]) -> str | None:
        """`restore` turns a time into the user's unit."""
        return self._clash() or self._short_day(run, restore) or self._crowd(run)

    def _clash(self) -> str | None:
        """Of any two customers, one is served first."""
        task = self.task
        done = np.maximum(task.earliest, self.quickest[0]) + task.service
        too_late = _SURELY * (done[:, None] + self.quickest) > task.latest
        clashes = np.argwhere(np.triu(too_late & too_late.T, 1)[1:, 1:])
        if not len(clashes):
            return None
        pair = self._names(1 + clashes[0])
        return f"{pair} cannot both be served: after either, the other's window has closed"

    def _short_day(self, run: Run, restore: Callable[[float], float]) -> str | None:
        """A route takes as long as its services and the quickest tour, or longer if it waits."""
        task = self.task
        if not np.isfinite(self.quickest).all():
            return None
        services = float(task.service.sum())
        tours = _Decision(most=task.latest[0] / _SURELY - services)
        solve_cycle(self.quickest, task.directed, tours, run)
        if not tours.is_refuted:
            return None
        needed = restore(services + tours.bound)
        return f"the horizon is too short: the services and travel take at least {needed:.10g}"

    def _crowd(self, run: Run) -> str | None:
        """The customers whose windows lie within a period are all served within it.

        Each but the last then takes its service, and the way to some other customer.
        """
        task = self.task
        between = self.quickest[1:, 1:] + np.diag(np.full(len(task.stops) - 1, np.inf))
        busy = np.append(0, task.service[1:] + between.min(axis=1))
        by_closing = 1 + np.argsort(task.latest[1:], kind="stable")
        for opening in np.unique(task.earliest[1:])[::-1]:
            if run.expired() or not np.isfinite(busy).all():
                return None
            inside = by_closing[task.earliest[by_closing] >= opening]
            needed = np.cumsum(busy[inside]) - np.maximum.accumulate(busy[inside])
            crowded = np.flatnonzero(_SURELY * (opening + needed) > task.latest[inside])
            if len(crowded):
                crowd = self._names(np.sort(inside[: crowded[0] + 1]))
                return f"the windows of {crowd} leave too little time to serve them all"
        return None

    def _names(self, stops: Ints) -> str:
        return self.network.names("customer", self.task.stops[stops])


class _Decision(Search[Ints]):
    """A search that only asks whether some solution costs at most so much."""

    def __init__(self, most: float) -> None:
        super().__init__(integral=False)
        self._most = most

    @property
    def is_refuted(self) -> bool:
        return self.bound > self._most

    @property
    def finished(self) -> bool:
        return super().finished or self.cost <= self._most or self.is_refuted
