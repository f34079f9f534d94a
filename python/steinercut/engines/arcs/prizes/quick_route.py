"""A route that needs no table of distances, for when there is no time to make one."""

import numpy as np

from .... import _core
from ....base.arrays import Ints
from ....base.search import Search
from ....base.tolerances import AGREEMENT
from ....routing.prizes import Task
from ...distances import there_and_back, way_of


def offer_quick_route(task: Task, directed: bool, search: Search[Ints]) -> None:
    """Always go on to the nearest customer left, and turn home where that pays best."""
    assert task.prize is not None
    graph = task.graph
    length = task.length
    way = way_of(directed)
    useful = np.flatnonzero(task.prize > 0)
    order = useful[
        _core.nearest_first(graph, length, way, task.depot, task.customers[useful], 0 * useful)
    ]
    if not len(order):
        return
    served = task.customers[order]
    nodes, edges = _core.walk_through(graph, length, way, np.append(task.depot, served))
    visited, first_steps = np.unique(nodes, return_index=True)
    arrivals = np.append(0, np.cumsum(length[edges]))[first_steps[np.searchsorted(visited, served)]]
    trips = arrivals + there_and_back(graph, length, task.depot, directed)[1][served]
    # The margin allows for sums that the check adds up in another order.
    fits = trips * (1 + AGREEMENT) <= task.budget
    if task.demand is not None:
        fits &= np.cumsum(task.demand[order]) * (1 + AGREEMENT) <= task.capacity
    values = np.where(fits, task.travel_weight * trips - np.cumsum(task.prize[order]), np.inf)
    last = int(values.argmin())
    search.offer(served[: last + 1], float(values[last]))
