"""An open route on two-way streets, as a closed tour that is forced over a long detour."""

import numpy as np

from ... import _core
from ...base.arrays import Ints
from ...base.run import Run
from ...base.search import Search
from ...engines.sparse.tours.pipeline import solve_network


def solve_open_route(
    network: _core.Network, start: int, end: int, search: Search[Ints], run: Run
) -> None:
    """Offer `search` the terminals in order, between the two ends.

    Three long edges lead from the end to the start through two new terminals. A tour crosses each
    once, or else pays for a fourth crossing, which costs more than the best route, since no
    route is dearer than a doubled spanning tree and no tour is free.
    """
    graph, size = network.graph, network.graph.node_count
    terminals, tree_cost = _core.spanning_tour(network)
    if tree_cost == 0:
        search.offer(terminals, 0)
        return
    long = 2 * tree_cost
    detour = [end, size, size + 1, start]
    extended = _core.Network(
        _core.Graph(
            size + 2, np.append(graph.tails, detour[:-1]), np.append(graph.heads, detour[1:])
        ),
        np.append(network.cost, [long] * 3),
        np.append(network.terminal, [True, True]),
    )
    closed: Search[Ints] = Search(search.integral)
    closed.preview_in(search, 3 * long)
    solve_network(extended, closed, run)
    stops = closed.best[extended.terminal[closed.best]]
    stops = np.roll(stops, -int(np.argmax(stops == size + 1)))
    if stops[1] == size:
        stops = stops[::-1]
    search.offer(stops[stops < size], closed.cost - 3 * long)
    search.take_bound(closed.bound, 3 * long)
