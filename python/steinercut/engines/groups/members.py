"""Better orders, from a TSP on the nodes that the best walk has chosen."""

import numpy as np

from ...base.arrays import Ints
from ...base.search import Search
from ...routing.ends import cycle_lengths
from ...routing.search import OrderSearch
from ..arcs.evolution import TourSearch


def reorder_members(search: OrderSearch, population: int) -> None:
    """Each new order chooses its nodes anew, so this goes on while it gains. Raises OutOfTime."""
    cost = np.inf
    while search.cost < cost and search.is_open:
        cost = search.cost
        best = search.best
        lengths = cycle_lengths(search.streets, best.nodes, search.run)
        orders: Search[Ints] = Search(search.integral)
        orders.offer(np.arange(len(lengths)), cost)
        tours = TourSearch(lengths, True, orders, search.run)
        tours.start()
        tours.evolve(population)
        search.offer_order(best.order[orders.best[1:] - 1])
        if len(search.options.items) == len(search.options):
            return
