"""Tasks in which direction plays no part, and their solution as a Steiner TSP."""

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals, flags, positions
from ..._search import Search
from ..tours.pipeline import solve_network
from .detour import ARCS_OF_DETOUR, is_closed, offer_closed_order, with_detour
from .search import GroupSearch
from .task import Task


def is_two_way(task: Task) -> bool:
    """Whether each group is one node or a street of its own, and all costs the same both ways."""
    arcs = task.group_arcs()
    if any(len(group.nodes) > 1 for group in task.groups) or len(np.unique(arcs)) < len(arcs):
        return False
    # The cheapest arcs of the whole network, and of each street apart, must match their reverses.
    street = np.repeat(np.arange(len(task.groups)), [len(group.arcs) for group in task.groups])
    owner = np.append(np.full(len(task.tails), -1), street)
    chosen = np.append(np.arange(len(task.tails)), arcs)
    tails, heads, cost = task.tails[chosen], task.heads[chosen], task.cost[chosen]
    forwards = _cheapest(owner, tails, heads, cost)
    owners, firsts, seconds, _ = forwards
    is_one_link = np.count_nonzero((owners >= 0) & (firsts <= seconds)) == len(set(street))
    return bool(is_one_link) and np.array_equal(forwards, _cheapest(owner, heads, tails, cost))


def street_arcs(task: Task) -> Ints:
    """Return the cheapest arc of each group that has arcs."""
    streets = [group.arcs for group in task.groups if len(group.arcs)]
    return np.array([arcs[np.argmin(task.cost[arcs])] for arcs in streets], dtype=int)


def solve_as_tour(search: GroupSearch) -> None:
    """The task is two-way, and the search has a solution.

    Beside each street runs a chain of three edges through two new terminals, each edge as long as
    the street. A tour passes along the chain, or else pays for a fourth edge, which is as much as
    passing along it and coming back by the street. So it costs two more lengths of each street.
    """
    task, offset = search.task, 0.0
    if not is_closed(task):
        # A fourth arc of the detour then costs more than the best open walk.
        task, offset = with_detour(task, 2 * search.cost, True), ARCS_OF_DETOUR * 2 * search.cost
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
    tour.watch(lambda bound, cost: search.preview(max(bound - offset, 0), cost - offset))
    solve_network(_core.Network(graph, cost, terminal), tour, search.run)

    walk = np.roll(tour.best, -int(np.argmax(tour.best == task.start)))
    place = positions(graph.node_count, walk[::-1])
    in_chains = iter(first)
    marks = [group.nodes[0] if len(group.nodes) else next(in_chains) for group in task.groups]
    offer_closed_order(search, np.argsort(-place[marks], kind="stable"), True)
    search.take_bound(tour.bound, offset)


def _cheapest(owner: Ints, tails: Ints, heads: Ints, cost: Reals) -> Reals:
    """Return the sorted columns (owner, tail, head, least cost)."""
    table = np.array([owner, tails, heads, cost])[:, np.lexsort((cost, heads, tails, owner))]
    is_first = np.append(True, np.diff(table[:3]).any(axis=0))[: table.shape[1]]
    return table[:, is_first]
