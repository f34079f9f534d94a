"""Tasks in which direction plays no part."""

import numpy as np

from ...base.arrays import Ints, Reals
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
    tails = task.tails[chosen]
    heads = task.heads[chosen]
    cost = task.cost[chosen]
    forwards = _cheapest(owner, tails, heads, cost)
    owners, firsts, seconds, _ = forwards
    is_one_link = np.count_nonzero((owners >= 0) & (firsts <= seconds)) == len(set(street))
    return bool(is_one_link) and np.array_equal(forwards, _cheapest(owner, heads, tails, cost))


def street_arcs(task: Task) -> Ints:
    """Return the cheapest arc of each group that has arcs."""
    streets = [group.arcs for group in task.groups if len(group.arcs)]
    return np.array([arcs[np.argmin(task.cost[arcs])] for arcs in streets], dtype=int)


def _cheapest(owner: Ints, tails: Ints, heads: Ints, cost: Reals) -> Reals:
    """Return the sorted columns (owner, tail, head, least cost)."""
    table = np.array([owner, tails, heads, cost])[:, np.lexsort((cost, heads, tails, owner))]
    is_first = np.append(True, np.diff(table[:3]).any(axis=0))[: table.shape[1]]
    return table[:, is_first]
