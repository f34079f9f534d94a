"""Why time windows cannot be met, in words that name the customers at fault."""

import numpy as np

from ...base.arrays import Ints, Reals
from ...base.run import Run
from ...base.search import Search
from ...base.tolerances import AGREEMENT
from ...routing import NoPlan, Routing
from ..arcs.cycle import solve_cycle

# Sums of times are lowered by this factor, so that their rounding never rules a route out.
_SURELY = 1 - AGREEMENT


def check_each_window(routing: Routing) -> None:
    """Name the customers that no route serves, even if it serves no other."""
    windows = routing.jobs.windows
    assert windows
    places = routing.jobs.nodes
    both_ways = routing.streets.there_and_back(routing.depots, routing.streets.time)
    away, back = (places.least(times[places.items]) for times in both_ways)
    depot = routing.names.nodes("depot", routing.depots)
    if routing.without_turns:
        depot += " with the turns that are allowed"
    home_at = np.maximum(away, windows.earliest) + windows.service + back
    for missed, how in (
        (away == np.inf, f"cannot be reached from {depot}"),
        (back == np.inf, f"cannot be left for {depot}"),
        (home_at > routing.vehicle.horizon, "cannot be served with a return by the horizon"),
        (away > windows.latest, "can never be reached in time"),
    ):
        if missed.any():
            raise NoPlan(f"{routing.names.nodes('customer', routing.stops[missed])} {how}")


class JointWindows:
    """Customers that can each be served alone."""

    def __init__(self, routing: Routing, quickest: Reals) -> None:
        """`quickest` has the times between the depot and the jobs, with the depot first."""
        assert routing.jobs.windows
        self._routing = routing
        self._windows = routing.jobs.windows
        self._quickest = quickest

    def check(self, run: Run) -> None:
        self._check_pairs()
        self._check_day(run)
        self._check_periods(run)

    def _check_pairs(self) -> None:
        """Of any two customers, one is served first."""
        windows = self._windows
        done = np.maximum(windows.earliest, self._quickest[0, 1:]) + windows.service
        too_late = _SURELY * (done[:, None] + self._quickest[1:, 1:]) > windows.latest
        clashes = np.argwhere(np.triu(too_late & too_late.T, 1))
        if len(clashes):
            cause = "after either, the other's window has closed"
            raise NoPlan(f"{self._names(clashes[0])} cannot both be served: {cause}")

    def _check_day(self, run: Run) -> None:
        """A route takes as long as its services and the quickest tour, or longer if it waits."""
        routing = self._routing
        if not np.isfinite(self._quickest).all():
            return
        services = float(self._windows.service.sum())
        tours = _Decision(most=routing.vehicle.horizon / _SURELY - services)
        solve_cycle(self._quickest, routing.streets.directed, tours, run)
        if tours.is_refuted:
            needed = routing.names.time(services + tours.bound)
            cause = f"the services and travel take at least {needed:.10g}"
            raise NoPlan(f"the horizon is too short: {cause}")

    def _check_periods(self, run: Run) -> None:
        """The customers whose windows lie within a period are all served within it.

        Each but the last then takes its service, and the way to some other customer.
        """
        windows = self._windows
        between = self._quickest[1:, 1:] + np.diag(np.full(len(windows.service), np.inf))
        busy = windows.service + between.min(axis=1)
        by_closing = np.argsort(windows.latest, kind="stable")
        for opening in np.unique(windows.earliest)[::-1]:
            if run.expired() or not np.isfinite(busy).all():
                return
            inside = by_closing[windows.earliest[by_closing] >= opening]
            needed = np.cumsum(busy[inside]) - np.maximum.accumulate(busy[inside])
            crowded = np.flatnonzero(_SURELY * (opening + needed) > windows.latest[inside])
            if len(crowded):
                crowd = self._names(np.sort(inside[: crowded[0] + 1]))
                raise NoPlan(f"the windows of {crowd} leave too little time to serve them all")

    def _names(self, jobs: Ints) -> str:
        return self._routing.names.nodes("customer", self._routing.stops[jobs])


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
