"""A task on the network in which its turns are expanded."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Ints, matches
from ...network.turns import Turns, expand
from .task import Group, Task


def with_turns(task: Task, turns: Turns) -> Task:
    """`task` has a start, and its nodes and arcs are those of the directed network."""
    network = expand(task.graph(), task.cost, turns)
    turning = replace(
        task,
        tails=network.graph.tails.astype(int),
        heads=network.graph.heads.astype(int),
        cost=network.cost,
        node_of=network.node_of,
        edge_of=network.edge_of,
    )
    turning = replace(turning, groups=_copies_in_groups(task.groups, turning))
    arrivals = np.flatnonzero(network.node_of == task.end)
    if task.end is None or len(arrivals) == 1:
        return turning
    sink = turning.size
    return replace(turning.with_nodes(task.end).with_arcs(arrivals, sink), end=sink)


def _copies_in_groups(groups: list[Group], turning: Task) -> list[Group]:
    """Return the groups with every node and arc that stands for one of theirs."""

    def copies(members: list[Ints], originals: Ints) -> list[Ints]:
        place, found = matches(np.concatenate([originals[:0], *members]), originals)
        return np.split(found, np.searchsorted(place, np.cumsum(list(map(len, members)))))[:-1]

    nodes = copies([group.nodes for group in groups], turning.node_of)
    arcs = copies([group.arcs for group in groups], turning.edge_of)
    return list(map(Group, nodes, arcs))
