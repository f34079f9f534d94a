"""Routings on arcs in which direction plays no part."""

import numpy as np

from ..base.arrays import Ints, Reals
from .routing import Routing


def is_two_way(routing: Routing) -> bool:
    """Whether each job is one node or a street of its own, and all costs the same both ways."""
    streets = routing.streets
    to_cross = routing.jobs.edges
    arcs = to_cross.items
    if (routing.jobs.nodes.sizes > 1).any() or len(np.unique(arcs)) < len(arcs):
        return False
    # The cheapest arcs of the whole network, and of each job apart, must match their reverses.
    owner = np.append(np.full(len(streets.cost), -1), to_cross.owners)
    chosen = np.append(np.arange(len(streets.cost)), arcs)
    tails = streets.tails[chosen]
    heads = streets.heads[chosen]
    cost = streets.cost[chosen]
    forwards = _cheapest(owner, tails, heads, cost)
    owners, firsts, seconds, _ = forwards
    links = np.count_nonzero((owners >= 0) & (firsts <= seconds))
    if links != np.count_nonzero(to_cross.sizes):
        return False
    return np.array_equal(forwards, _cheapest(owner, heads, tails, cost))


def street_arcs(routing: Routing) -> Ints:
    """Return the cheapest arc of each job that has arcs."""
    to_cross = routing.jobs.edges
    return to_cross.best(routing.streets.cost[to_cross.items])


def _cheapest(owner: Ints, tails: Ints, heads: Ints, cost: Reals) -> Reals:
    """Return the sorted columns (owner, tail, head, least cost)."""
    table = np.array([owner, tails, heads, cost])[:, np.lexsort((cost, heads, tails, owner))]
    is_first = np.append(True, np.diff(table[:3]).any(axis=0))[: table.shape[1]]
    return table[:, is_first]
