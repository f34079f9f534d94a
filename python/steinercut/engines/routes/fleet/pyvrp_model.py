"""A fleet as PyVRP takes it, in whole numbers and with one leg between two places.

What PyVRP lacks is left out or simplified here. That is safe, since its plans are only offers.
"""

from typing import Any

import numpy as np

from ....base.arrays import Ints, Reals
from ....base.extras import import_extra
from .plans import GivenRoutes
from .stations import Stations

# Each measure is scaled so that a usual amount is about this. One penalty then suits them all.
_USUAL = 10_000
# PyVRP's sums, times its penalties, must fit into 64 bits.
_LARGEST = 2**36
_ROWS_SAMPLED = 50
# A prize counts for at most so many usual legs, or no penalty could outweigh it.
_MOST_PRIZE = 100


def is_possible(stations: Stations, bundle: Ints) -> bool:
    """PyVRP has shipments of two jobs, but no longer chains of pairs."""
    return bool(stations.may_do.any() and np.bincount(bundle).max() <= 2)


class Model:
    def __init__(self, stations: Stations, most_routes: int) -> None:
        self._pyvrp = pyvrp = import_extra("pyvrp", None)
        self._stations = stations
        self._routing = routing = stations.routing
        self._is_possible = stations.is_possible
        costs = stations.table.costs()
        self._cost = _Scale(costs[:: len(costs) // _ROWS_SAMPLED + 1])
        distances = self._cost.matrix(costs)
        del costs
        durations = np.zeros_like(distances)
        self._time = _Scale(stations.stays)
        if stations.is_timed:
            times = stations.table.times(least=False)
            self._time = _Scale(
                np.append(times[:: len(times) // _ROWS_SAMPLED + 1], stations.stays)
            )
            durations = self._time.matrix(times)
            del times
        self._dawn = min(vehicle.leaves for vehicle in routing.vehicles)
        self._measure_loads()
        # Whether PyVRP's plans can be as good as any.
        self.is_faithful = not (
            stations.table.has_quicker_legs or any(v.breaks for v in routing.vehicles)
        )
        # The job of each client, the two of each shipment, and the kind of each type of vehicle.
        self._job_of: list[int] = []
        self._shipped = self._shipments()
        self._kinds = [kind for kind, own in enumerate(stations.may_do) if own.any()]
        clients, groups = self._clients()
        self.has_choices = bool(groups)
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0)] * len(distances),
            clients,
            [pyvrp.Depot(home) for home in range(len(stations.job_of), len(distances))],
            [self._vehicle_type(kind, most_routes) for kind in self._kinds],
            [distances],
            [durations],
            groups,
            [self._shipment(*jobs, load) for jobs, load in self._shipped.items()],
        )
        self._steps = list(self._shipped)

    def route_of(self, route: Any) -> tuple[int, list[int]]:
        jobs = [
            self._job_of[stop.idx]
            if stop.is_client()
            else self._steps[stop.idx][stop.is_delivery()]
            for stop in route
            if not stop.is_depot()
        ]
        return self._kinds[route.vehicle_type()], jobs

    def solution_of(self, routes: GivenRoutes) -> Any:
        """Each job is at the station that the scheduler chose, in its first window."""
        pyvrp = self._pyvrp
        activities = {}
        for number, (first, second) in enumerate(self._steps):
            activities[first] = pyvrp.Activity(pyvrp.ActivityType.PICKUP, number)
            activities[second] = pyvrp.Activity(pyvrp.ActivityType.DELIVERY, number)
        clients = reversed(list(enumerate(self.data.clients())))
        at_station = {client.location: number for number, client in clients}
        found = []
        for kind, jobs in routes:
            halts = self._stations.fleet.halts(kind, jobs)[1:-1]
            visits = [
                activities.get(job)
                or pyvrp.Activity(pyvrp.ActivityType.CLIENT, at_station[halt[0]])
                for job, halt in zip(jobs, halts, strict=True)
            ]
            found.append(pyvrp.Route(self.data, visits, self._kinds.index(kind)))
        return pyvrp.Solution(self.data, found)

    def _measure_loads(self) -> None:
        """A skill becomes a further measure, of which only the vehicles that have it carry any."""
        jobs = self._routing.jobs
        assert jobs.delivery is not None and jobs.pickup is not None
        loads = np.vstack([jobs.delivery, jobs.pickup, *([jobs.pairs.load] if jobs.pairs else [])])
        self._loads = [_Scale(column) for column in loads.T]
        needed = dict.fromkeys(skill for own in jobs.skills for skill in sorted(own, key=repr))
        vehicles = self._routing.vehicles
        self._skills = [skill for skill in needed if any(skill not in v.skills for v in vehicles)]

    def _load(self, amounts: Reals, *skilled: int) -> list[int]:
        skills = frozenset().union(*(self._routing.jobs.skills[job] for job in skilled))
        own = [scale.up(amount) for scale, amount in zip(self._loads, amounts, strict=True)]
        return own + [_USUAL * (skill in skills) for skill in self._skills]

    def _window(self, earliest: float, latest: float) -> tuple[int, int]:
        closes = self._time.down(max(latest - self._dawn, 0))
        return min(self._time.up(max(earliest - self._dawn, 0)), closes), closes

    def _prize(self, prize: float) -> int:
        dearest_fee = self._cost.up(max(vehicle.fee for vehicle in self._routing.vehicles))
        return min(self._cost.up(prize), _MOST_PRIZE * self._cost.usual + dearest_fee)

    def _shipments(self) -> dict[tuple[int, int], Reals]:
        pairs = self._routing.jobs.pairs
        loads: dict[tuple[int, int], Reals] = {}
        for at in np.flatnonzero(self._is_possible[pairs.first]) if pairs else ():
            assert pairs
            jobs = int(pairs.first[at]), int(pairs.second[at])
            loads[jobs] = loads.get(jobs, 0) + pairs.load[at]
        return loads

    def _clients(self) -> tuple[list[Any], list[Any]]:
        """A job with several stations or windows is a group, with a client for each combination."""
        stations = self._stations
        jobs = self._routing.jobs
        assert jobs.delivery is not None and jobs.pickup is not None
        shipped = {job for pair in self._shipped for job in pair}
        clients: list[Any] = []
        groups: list[Any] = []
        for job in sorted(set(np.flatnonzero(self._is_possible).tolist()) - shipped):
            ways = [
                (at, window) for at in stations.of_jobs[job] for window in stations.windows_of(job)
            ]
            is_required = bool(np.isinf(stations.prizes[job]))
            group = len(groups) if ways[1:] else None
            if ways[1:]:
                members = list(range(len(clients), len(clients) + len(ways)))
                groups.append(self._pyvrp.ClientGroup(members, is_required))
            for station, window in ways:
                self._job_of.append(job)
                clients.append(
                    self._pyvrp.Client(
                        int(station),
                        self._load(jobs.delivery[job], job),
                        self._load(jobs.pickup[job]),
                        self._time.up(stations.stays[station]),
                        *self._window(*window),
                        prize=0 if is_required else self._prize(stations.prizes[job]),
                        required=is_required and group is None,
                        group=group,
                    )
                )
        return clients, groups

    def _shipment(self, first: int, second: int, load: Reals) -> Any:
        stations = self._stations
        jobs = self._routing.jobs
        assert jobs.delivery is not None and jobs.pickup is not None
        places = [int(stations.of_jobs[job][0]) for job in (first, second)]
        times: list[int] = []
        for job, station in zip((first, second), places, strict=True):
            windows = stations.windows_of(job)
            times += [*self._window(*windows[0]), self._time.up(stations.stays[station])]
            has_own_load = jobs.delivery[job].any() or jobs.pickup[job].any()
            self.is_faithful &= not (has_own_load or windows[1:] or stations.of_jobs.sizes[job] > 1)
        prize = stations.prizes[first] + stations.prizes[second]
        is_required = bool(np.isinf(prize))
        amount = self._load(load, first, second)
        prize = 0 if is_required else self._prize(prize)
        return self._pyvrp.Shipment(*places, *times, amount, prize, is_required)

    def _vehicle_type(self, kind: int, most_routes: int) -> Any:
        vehicle = self._routing.vehicles[kind]
        depot = int(self._stations.homes[kind]) - len(self._stations.job_of)
        room = [
            scale.down(most) for scale, most in zip(self._loads, vehicle.capacities, strict=True)
        ]
        resting = sum(duration for *_, duration in vehicle.breaks)
        leaves, back_by = self._window(vehicle.leaves, vehicle.horizon - resting)
        return self._pyvrp.VehicleType(
            min(vehicle.count, most_routes),
            room + [_LARGEST * (skill in vehicle.skills) for skill in self._skills],
            depot,
            depot,
            self._cost.up(vehicle.fee),
            leaves,
            back_by,
            max_distance=self._cost.down(vehicle.budget),
        )


class _Scale:
    """Amounts are rounded up and limits down. Whole numbers of a usual size stay exact."""

    def __init__(self, amounts: Reals) -> None:
        some = amounts[np.isfinite(amounts) & (amounts > 0)]
        usual = float(np.median(some)) if len(some) else 1
        is_whole = (some == np.rint(some)).all() and usual < _USUAL * 100
        self._factor = max(round(_USUAL / usual), 1) if is_whole else _USUAL / usual
        self.usual = self.up(usual)

    def up(self, amount: float) -> int:
        return int(min(np.ceil(amount * self._factor), _LARGEST))

    def down(self, limit: float) -> int:
        return int(min(np.floor(limit * self._factor), _LARGEST * 2**14))

    def matrix(self, amounts: Reals) -> Ints:
        """Uses up `amounts`, since a copy of them may take a gigabyte."""
        amounts *= self._factor
        np.fill_diagonal(amounts, 0)
        return np.minimum(np.ceil(amounts, out=amounts), _LARGEST, out=amounts).astype(np.int64)
