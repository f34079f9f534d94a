"""Turns, as a network whose nodes also tell by which arc a junction was entered."""

from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Ints, Reals, flags
from ...routing.groups.task import Group, Task


@dataclass(frozen=True)
class Turns:
    """The listed turns from arcs `before` into arcs `after`. An infinite cost forbids one."""

    before: Ints
    after: Ints
    cost: Reals
    u_turn_cost: float


def with_turns(task: Task, turns: Turns) -> Task:
    """`task` has a start, and its nodes and arcs are those of the directed network.

    An arc after which some turn has a cost ends at a node of its own, from which a copy of each
    allowed next arc leaves, dearer by the turn. After any other arc all turns are free, as they are
    at the start: there the junction's old node serves.
    """
    tails, heads, count = task.tails, task.heads, len(task.tails)
    special = _arcs_before_costs(task, turns)
    arrival = heads.copy()
    arrival[special] = task.size + np.arange(len(special))
    node_of = np.append(task.node_of, heads[special])

    place, after = _matches(heads[special], tails)
    before = special[place]
    is_u_turn = (tails[before] == heads[after]) & (tails[before] != heads[before])
    fee = np.where(is_u_turn, turns.u_turn_cost, 0.0)
    listed, pair = _matches(turns.before * count + turns.after, before * count + after)
    fee[pair] = turns.cost[listed]
    before, after, fee = (column[np.isfinite(fee)] for column in (before, after, fee))

    turning = replace(task, heads=arrival, node_of=node_of)
    turning = turning.with_arcs(arrival[before], arrival[after], task.cost[after] + fee, after)
    turning = replace(turning, groups=_copies_in_groups(task.groups, turning))
    if task.end is None or not (heads[special] == task.end).any():
        return turning
    sink, arrivals = turning.size, np.flatnonzero(node_of == task.end)
    return replace(turning.with_nodes(task.end).with_arcs(arrivals, sink), end=sink)


def _arcs_before_costs(task: Task, turns: Turns) -> Ints:
    special = flags(len(task.tails), turns.before[turns.cost > 0])
    if turns.u_turn_cost:
        tails, heads = task.tails.astype(np.int64), task.heads.astype(np.int64)
        special |= np.isin(heads * task.size + tails, tails * task.size + heads)
    return np.flatnonzero(special)


def _copies_in_groups(groups: list[Group], turning: Task) -> list[Group]:
    """Return the groups with every node and arc that stands for one of theirs."""

    def copies(members: list[Ints], originals: Ints) -> list[Ints]:
        place, found = _matches(np.concatenate([originals[:0], *members]), originals)
        return np.split(found, np.searchsorted(place, np.cumsum(list(map(len, members)))))[:-1]

    nodes = copies([group.nodes for group in groups], turning.node_of)
    arcs = copies([group.arcs for group in groups], turning.edge_of)
    return list(map(Group, nodes, arcs))


def _matches(wanted: Ints, keys: Ints) -> tuple[Ints, Ints]:
    """Return all pairs of a position in `wanted` and one in `keys` that hold the same number."""
    by_key = np.argsort(keys, kind="stable")
    first, end = (np.searchsorted(keys[by_key], wanted, side) for side in ("left", "right"))
    place = np.repeat(np.arange(len(wanted)), end - first)
    within = np.arange(len(place)) - np.searchsorted(place, place)
    return place, by_key[first[place] + within]
