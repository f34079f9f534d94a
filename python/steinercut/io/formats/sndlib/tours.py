"""Ordered tours for the demands of a network."""

import random
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any

from ....base.errors import InputError

# With the ends of its demand, a tour then has three to seven terminals, like a generated one.
MOST_EXTRA_TERMINALS = 5


def tours_for_demands(
    edges: Sequence[Sequence[Any]], demands: Sequence[Sequence[Any]], count: int, seed: int
) -> list[list[Any]]:
    """Take the demands in random order, and skip those on no cycle.

    Each gets a random cycle through its ends; its tour is those and one to five other nodes."""
    rng = random.Random(seed)
    tours: list[list[Any]] = []
    for source, target in rng.sample(list(demands), len(demands)):
        if len(tours) < count and (cycle := _random_cycle(edges, source, target, rng)):
            others = [node for node in cycle if node not in (source, target)]
            chosen = rng.sample(others, min(rng.randint(1, MOST_EXTRA_TERMINALS), len(others)))
            tours.append([node for node in cycle if node in (source, target, *chosen)])
    if len(tours) < count:
        raise InputError(
            f"{count} tours are asked for, but only {len(tours)} demands lie on a cycle"
        )
    return tours


def _random_cycle(
    edges: Sequence[Sequence[Any]], source: Any, target: Any, rng: random.Random
) -> list[Any]:
    """Send two units along random paths, with each node split in two. Empty if that fails."""
    if source == target:
        return []
    arcs: dict[Hashable, list[Hashable]] = defaultdict(list)
    for u, v, *_ in edges:
        for tail, head in ((u, v), (v, u)):
            arcs[tail, "in"] = [(tail, "out")]
            if tail != head and (head, "in") not in arcs[tail, "out"]:
                arcs[tail, "out"].append((head, "in"))
    for _ in range(2):
        parent: dict[Hashable, Hashable] = {}
        stack: list[tuple[Hashable, Hashable]] = [((source, "out"), None)]
        while stack and (target, "in") not in parent:
            node, before = stack.pop()
            if node not in parent:
                parent[node] = before
                stack += [(head, node) for head in rng.sample(arcs[node], len(arcs[node]))]
        if (node := (target, "in")) not in parent:
            return []
        while parent[node] is not None:
            arcs[parent[node]].remove(node)
            arcs[node].append(parent[node])
            node = parent[node]
    # An arc in use now runs backwards, which leads from the target along each path.
    paths = []
    for last in (end for end in arcs[target, "in"] if end != (target, "out")):
        path = [last[0]]  # type: ignore[index]
        while path[-1] != source:
            path.append(arcs[path[-1], "in"][0][0])  # type: ignore[index]
        paths.append(path[:-1])
    return [source, *reversed(paths[0]), target, *paths[1]]
