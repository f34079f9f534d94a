"""Groups of arcs as groups of nodes: a node part-way along each arc."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from .task import Group, Task


def with_midpoints(task: Task) -> Task:
    """Each arc of a group gets a copy through a midpoint, which can only be left by crossing it.

    Arcs with the same head and the same groups share a midpoint.
    """
    groups_of = defaultdict(list)
    for number, group in enumerate(task.groups):
        for arc in group.arcs.tolist():
            groups_of[arc].append(number)
    arcs = np.array(list(groups_of), dtype=int)
    heads = task.heads.tolist()
    midpoints: dict[tuple[int, ...], int] = {}
    midpoint_of = {
        arc: midpoints.setdefault((heads[arc], *numbers), task.size + len(midpoints))
        for arc, numbers in groups_of.items()
    }
    groups = [
        Group(np.unique([midpoint_of[arc] for arc in group.arcs.tolist()]))
        if len(group.arcs)
        else group
        for group in task.groups
    ]
    return (
        replace(task, groups=groups)
        .with_nodes([-1] * len(midpoints))
        .with_arcs(
            task.tails[arcs], list(midpoint_of.values()), task.cost[arcs], task.edge_of[arcs]
        )
        .with_arcs(list(midpoints.values()), [head for head, *_ in midpoints])
    )
