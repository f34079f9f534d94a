"""Which kinds of vehicle could do each job of a fleet, and why the others cannot."""

from enum import IntEnum

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, Reals
from ...base.tolerances import AGREEMENT
from ...routing import NoPlan, Routing, Vehicle
from ...routing.places import Journeys, Places

# Sums are lowered by this factor, so that their rounding never rules a route out.
_SURELY = 1 - AGREEMENT


class Cause(IntEnum):
    """A vehicle that fails a later test has passed the earlier ones."""

    NO_VEHICLE = 0
    SKILL = 1
    WEIGHT = 2
    REACH = 3
    WINDOW = 4
    SHIFT = 5
    COST = 6
    PARTNER = 7
    CIRCLE = 8
    NONE = 9


WORDS = {
    Cause.NO_VEHICLE: "there is no vehicle",
    Cause.SKILL: "no vehicle has the skills",
    Cause.WEIGHT: "too heavy for any vehicle",
    Cause.REACH: "no vehicle can get there and on to its end",
    Cause.WINDOW: "the window closes before any vehicle can arrive",
    Cause.SHIFT: "no vehicle could be back by the end of its shift",
    Cause.COST: "too far for the most that a route may cost",
    Cause.PARTNER: "no one vehicle can serve it and the jobs that it is paired with",
    Cause.CIRCLE: "its pairs ask for it to come before itself",
}


class Prospects:
    """Each test asks whether a vehicle could do a job if it had no other. Others never help."""

    def __init__(self, routing: Routing) -> None:
        self.routing = routing
        self.places = Places.of(routing)
        self._journeys = Journeys(routing, self.places)
        self._count = len(routing.jobs)
        # The least cost of a route that does each job, and the places that any route could use.
        self.round_trips = np.full(self._count, np.inf)
        self.is_useful = np.zeros(len(self.places.job), dtype=bool)
        causes = np.array([self._causes(vehicle) for vehicle in routing.vehicles], dtype=int)
        causes = causes.reshape(len(routing.vehicles), self._count)
        self.bundle: Ints = np.arange(self._count)
        if routing.jobs.pairs:
            self._follow_pairs(causes)
        # A row for each kind of vehicle.
        self.may_do: Flags = causes == Cause.NONE
        self.is_possible: Flags = np.asarray(self.may_do.any(axis=0))
        self.causes: Ints = causes.max(axis=0, initial=Cause.NO_VEHICLE)

    def check(self, required: Flags) -> None:
        """Raise NoPlan if these jobs can plainly not all be done."""
        names = self.routing.names
        faults = [
            f"{names.jobs(jobs)}: {words}"
            for cause, words in WORDS.items()
            if len(jobs := np.flatnonzero(required & (self.causes == cause)))
        ]
        if faults:
            raise NoPlan("; ".join(faults))
        self._check_room(required)

    def _check_room(self, required: Flags) -> None:
        jobs = self.routing.jobs
        assert jobs.delivery is not None and jobs.pickup is not None
        vehicles = [vehicle for vehicle in self.routing.vehicles if vehicle.count]
        room = sum(vehicle.count * np.array(vehicle.capacities) for vehicle in vehicles)
        for name, loads in (("deliveries", jobs.delivery), ("pickups", jobs.pickup)):
            needed = loads[required].sum(axis=0)
            if (_SURELY * needed > room).any():
                share = float(np.max(needed[needed > room] / np.asarray(room)[needed > room]))
                raise NoPlan(f"the {name} are {share:.3g} times what all vehicles can carry")

    def _causes(self, vehicle: Vehicle) -> Ints:
        jobs = self.routing.jobs
        places = self.places
        there, back = self._journeys.there_and_back(vehicle, in_time=False)
        cost = there + places.cost + back
        time_there, time_back = self._journeys.there_and_back(vehicle, in_time=True)
        start, service = self._starts(_SURELY * time_there + vehicle.leaves)
        home = start + _SURELY * (service + places.time + time_back)
        has_skills = np.array([skills <= vehicle.skills for skills in jobs.skills], dtype=bool)
        passed = [
            np.full(len(cost), vehicle.count > 0),
            has_skills[places.job],
            (_SURELY * self._loads()[places.job] <= vehicle.capacities).all(axis=1),
            np.isfinite(cost),
            np.isfinite(start),
            home <= vehicle.horizon,
            _SURELY * cost <= vehicle.budget,
        ]
        is_possible = np.all(passed, axis=0)
        self.is_useful |= is_possible
        np.minimum.at(self.round_trips, places.job[is_possible], cost[is_possible])
        causes = np.zeros(self._count, dtype=int)
        np.maximum.at(causes, places.job, np.where(is_possible, Cause.NONE, np.argmin(passed, 0)))
        return causes

    def _starts(self, arrivals: Reals) -> tuple[Reals, Reals]:
        """Return when the job begins at each place, or infinity, and how long it takes."""
        windows = self.routing.jobs.windows
        assert windows and windows.of_jobs is not None
        own = windows.of_jobs.take(self.places.job)
        arrival = arrivals[own.owners]
        is_open = arrival <= windows.latest[own.items]
        starts = np.where(is_open, np.maximum(arrival, windows.earliest[own.items]), np.inf)
        return own.least(starts) if len(own) else starts, windows.service[self.places.job]

    def _loads(self) -> Reals:
        """Return the most that each job has aboard for itself, just before it or just after."""
        jobs = self.routing.jobs
        before, after = np.array([jobs.delivery, jobs.pickup])
        if jobs.pairs:
            np.add.at(before, jobs.pairs.second, jobs.pairs.load)
            np.add.at(after, jobs.pairs.first, jobs.pairs.load)
        return np.asarray(np.maximum(before, after))

    def _follow_pairs(self, causes: Ints) -> None:
        pairs = self.routing.jobs.pairs
        assert pairs
        graph = _core.Graph(self._count, pairs.first, pairs.second)
        self.bundle = _core.components(graph, np.ones(len(pairs.first)), 0)
        circle = _core.strong_components(graph)
        causes[:, np.bincount(circle)[circle] > 1] = Cause.CIRCLE
        for own in causes:
            is_spoilt = np.isin(self.bundle, self.bundle[own != Cause.NONE])
            own[is_spoilt & (own == Cause.NONE)] = Cause.PARTNER
