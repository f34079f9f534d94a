"""The network of a covering model: the groups' own arcs, and few others."""

from dataclasses import dataclass

import numpy as np

from .... import _core
from ...._core import Way
from ....base.arrays import Flags, Ints, Reals, flags, positions
from ....base.run import Run
from ....routing.groups.task import Task
from ....routing.groups.two_way import street_arcs


@dataclass(frozen=True)
class CoverNetwork:
    """On two-way streets, the second half of the arcs are the reverses of the first."""

    graph: _core.Graph
    cost: Reals
    two_way: bool
    # The arcs of each group; for a group of nodes, those that enter it.
    groups: list[Ints]
    junction: Ints
    # The number here of each node of the task, or -1.
    number: Ints


def cover_network(task: Task, two_way: bool, kept: Ints, run: Run) -> CoverNetwork:
    """`task` is closed, has no loop to cross, and has no group that holds its start.

    Between the groups a best walk takes shortest paths, so the other streets may be replaced by any
    with the same distances. The nodes `kept` stay.
    """
    assert task.start is not None
    part = _core.strong_components(task.graph())
    inside = part == part[task.start]
    usable = inside[task.tails] & inside[task.heads]
    own = street_arcs(task) if two_way else np.unique(task.group_arcs())
    own = own[usable[own]]
    stops = np.append(task.group_nodes(), kept)
    kept = np.unique([task.start, *stops[inside[stops]], *task.tails[own], *task.heads[own]])
    others = _core.Graph(task.size, task.tails[usable], task.heads[usable])
    way = Way.either if two_way else Way.forwards
    core, lengths, numbers = _core.core_network(others, task.cost[usable], way, kept, run.deadline)
    number = np.full(task.size, -1)
    number[kept] = numbers

    tails = np.append(number[task.tails[own]], core.tails)
    heads = np.append(number[task.heads[own]], core.heads)
    cost = np.append(task.cost[own], lengths)
    if two_way:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    needed = _cheapest_twins(tails, heads, cost) | (np.arange(len(cost)) < len(own))
    tails = tails[needed]
    heads = heads[needed]
    cost = cost[needed]
    if two_way:
        streets = iter(np.arange(len(own))[:, None] + [0, len(cost)])
        tails, heads, cost = np.append(tails, heads), np.append(heads, tails), np.tile(cost, 2)
    else:
        place = positions(len(task.tails), own)
        streets = (place[g.arcs[usable[g.arcs]]] for g in task.groups if len(g.arcs))

    entering = _Entering(tails, heads)
    groups = [
        next(streets) if len(group.arcs) else entering.arcs(number[group.nodes])
        for group in task.groups
    ]
    junction = -1 - np.arange(core.node_count)
    junction[numbers] = np.where(task.node_of[kept] < 0, junction[numbers], task.node_of[kept])
    junction = np.unique(junction, return_inverse=True)[1]
    graph = _core.Graph(core.node_count, tails, heads)
    return CoverNetwork(graph, cost, two_way, groups, junction, number)


def _cheapest_twins(tails: Ints, heads: Ints, cost: Reals) -> Flags:
    """Mark the first of the cheapest arcs from each node to each other."""
    order = np.lexsort((cost, heads, tails))
    is_first = np.append(True, (np.diff(tails[order]) != 0) | (np.diff(heads[order]) != 0))
    return flags(len(cost), order[is_first])


class _Entering:
    def __init__(self, tails: Ints, heads: Ints) -> None:
        self._tails = tails
        self._by_head = np.argsort(heads, kind="stable")
        self._heads = heads[self._by_head]

    def arcs(self, nodes: Ints) -> Ints:
        firsts, ends = (np.searchsorted(self._heads, nodes, side) for side in ("left", "right"))
        arcs = np.concatenate([self._by_head[a:b] for a, b in zip(firsts, ends, strict=True)])
        from_outside: Ints = arcs[~np.isin(self._tails[arcs], nodes)]
        return from_outside
