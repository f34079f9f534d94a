"""An open walk as a closed one, with a detour from its end back to its start."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Ints
from .search import GroupSearch
from .task import Group, Task

ARCS_OF_DETOUR = 3


def is_closed(task: Task) -> bool:
    return task.start is not None and task.start == task.end


def with_detour(task: Task, long: float, two_way: bool) -> Task:
    """Three arcs, each `long`, lead through two new nodes; the middle one is a new last group.

    A closed walk that takes only three of them is an open walk and the detour.
    """
    leaving = task.size
    returning = task.size + 1
    ends = task.possible_ends()
    starts = task.possible_starts()
    tails = np.concatenate([[leaving], ends, np.full(len(starts), returning)])
    heads = np.concatenate([[returning], np.full(len(ends), leaving), starts])
    # Where an end is fixed, the new node beside it belongs to the same junction.
    junctions = [-1 if node is None else task.node_of[node] for node in (task.end, task.start)]
    middle = [len(task.tails)]
    closed = task.with_nodes(junctions).with_arcs(tails, heads, long)
    if two_way:
        middle.append(len(closed.tails))
        closed = closed.with_arcs(heads, tails, long)
    groups = [*task.groups, Group(arcs=np.array(middle))]
    return replace(closed, groups=groups, start=leaving, end=leaving)


def offer_closed_order(search: GroupSearch, order: Ints, two_way: bool) -> None:
    """The order is of a closed walk from the start, which may have a detour."""
    detour = len(search.options)
    if len(order) > detour:
        order = np.roll(order, -int(np.argmax(order == detour)))[1:]
        if two_way:
            search.offer_order(order[::-1])
    search.offer_order(order)
