"""A fleet's routing as the core takes it: stations, the legs between them, and the way back."""

import math

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals, first_visits
from ....base.lists import Lists
from ....base.run import Run
from ....routing.places import NO_EDGE
from ....routing.plan import Trip
from ...obstacles.fleet import Prospects

# A table for so many stations takes 400 MB, and as much again for each kind of time.
MOST_STATIONS = 7000
# The labels of all searches for legs that are neither the cheapest nor the quickest.
_MOST_LABELS = 2 * 10**6

# The kind of a vehicle, and its jobs in order.
Route = tuple[int, tuple[int, ...]]


class Stations:
    """The jobs' stations come first, job by job. Then there is one for each pair of ends.

    A station stands for the places of a job that are left from one node after the same time.
    """

    def __init__(self, prospects: Prospects, run: Run) -> None:
        """Raises OutOfTime."""
        self.routing = routing = prospects.routing
        self.may_do = prospects.may_do
        self.is_possible = prospects.is_possible
        self._prospects = prospects
        self._places = places = prospects.places
        self.is_timed = (routing.matrix or routing.streets).time is not None
        self._choose_places()
        ends = list(dict.fromkeys((vehicle.start, vehicle.end) for vehicle in routing.vehicles))
        self._ends = ends
        self.job_of: Ints = places.job[self._entries.firsts]
        self.of_jobs = Lists.gathered(self.job_of, np.arange(len(self.job_of)), len(routing.jobs))
        self.homes = len(self.job_of) + np.array(
            [ends.index((v.start, v.end)) for v in routing.vehicles]
        )
        self._crossing = self._entries.least(places.time[self._entries.items])
        assert routing.jobs.windows
        service = routing.jobs.windows.service[self.job_of]
        self.stays: Reals = np.append(service + self._crossing, np.zeros(len(ends)))
        with run.timed("shortest paths"):
            self._streets = None if routing.matrix else self._street_legs(run)
            self.table = self._measure(run)
        self._weigh_ranks()
        self.fleet = _core.Fleet(self.table, self.stays, self._jobs(), self._pairs(), self._kinds())

    @property
    def is_exact(self) -> bool:
        """Whether every route of the routing has one on these legs that is no worse."""
        return self.has_all_places and self.table.is_complete

    def corners(self) -> tuple[Ints, Ints]:
        """Return a node at which each station is entered, and the one from which it is left.

        A vehicle's station has its start for both.
        """
        exits = self._exits()
        entries = self._places.entry[self._entries.firsts]
        return np.append(entries, exits[len(entries) :]), exits

    def windows_of(self, job: int) -> list[tuple[float, float]]:
        windows = self.routing.jobs.windows
        assert windows and windows.of_jobs
        own = windows.of_jobs[job]
        return list(zip(windows.earliest[own].tolist(), windows.latest[own].tolist(), strict=True))

    def trip(self, route: Route) -> Trip:
        kind, jobs = route
        (home, _, _, _, taken), *halts = self.fleet.halts(kind, jobs)
        breaks = [(0, 0)] * taken
        steps: list[Ints] = []
        served_at = []
        position = 0
        here = home
        for done, (station, cost, time, before, after) in enumerate(halts):
            way, crossing = self._steps(here, station, cost, time)
            steps += [way, crossing]
            here = station
            if done < len(jobs):
                position += len(way)
                served_at.append(position)
                breaks += [(done, position)] * (before - len(breaks))
                position += len(crossing)
                breaks += [(done + 1, position)] * (after - len(breaks))
        start = self.routing.depots[kind]
        walk = np.concatenate(steps).astype(int)
        if self._streets:
            nodes, edges = self.routing.streets.as_given(start, walk)
        else:
            nodes, edges = np.append(start, walk), walk[:0]
        cost = self.fleet.cost(kind, jobs)
        return Trip(nodes, edges, cost, np.array(jobs), served_at, kind, tuple(breaks))

    def _steps(self, tail: int, head: int, cost: float, time: float) -> tuple[Ints, Ints]:
        """Return the edges of a leg, or on a matrix its last node, and then any edge to serve."""
        nothing = np.zeros(0, dtype=int)
        is_home = head >= len(self.job_of)
        if not self._streets:
            node = self._ends[head - len(self.job_of)][1] if is_home else self._exits()[head]
            return nothing if node is None else np.array([node]), nothing
        way, entry = self._streets.path(tail, head, cost, time)
        edge = NO_EDGE if is_home else self._places.edge[self._entries[head][entry]]
        return way, nothing if edge == NO_EDGE else np.array([edge])

    def _choose_places(self) -> None:
        places = self._places
        is_kept: Flags = self._prospects.is_useful.copy()
        # A job that no vehicle can do keeps a place, so that the jobs keep their numbers.
        _, firsts = np.unique(places.job, return_index=True)
        is_kept[firsts[~np.isin(places.job[firsts], places.job[is_kept])]] = True
        kept = np.flatnonzero(is_kept)
        # A turn into a street counts after its service has begun, which only a window can notice.
        keys = [places.job, places.exit, places.edge == NO_EDGE, places.time * self.has_windows()]
        _, station = np.unique(np.transpose(keys)[kept], axis=0, return_inverse=True)
        self._entries = Lists.gathered(station.ravel(), kept, int(station.max()) + 1)
        self.has_all_places = len(self._entries) <= max(MOST_STATIONS, len(firsts))
        if not self.has_all_places:
            jobs = places.job[self._entries.firsts]
            self._entries = self._entries.take(np.searchsorted(jobs, first_visits(jobs)))

    def _weigh_ranks(self) -> None:
        """A rank becomes a prize that outweighs the cost of any plan."""
        jobs = self.routing.jobs
        assert jobs.prize is not None and jobs.rank is not None
        fee = max(vehicle.fee for vehicle in self.routing.vehicles)
        # Each job has a leg to it, and at most one home.
        routes = len(jobs) * (2 * self.table.dearest() + fee)
        unranked = math.ceil(routes + jobs.prize[np.isfinite(jobs.prize)].sum() + 1)
        self.weights: Reals = unranked * jobs.rank * self.is_possible
        self.dearest_plan = unranked + float(self.weights.sum())
        self.prizes: Reals = jobs.prize + self.weights

    def has_windows(self) -> bool:
        windows = self.routing.jobs.windows
        assert windows
        has_breaks = any(vehicle.breaks for vehicle in self.routing.vehicles)
        return has_breaks or bool(windows.earliest.any() or np.isfinite(windows.latest).any())

    def _exits(self) -> Ints:
        return np.append(
            self._places.exit[self._entries.firsts], [start for start, _ in self._ends]
        )

    def _street_legs(self, run: Run) -> _core.StreetLegs:
        streets = self.routing.streets
        places = self._places
        own = self._entries.items
        homes = Lists.of(
            [[] if end is None else streets.places([end]).items for _, end in self._ends]
        )
        nothing = np.zeros(len(homes.items))
        return _core.StreetLegs(
            streets.graph,
            streets.cost,
            nothing[:0] if streets.time is None else streets.time,
            streets.way,
            self._exits(),
            np.append(self._entries.owners, len(self.job_of) + homes.owners),
            np.append(places.entry[own], homes.items),
            np.append(places.cost[own], nothing),
            np.append(places.time[own] - self._crossing[self._entries.owners], nothing),
            run.deadline,
        )

    def _measure(self, run: Run) -> _core.LegTable:
        if self._streets:
            return self._streets.measure(self._has_quicker_ways(), _MOST_LABELS, run.deadline)
        matrix = self.routing.matrix
        assert matrix
        tails = self._exits()
        heads = np.append(tails[: len(self.job_of)], [end or 0 for _, end in self._ends])
        is_free = np.append(
            np.zeros(len(self.job_of), bool), [end is None for _, end in self._ends]
        )

        def between(table: Reals) -> Reals:
            legs: Reals = table[np.ix_(tails, heads)]
            legs[:, is_free] = 0
            return legs

        times = np.zeros(0) if matrix.time is None else between(matrix.time)
        return _core.LegTable(between(matrix.cost), times)

    def _has_quicker_ways(self) -> bool:
        """There are none if the times are in proportion to the costs."""
        cost = self.routing.streets.cost
        time = self.routing.streets.time
        if time is None or not len(time):
            return False
        longest = cost.argmax()
        return not cost[longest] or not np.array_equal(time * cost[longest], cost * time[longest])

    def _jobs(self) -> list[_core.FleetJob]:
        jobs = self.routing.jobs
        assert jobs.delivery is not None and jobs.pickup is not None
        return [
            _core.FleetJob(
                stations,
                [(*window, 0) for window in self.windows_of(job)],
                self.prizes[job],
                jobs.delivery[job],
                jobs.pickup[job],
            )
            for job, stations in enumerate(self.of_jobs)
        ]

    def _pairs(self) -> list[tuple[int, int, Reals]]:
        pairs = self.routing.jobs.pairs
        if not pairs:
            return []
        kept = self.is_possible[pairs.first]
        columns = (pairs.first[kept].tolist(), pairs.second[kept].tolist(), pairs.load[kept])
        return list(zip(*columns, strict=True))

    def _kinds(self) -> list[_core.FleetKind]:
        return [
            _core.FleetKind(
                home,
                vehicle.count,
                np.array(vehicle.capacities),
                vehicle.leaves,
                vehicle.horizon,
                vehicle.budget,
                vehicle.fee,
                vehicle.breaks,
                may_do,
            )
            for vehicle, home, may_do in zip(
                self.routing.vehicles, self.homes, self.may_do, strict=True
            )
        ]
