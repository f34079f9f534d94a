"""One-way streets, streets to cover, turns and choices of stops, all of which a route can meet."""

import math
import random
from collections import defaultdict
from typing import Any

import numpy as np

from .. import _core
from ..base.arrays import Reals
from ..base.errors import InputError

Edges = list[list[int]]

# Of the turns that get a rule, this share is forbidden, and the others cost up to about a street.
_FORBIDDEN_SHARE = 0.5
_MOST_TURN_COST = 100
_GROUP_SIZES = (2, 3)


def check_share(share: Any, noun: str) -> None:
    if isinstance(share, bool) or not isinstance(share, int | float) or not 0 <= share <= 1:
        raise InputError(f"the share of {noun} must be from 0 to 1, not {share!r}")


def arcs_of(edges: Edges, nodes: int, one_way: float, rng: random.Random) -> Edges:
    """Make a share of the streets one-way, so that each node still reaches every other.

    A depth-first search directs the streets, as in Robbins's theorem. Bridges stay two-way.
    """
    check_share(one_way, "one-way streets")
    directed = _depth_first(edges, nodes, rng)
    tails, heads, _ = np.array(directed).T
    part = _core.strong_components(_core.Graph(nodes, tails, heads))
    eligible = np.flatnonzero(part[tails] == part[heads]).tolist()
    chosen = set(rng.sample(eligible, len(eligible))[: round(one_way * len(edges))])
    arcs = []
    for edge, (u, v, cost) in enumerate(directed):
        arcs += [[u, v, cost]] if edge in chosen else [[u, v, cost], [v, u, cost]]
    return arcs


def streets_to_cover(edges: Edges, share: float, rng: random.Random) -> list[int | list[int]]:
    """A larger share only adds streets."""
    check_share(share, "streets to cover")
    by_ends = defaultdict(list)
    for edge, (u, v, _) in enumerate(edges):
        by_ends[frozenset((u, v))].append(edge)
    streets = list(by_ends.values())
    chosen = rng.sample(streets, len(streets))[: math.ceil(share * len(streets))]
    return [street if street[1:] else street[0] for street in sorted(chosen)]


def random_turns(arcs: Edges, share: float, rng: random.Random) -> list[list[int | None]]:
    """A turn is forbidden only if its second arc can still be reached from its first."""
    check_share(share, "turns")
    leaving = defaultdict(list)
    for arc, (tail, _, _) in enumerate(arcs):
        leaving[tail].append(arc)
    every = [(arc, after) for arc, (_, head, _) in enumerate(arcs) for after in leaving[head]]
    others = [(arc, after) for arc, after in every if arcs[arc][0] != arcs[after][1]]
    chosen = sorted(rng.sample(others, round(share * len(others))))
    banned = {turn for turn in chosen if rng.random() < _FORBIDDEN_SHARE}
    allowed = np.array([turn for turn in every if turn not in banned], dtype=int).reshape(-1, 2)
    part = _core.strong_components(_core.Graph(len(arcs), allowed[:, 0], allowed[:, 1]))
    turns: list[list[int | None]] = []
    for arc, after in chosen:
        forbidden = (arc, after) in banned and part[arc] == part[after]
        turns.append([arc, after, None if forbidden else rng.randint(1, _MOST_TURN_COST)])
    return turns


def random_groups(points: Reals, count: int, rng: random.Random) -> list[list[int]]:
    """Each group is a node and its nearest one or two, like the entrances of a building."""
    if not isinstance(count, int) or not 0 <= count <= len(points):
        raise InputError(f"the number of groups must be from 0 to {len(points)}, not {count!r}")
    groups = []
    for node in rng.sample(range(len(points)), count):
        nearest = np.argsort(np.hypot(*(points - points[node]).T), kind="stable")
        groups.append(sorted(nearest[: rng.choice(_GROUP_SIZES)].tolist()))
    return groups


def _depth_first(edges: Edges, nodes: int, rng: random.Random) -> Edges:
    """Return each edge in the direction in which the search first meets it."""
    around: list[list[int]] = [[] for _ in range(nodes)]
    for edge in rng.sample(range(len(edges)), len(edges)):
        for end in edges[edge][:2]:
            around[end].append(edge)
    directed: dict[int, list[int]] = {}
    path = [0]
    seen = {0}
    while path:
        here = path[-1]
        if not around[here]:
            path.pop()
        elif (edge := around[here].pop()) not in directed:
            u, v, cost = edges[edge]
            there = v if u == here else u
            directed[edge] = [here, there, cost]
            if there not in seen:
                seen.add(there)
                path.append(there)
    return [directed[edge] for edge in range(len(edges))]
