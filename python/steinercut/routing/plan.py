"""What an engine returns, and the one way from an order of jobs back to a walk."""

import math
from dataclasses import dataclass

import numpy as np

from .. import _core
from ..base.arrays import Ints, begun_at, first_visits, positions
from ..base.lists import Lists
from ..base.run import Run
from ..network.streets import Streets
from .routing import Routing


@dataclass(frozen=True)
class Trip:
    """A vehicle's walk in the given network, its cost with turns, and its jobs in order."""

    nodes: Ints
    edges: Ints
    cost: float
    jobs: Ints
    # How many edges come before each job, where it is not done as soon as it is passed.
    served_at: list[int] | None = None
    # In a fleet: the kind of vehicle, and for each break how many jobs and edges come before it.
    vehicle: int = 0
    breaks: tuple[tuple[int, int], ...] = ()

    @staticmethod
    def along(streets: Streets, start: int, edges: Ints, jobs: Ints) -> "Trip":
        """Return the trip that a walk on these streets stands for."""
        return Trip(*streets.as_given(start, edges), float(streets.cost[edges].sum()), jobs)


Plan = list[Trip]


class Tracer:
    """Finds the cheapest trip that does some jobs at nodes in a given order."""

    def __init__(self, routing: Routing, barring: Ints | None = None) -> None:
        """No trip passes one of the `barring` depots but its own. By default the routing says."""
        self._routing = routing
        self._streets = routing.streets
        self._barring = routing.barring if barring is None else barring
        self._core = routing.streets.tracer(self._barring)

    def trip(self, vehicle: int, jobs: Ints, deadline: _core.Deadline) -> Trip | None:
        """Return None if turns rule the order out. The deadline only hurries the search."""
        routing = self._routing
        start = int(routing.depots[vehicle])
        stops = routing.jobs.nodes.take(jobs)
        if routing.all_used and not len(jobs):
            return self._shortest_round_trip(start)
        if routing.without_turns:
            # A search would look everywhere for a place that it cannot reach, and a hurried one
            # might choose a place with no way home.
            stops = stops.keeping(routing.on_round_trip[stops.items])
        return self._through(start, stops, routing.vehicles[vehicle].end, jobs, deadline)

    def _through(
        self, start: int, stops: Lists, end: int | None, jobs: Ints, deadline: _core.Deadline
    ) -> Trip | None:
        assert end is not None
        stops = Lists.singles([start]) + stops + self._streets.places([end])
        places = stops.items
        if not stops.sizes.all():
            return None
        if self._routing.without_turns or not len(jobs):
            places, cost = self._core.choose_places(stops.arrays, start, deadline)
            if cost == math.inf:
                return None
        return Trip.along(self._streets, start, self._core.join(places, start), jobs)

    def _shortest_round_trip(self, depot: int) -> Trip | None:
        """Return the cheapest trip that has a step. A loop counts only where there are turns."""
        streets = self._streets
        no_jobs = np.zeros(0, dtype=int)
        exits = streets.leaving[depot]
        neighbours = streets.tails[exits] + streets.heads[exits] - depot
        junctions = streets.node_of[neighbours]
        is_open = (junctions == depot) | ~np.isin(junctions, self._barring)
        away = Lists.of([np.unique(neighbours[is_open & (neighbours != depot)])])
        trips = [self._through(depot, away, depot, no_jobs, _core.Deadline(math.inf))]
        if self._routing.without_turns:
            loops = exits[neighbours == depot]
            trips += [Trip.along(streets, depot, loop, no_jobs) for loop in loops[:, None]]
        return min(filter(None, trips), key=lambda trip: trip.cost, default=None)


def tour_along(routing: Routing, nodes: Ints, run: Run) -> Plan:
    """Return the plan of one vehicle that visits its stops in the order of a walk through them all.

    A closed walk may begin anywhere. Shortest paths between the stops cost no more than it does.
    """
    from_depot = begun_at(nodes, routing.depot)
    jobs = positions(routing.streets.size, routing.stops)[first_visits(from_depot)]
    with run.timed("routes"):
        trip = Tracer(routing).trip(0, jobs[jobs >= 0], run.last_chance)
    assert trip
    return [trip]
