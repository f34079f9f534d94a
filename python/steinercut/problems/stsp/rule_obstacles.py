"""Why no route meets the street rules, in words that name the street, turn or stop."""

from dataclasses import replace

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints
from ...base.errors import named
from ...routing.groups.search import GroupSearch
from ...routing.groups.task import Group, Task
from ..network import LabelledNetwork
from .rules import Rules

_MOST_NAMED = 5


def obstacle(network: LabelledNetwork, rules: Rules, task: Task, search: GroupSearch) -> str:
    """Say which groups lie on no route. `task` is the search's own, but without turns."""
    free = GroupSearch(task, search.integral, search.run)
    if not free.is_possible:
        hint = "--skip-unreachable leaves out what is cut off"
        return f"{_cut_off(network, rules, free)}; {hint}"
    return f"{_cut_off(network, rules, search)} {_blocking_turns(network, rules, search)}"


def conflict(network: LabelledNetwork, rules: Rules, search: GroupSearch) -> str:
    """Say which groups lie each on some route, but on none together."""
    stage = _core.strong_components(search.graph)
    main = np.bincount(stage[np.concatenate(search.options)]).argmax()
    spread_out = [at for at, nodes in enumerate(search.options) if main not in stage[nodes]]
    with_main = next(at for at, nodes in enumerate(search.options) if main in stage[nodes])
    names = _names(network, rules, search.task, [with_main, *spread_out])
    because = "one-way streets and forbidden turns" if rules.turns else "one-way streets"
    return f"{because} let no single route take in {names}"


def _cut_off(network: LabelledNetwork, rules: Rules, search: GroupSearch) -> str:
    task, groups = search.task, search.pinned.groups
    start, end = (
        None if node is None else network.names("node", [task.node_of[node]])
        for node in (task.start, task.end)
    )
    if not search.reached[search.end] and start and end:
        return f"{end} cannot be reached from {start}"
    lost = [at for at, nodes in enumerate(search.options) if not len(nodes)]
    unreached = [at for at in lost if not search.reached[groups[at].nodes].any()]
    trapped = sorted(set(lost) - set(unreached))
    causes = []
    if unreached:
        causes.append(f"{_names(network, rules, task, unreached)} cannot be reached from {start}")
    if trapped:
        causes.append(f"{_names(network, rules, task, trapped)} cannot be left for {end}")
    return "; ".join(causes)


def _blocking_turns(network: LabelledNetwork, rules: Rules, search: GroupSearch) -> str:
    """Name the forbidden turns that lead into streets which are not reached, or out of traps."""
    pinned = search.pinned

    def edges_with(marked: Flags, ends: Ints) -> set[int]:
        return set(pinned.edge_of[marked[ends]].tolist())

    reached = edges_with(search.reached, pinned.tails)
    returning = edges_with(search.returning, pinned.heads)
    blocking = [
        rules.turns.name(before, after).removeprefix("turn ")
        for (before, after), cost in rules.turns.listed.items()
        if cost is None
        and (
            (before in reached and after not in reached)
            or (before not in returning and after in returning)
        )
    ]
    return f"without the forbidden {named('turn', blocking, _MOST_NAMED)}"


def _names(network: LabelledNetwork, rules: Rules, task: Task, numbers: list[int]) -> str:
    groups = [_as_given(task, task.groups[at]) for at in numbers]
    stops = sorted(group.nodes[0] for group in groups if len(group.nodes) == 1)
    streets = [group.arcs.tolist() for group in groups if len(group.arcs)]
    choices = [f"any of {network.names('node', g.nodes)}" for g in groups if len(g.nodes) > 1]
    parts = [network.names("node", stops)] if stops else []
    parts += [rules.street_names(streets)] if streets else []
    return " and ".join([*parts, *choices[:_MOST_NAMED]])


def _as_given(task: Task, group: Group) -> Group:
    nodes, edges = task.node_of[group.nodes], task.edge_of[group.arcs]
    return replace(group, nodes=np.unique(nodes), arcs=np.unique(edges))
