"""Stops, choices of stops and streets to cover, as groups that a walk must meet."""

from dataclasses import replace

import numpy as np

from ... import _core
from ...base.arrays import Ints, Reals
from ...routing.groups.task import Group, Task
from ..network import LabelledNetwork
from .rules import Rules

# Each group that bounds the walks through a root costs two searches of the whole network.
_GROUPS_MEASURED = 8


def as_task(network: LabelledNetwork, cost: Reals, rules: Rules, required: Ints) -> Task:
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


def possible_roots(task: Task) -> dict[int, float]:
    """Return few nodes of which every closed walk passes one: a single node, if there is such.

    Each comes with a bound on the walks through it, and the least bounds come first.
    """
    for group in task.groups:
        if sure := _sure_nodes(task, group):
            return {sure[0]: 0}
    places = [np.union1d(group.nodes, task.tails[group.arcs]) for group in task.groups]
    graph = task.graph()
    # A closed walk stays within one strong component, which must hold a place of every group.
    part = _core.strong_components(graph)
    groups_in_part = np.bincount(np.concatenate([np.unique(part[nodes]) for nodes in places]))
    roots = min(places, key=len)
    is_possible = groups_in_part[part[roots]] == len(places)
    if not is_possible.any():
        return {int(roots[0]): 0}
    roots = roots[is_possible]
    bounds = np.zeros(len(roots))
    for nodes in places[:_GROUPS_MEASURED]:
        # The walk leads from its root to some place of this group, and from one of them back.
        there = _core.distances_from_any(graph, task.cost, nodes, _core.Way.backwards)
        back = _core.distances_from_any(graph, task.cost, nodes, _core.Way.forwards)
        bounds = np.maximum(bounds, there[roots] + back[roots])
    order = np.argsort(bounds, kind="stable")
    return dict(zip(roots[order].tolist(), bounds[order].tolist(), strict=True))


def _sure_nodes(task: Task, group: Group) -> list[int]:
    """Return the nodes that a walk passes however it meets the group."""
    if not len(group.arcs):
        return [int(group.nodes[0])] if len(group.nodes) == 1 else []
    ends = list(zip(task.tails[group.arcs].tolist(), task.heads[group.arcs].tolist(), strict=True))
    return [node for node in ends[0] if all(node in pair for pair in ends)]


def _distinct(lists: list[list[int]]) -> list[Ints]:
    return list(map(np.array, dict.fromkeys(tuple(sorted(set(members))) for members in lists)))
