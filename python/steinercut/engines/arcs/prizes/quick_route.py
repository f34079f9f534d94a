"""A route that needs no table of distances, for when there is no time to make one."""

import numpy as np

from .... import _core
from ....base.arrays import Ints
from ....base.search import Search
from ....base.tolerances import AGREEMENT
from ....routing import Routing


def offer_quick_route(routing: Routing, search: Search[Ints]) -> None:
    """Always go on to the nearest customer left, and turn home where that pays best."""
    assert routing.jobs.prize is not None
    streets = routing.streets
    useful = np.flatnonzero(routing.jobs.prize > 0)
    stops = routing.stops[useful]
    found = _core.nearest_first(
        streets.graph, streets.cost, streets.way, routing.depot, stops, np.zeros_like(stops)
    )
    if not len(found):
        return
    order = useful[found]
    served = stops[found]
    edges = streets.join(np.append(routing.depot, served))
    nodes, _ = streets.as_given(routing.depot, edges)
    visited, first_steps = np.unique(nodes, return_index=True)
    driven = np.append(0, np.cumsum(streets.cost[edges]))
    arrivals = driven[first_steps[np.searchsorted(visited, served)]]
    trips = arrivals + streets.distances_to(routing.depot)[served]
    # The margin allows for sums that the check adds up in another order.
    fits = trips * (1 + AGREEMENT) <= routing.vehicle.budget
    if routing.jobs.load is not None:
        fits &= np.cumsum(routing.jobs.load[order]) * (1 + AGREEMENT) <= routing.vehicle.capacity
    values = np.where(
        fits, routing.vehicle.travel_weight * trips - np.cumsum(routing.jobs.prize[order]), np.inf
    )
    last = int(values.argmin())
    search.offer(order[: last + 1], float(values[last]))
