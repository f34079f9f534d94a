"""The columns and rows for choosing customers, which all formulations share (section 5)."""

import math
from dataclasses import replace

from ...base.arrays import Ints, Reals
from ...routing import Routing
from ...solvers.model import Model
from ...solvers.names import Named, at_nodes
from ...solvers.scaling import RowScale


def conditioned(routing: Routing) -> Routing:
    """Return a relaxation whose limits and what they limit suit a solver."""
    streets = routing.streets
    jobs = routing.jobs
    vehicle = routing.vehicle
    if vehicle.budget < math.inf:
        assert vehicle.travel_weight == 0
        scale = RowScale(vehicle.budget, streets.cost)
        vehicle = replace(vehicle, budget=float(scale.limits(vehicle.budget)))
        streets = replace(streets, cost=scale.amounts(streets.cost))
    if jobs.load is not None:
        scale = RowScale(vehicle.capacity, jobs.load)
        vehicle = replace(vehicle, capacity=float(scale.limits(vehicle.capacity)))
        jobs = replace(jobs, load=scale.amounts(jobs.load))
    return replace(routing, streets=streets, jobs=jobs, vehicles=(vehicle,))


def add_service(routing: Routing, model: Model, travel: Ints, length: Reals) -> Ints:
    """Add the budget and capacity rows. Add and return a column for serving each customer."""
    jobs = routing.jobs
    vehicle = routing.vehicle
    prize = 0 if jobs.prize is None else jobs.prize
    served = model.add_columns(
        len(jobs), -prize, lower=jobs.prize is None, name=Named("serve", at_nodes(routing.stops))
    )
    if vehicle.budget < math.inf:
        model.at_most(1, vehicle.budget, (0, travel, length), name=Named("budget"))
    if jobs.load is not None:
        model.at_most(1, vehicle.capacity, (0, served, jobs.load), name=Named("capacity"))
    return served
