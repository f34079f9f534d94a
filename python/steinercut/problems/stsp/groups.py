"""Stops, choices of stops and streets to cover, as groups that a walk must meet."""

from dataclasses import replace

import numpy as np

from ..._arrays import Ints, Reals
from ...engines.groups.task import Group, Task
from ..network import Network
from .rules import Rules


def as_task(network: Network, cost: Reals, rules: Rules, required: Ints) -> Task:
    """Return the task with free ends. A two-way edge is two arcs, and either one covers it."""
    edges, nodes = np.arange(len(cost)), np.arange(len(network.nodes))
    task = Task(network.tails, network.heads, cost, [], None, None, nodes, edges)
    shifts = [0]
    if not network.directed:
        task = task.with_arcs(network.heads, network.tails, cost, edges)
        shifts.append(len(edges))
    places = [*([node] for node in required.tolist()), *map(np.ndarray.tolist, rules.choices)]
    streets = [[edge + shift for shift in shifts for edge in street] for street in rules.streets]
    groups = [Group(nodes=members) for members in _distinct(places)]
    groups += [Group(arcs=members) for members in _distinct(streets)]
    return replace(task, groups=groups)


def between(task: Task, start: int | None, end: int | None) -> Task:
    """Fix the ends, and drop the groups of nodes that a walk meets in any case."""
    passed = {start, end}.union(*(_sure_nodes(task, g) for g in task.groups if len(g.arcs)))
    visited = passed.union(*(_sure_nodes(task, group) for group in task.groups))
    groups = [
        group
        for group in task.groups
        if (passed if len(group.nodes) == 1 else visited).isdisjoint(group.nodes.tolist())
    ]
    return replace(task, groups=groups, start=start, end=end)


def possible_roots(task: Task) -> list[int]:
    """Return few nodes of which every walk passes one: a single node, if there is such."""
    for group in task.groups:
        if sure := _sure_nodes(task, group):
            return sure[:1]
    options = [np.union1d(group.nodes, task.tails[group.arcs]) for group in task.groups]
    return [int(node) for node in options[int(np.argmin(list(map(len, options))))]]


def _sure_nodes(task: Task, group: Group) -> list[int]:
    """Return the nodes that a walk passes however it meets the group."""
    if not len(group.arcs):
        return [int(group.nodes[0])] if len(group.nodes) == 1 else []
    ends = list(zip(task.tails[group.arcs].tolist(), task.heads[group.arcs].tolist(), strict=True))
    return [node for node in ends[0] if all(node in pair for pair in ends)]


def _distinct(lists: list[list[int]]) -> list[Ints]:
    return list(map(np.array, dict.fromkeys(tuple(sorted(set(members))) for members in lists)))
