"""A task in which direction plays no part, as a Steiner TSP."""

import numpy as np

from ... import _core
from ...base.arrays import Ints, flags, positions
from ...base.search import Search
from ...routing.groups.detour import ARCS_OF_DETOUR, is_closed, offer_closed_order, with_detour
from ...routing.groups.search import GroupSearch
from ...routing.groups.two_way import street_arcs
from ..sparse.tours.pipeline import solve_network


def solve_as_tour(search: GroupSearch) -> None:
    """The task is two-way, and the search has a solution.

    Beside each street runs a chain of three edges through two new terminals, each edge as long as
    the street. A tour passes along the chain, or else pays for a fourth edge, which is as much as
    passing along it and coming back by the street. So it costs two more lengths of each street.
    """
    task = search.task
    offset = 0.0
    if not is_closed(task):
        # A fourth arc of the detour then costs more than the best open walk.
        task = with_detour(task, 2 * search.cost, True)
        offset = ARCS_OF_DETOUR * 2 * search.cost
    assert task.start is not None
    streets = street_arcs(task)
    first, second = task.size + np.arange(2 * len(streets)).reshape(2, -1)
    edges = np.flatnonzero(task.tails < task.heads)
    graph = _core.Graph(
        task.size + 2 * len(streets),
        np.concatenate([task.tails[edges], task.tails[streets], first, second]),
        np.concatenate([task.heads[edges], first, second, task.heads[streets]]),
    )
    cost = np.append(task.cost[edges], np.tile(task.cost[streets], 3))
    offset += 2 * task.cost[streets].sum()
    terminal = flags(
        graph.node_count, np.concatenate([[task.start], task.group_nodes(), first, second])
    )
    tour: Search[Ints] = Search(search.integral)
    tour.preview_in(search, offset)
    solve_network(_core.Network(graph, cost, terminal), tour, search.run)

    walk = np.roll(tour.best, -int(np.argmax(tour.best == task.start)))
    place = positions(graph.node_count, walk[::-1])
    in_chains = iter(first)
    marks = [group.nodes[0] if len(group.nodes) else next(in_chains) for group in task.groups]
    offer_closed_order(search, np.argsort(-place[marks], kind="stable"), True)
    search.take_bound(tour.bound, offset)
