"""The network of a covering model: the groups' own arcs, and few others."""

from dataclasses import dataclass

import numpy as np

from .... import _core
from ...._core import Way
from ....base.arrays import Flags, Ints, Reals, flags, positions
from ....base.lists import Lists
from ....base.run import Run
from ....routing import Routing
from ....routing.two_way import street_arcs

# In a thin network, the streets between the stops shrink to so few arcs for each stop. One with
# more nodes for each stop is not even tried.
THIN_ARCS_PER_STOP = 3.5
THIN_NODES_PER_STOP = 10
# With fewer stops any model is quick, and with more the closure's search finds better routes.
THIN_STOP_COUNTS = range(40, 500)


@dataclass(frozen=True)
class CoverNetwork:
    """On two-way streets, the second half of the arcs are the reverses of the first."""

    graph: _core.Graph
    cost: Reals
    two_way: bool
    # The arcs of each group; for a group of nodes, those that enter it.
    groups: Lists
    junction: Ints
    # The number here of each node of the routing, or -1.
    number: Ints


def is_thin(routing: Routing, run: Run) -> bool:
    """Whether most shortest paths between stops pass others, which blunts the closure's cuts."""
    streets = routing.streets
    count = len(routing.jobs)
    if count not in THIN_STOP_COUNTS or streets.size > THIN_NODES_PER_STOP * count:
        return False
    places = np.unique(routing.jobs.nodes.items)
    with run.timed("reductions"):
        core, *_ = _core.core_network(
            streets.graph, streets.cost, streets.way, places, run.deadline
        )
    return core.edge_count <= THIN_ARCS_PER_STOP * count


def cover_network(routing: Routing, two_way: bool, kept: Ints, run: Run) -> CoverNetwork:
    """The route is closed, has no loop to cross, and has no job at its start.

    Between the jobs a best walk takes shortest paths, so the other streets may be replaced by any
    with the same distances. The nodes `kept` stay.
    """
    streets = routing.streets
    to_cross = routing.jobs.edges
    inside = streets.part == streets.part[routing.depot]
    usable = inside[streets.tails] & inside[streets.heads]
    own = street_arcs(routing) if two_way else np.unique(to_cross.items)
    own = own[usable[own]]
    stops = np.concatenate([routing.depots, routing.jobs.nodes.items, kept])
    kept = np.unique(np.concatenate([stops[inside[stops]], streets.tails[own], streets.heads[own]]))
    others = streets.only(usable)
    way = Way.either if two_way else Way.forwards
    core, lengths, numbers = _core.core_network(others.graph, others.cost, way, kept, run.deadline)
    number = np.full(streets.size, -1)
    number[kept] = numbers

    tails = np.append(number[streets.tails[own]], core.tails)
    heads = np.append(number[streets.heads[own]], core.heads)
    cost = np.append(streets.cost[own], lengths)
    if two_way:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    needed = _cheapest_twins(tails, heads, cost) | (np.arange(len(cost)) < len(own))
    tails = tails[needed]
    heads = heads[needed]
    cost = cost[needed]
    if two_way:
        both_ways = np.add.outer(np.arange(len(own)), np.array([0, len(cost)]))
        owners = np.repeat(np.flatnonzero(to_cross.sizes), 2)
        crossed = Lists.gathered(owners, both_ways.ravel(), len(to_cross))
        tails, heads = np.append(tails, heads), np.append(heads, tails)
        cost = np.tile(cost, 2)
    else:
        crossed = to_cross.keeping(usable[to_cross.items]).renamed(positions(len(usable), own))

    groups = crossed.merged(_entering(routing.jobs.nodes.renamed(number), tails, heads))
    junction = -1 - np.arange(core.node_count)
    given = streets.node_of[kept]
    junction[numbers] = np.where(given < 0, junction[numbers], given)
    junction = np.unique(junction, return_inverse=True)[1]
    graph = _core.Graph(core.node_count, tails, heads)
    return CoverNetwork(graph, cost, two_way, groups, junction, number)


def _cheapest_twins(tails: Ints, heads: Ints, cost: Reals) -> Flags:
    """Mark the first of the cheapest arcs from each node to each other."""
    order = np.lexsort((cost, heads, tails))
    is_first = np.append(True, (np.diff(tails[order]) != 0) | (np.diff(heads[order]) != 0))
    return flags(len(cost), order[is_first])


def _entering(groups: Lists, tails: Ints, heads: Ints) -> Lists:
    """Return the arcs that enter each group of nodes from outside. A node of -1 counts as none."""
    groups = groups.keeping(groups.items >= 0)
    arcs = groups.copies_in(heads)
    span = tails.max(initial=0) + 1
    members = groups.owners * span + groups.items
    return arcs.keeping(~np.isin(arcs.owners * span + tails[arcs.items], members))
