"""Bounds on a fleet's cost that need no LP."""

import numpy as np

from ....base.arrays import Reals
from ....base.tolerances import AGREEMENT
from ...obstacles.fleet import Prospects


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
