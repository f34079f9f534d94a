"""Bounds on a fleet's cost that need no LP."""

import numpy as np

from ....base.arrays import Flags, Reals
from ....base.tolerances import AGREEMENT
from ...obstacles.fleet import Prospects
from .stations import Stations

_MOST_JOBS_FOR_CLASHES = 1500


def demands_of(prospects: Prospects) -> list[tuple[Reals, float]]:
    """Return each kind of load that fills vehicles, with the largest capacity for it."""
    jobs = prospects.routing.jobs
    assert jobs.delivery is not None and jobs.pickup is not None
    vehicles = [vehicle for vehicle in prospects.routing.vehicles if vehicle.count]
    capacities = np.max([vehicle.capacities for vehicle in vehicles], axis=0)
    is_possible = prospects.is_possible
    return [
        (loads * is_possible, float(capacity))
        for table in (jobs.delivery, jobs.pickup)
        for loads, capacity in zip(table.T, capacities, strict=True)
        if loads[is_possible].any() and capacity < np.inf
    ]


def radial_bound(prospects: Prospects, prizes: Reals) -> float:
    """A route costs as much as the round trip to any of its jobs, or more.

    So it costs at least their mean, in which each job weighs by its share of a full load. Each job
    thus pays that share of its round trip and of a fee, or else its prize.
    """
    is_possible = prospects.is_possible
    lost = float(prizes[~is_possible].sum())
    if not is_possible.any():
        return lost
    fee = min(vehicle.fee for vehicle in prospects.routing.vehicles if vehicle.count)
    trips = prospects.round_trips[is_possible] + fee
    own = prizes[is_possible]
    bounds = [float(np.minimum(trips, own).max())]
    for loads, capacity in demands_of(prospects):
        bounds.append(float(np.minimum(trips * loads[is_possible] / capacity, own).sum()))
    return lost + max(bounds) * (1 - AGREEMENT)


def least_costs(stations: Stations) -> Reals:
    """Return the cost of each arc; infinite where no route can take it.

    All depots are merged into node 0, and job j is node j + 1.
    """
    routing = stations.routing
    count = len(stations.job_of)
    legs = stations.table.costs()
    costs = np.full((len(routing.jobs) + 1,) * 2, np.inf)
    costs[1:, 1:] = _between_jobs(stations, legs[:count, :count])
    for vehicle, home, may_do in zip(
        routing.vehicles, stations.homes, stations.may_do, strict=True
    ):
        outward = stations.of_jobs.least(legs[home, :count]) + vehicle.fee
        homeward = stations.of_jobs.least(legs[:count, home])
        for own, more in ((costs[0, 1:], outward), (costs[1:, 0], homeward)):
            np.minimum(own, np.where(may_do, more, np.inf), out=own)
    np.fill_diagonal(costs, np.inf)
    if len(routing.jobs) <= _MOST_JOBS_FOR_CLASHES:
        costs[1:, 1:][_clashes(stations)] = np.inf
    if pairs := routing.jobs.pairs:
        # The second job of a pair is neither first in its route nor before the other.
        costs[pairs.second + 1, pairs.first + 1] = np.inf
        costs[0, pairs.second + 1] = np.inf
        costs[pairs.first + 1, 0] = np.inf
    return costs


def _between_jobs(stations: Stations, legs: Reals) -> Reals:
    if len(legs) == len(stations.of_jobs):
        return legs
    return stations.of_jobs.least(stations.of_jobs.least(legs).T).T


def _clashes(stations: Stations) -> Flags:
    """Return the pairs of jobs that no vehicle can do one after the other."""
    may_do = stations.may_do.astype(np.float32)
    clashes: Flags = may_do.T @ may_do == 0
    windows = stations.routing.jobs.windows
    assert windows and windows.of_jobs
    if stations.is_timed:
        count = len(stations.job_of)
        times = stations.table.times(least=True)[:count, :count] + stations.stays[:count, None]
        opens = windows.of_jobs.least(windows.earliest[windows.of_jobs.items])
        closes = -windows.of_jobs.least(-windows.latest[windows.of_jobs.items])
        clashes |= opens[:, None] + (1 - AGREEMENT) * _between_jobs(stations, times) > closes
    return clashes


def nearest_bound(costs: Reals, prizes: Reals) -> float:
    """Each job is entered by some arc, or its prize is paid; and likewise left."""
    sums = (np.minimum(costs.min(axis=axis)[1:], prizes).sum() for axis in (0, 1))
    return float(max(sums)) * (1 - AGREEMENT)
