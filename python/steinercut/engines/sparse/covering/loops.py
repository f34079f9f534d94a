"""Loops that must be crossed, which the model and its cuts cannot take."""

from dataclasses import replace

import numpy as np

from ....base.arrays import positions
from ....routing.groups.task import Group, Task


def with_loops_as_dead_ends(task: Task) -> Task:
    """Each loop of a group becomes the way to a new node and back, at half its cost each way."""
    arcs = np.unique(task.group_arcs())
    loops = arcs[task.tails[arcs] == task.heads[arcs]]
    if not len(loops):
        return task
    count = len(loops)
    place = positions(len(task.tails), loops)
    nodes = task.tails[loops]
    far_ends = task.size + np.arange(count)
    half = task.cost[loops] / 2

    def replaced(group: Group) -> Group:
        places = place[group.arcs]
        outwards = len(task.tails) + places[places >= 0]
        arcs = np.concatenate([group.arcs[places < 0], outwards, outwards + count])
        return replace(group, arcs=arcs)

    return (
        replace(task, groups=list(map(replaced, task.groups)))
        .with_nodes([-1] * count)
        .with_arcs(nodes, far_ends, half)
        .with_arcs(far_ends, nodes, half)
    )
