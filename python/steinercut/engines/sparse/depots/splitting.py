"""Splitting the summed crossings of all routes into one route per depot."""

import random

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Flags, Ints, first_visits, positions
from ....routing.depots import Task

ATTEMPTS = 20


def split_into_rings(task: Task, times: Ints, is_open: Flags) -> list[Ints] | None:
    """Return each depot's stops as `Closure` numbers them, or None if no split was found."""
    if task.rule != DepotRule.own_routes:
        return _rings(task, [times * opened for opened in is_open], is_open)
    rng = random.Random(0)
    for _ in range(ATTEMPTS):
        if (shares := _share_out(task, times, rng)) is not None:
            return _rings(task, shares, is_open)
    return None


def unbalanced_depots(task: Task, times: Ints) -> Ints:
    """Return the depots with an odd number of steps into a component of the other nodes."""
    exits, depots, gates = task.exits
    part = _core.components(task.graph, np.where(task.barred, 0, times), 0)
    pairs, pair_of = np.unique(np.column_stack([depots, part[gates]]), axis=0, return_inverse=True)
    odd: Ints = pairs[np.bincount(pair_of.ravel(), times[exits]) % 2 == 1, 0]
    return task.depots[odd]


def _rings(task: Task, shares: list[Ints], is_open: Flags) -> list[Ints]:
    """A customer goes to the first route that reaches it, and the cheapest sites come first."""
    waiting = positions(task.graph.node_count, task.customers)
    rings = [np.array([position]) for position in range(len(task.depots))]
    for position in np.argsort(task.fee, kind="stable"):
        if is_open[position]:
            walk = _core.euler_walk(task.graph, shares[position], int(task.depots[position]))
            served = first_visits(walk[waiting[walk] >= 0])
            rings[position] = np.append(position, len(task.depots) + waiting[served])
            waiting[served] = -1
    return rings


def _share_out(task: Task, times: Ints, rng: random.Random) -> list[Ints] | None:
    """Pair up each depot's exits by paths in what is left; the rest is closed walks."""
    exits, depots, gates = task.exits
    left = np.where(task.barred, 0, times)
    shares = [np.zeros_like(times) for _ in task.depots]
    for position in rng.sample(range(len(shares)), len(shares)):
        own = depots == position
        shares[position][exits[own]] = times[exits[own]]
        odd = np.bincount(gates[own], times[exits[own]], task.graph.node_count) % 2 == 1
        if (paths := _join(task.graph, left, odd, rng)) is None:
            return None
        shares[position][paths] += 1
        left[paths] -= 1
    tails = task.graph.tails
    heads = task.graph.heads
    part = _core.components(task.graph, left, 0)
    for share in shares:
        touched = np.isin(part[tails], part[np.append(tails[share > 0], heads[share > 0])])
        share += left * touched
        left = left * ~touched
    return shares


def _join(graph: _core.Graph, left: Ints, odd: Flags, rng: random.Random) -> list[int] | None:
    """Return edges of a random forest in `left` whose odd nodes are `odd`, if there are such."""
    around: dict[int, list[tuple[int, int]]] = {}
    edges = np.flatnonzero(left)
    for edge, u, v in zip(
        edges.tolist(), graph.tails[edges].tolist(), graph.heads[edges].tolist(), strict=True
    ):
        around.setdefault(u, []).append((v, edge))
        around.setdefault(v, []).append((u, edge))
    parent: dict[int, tuple[int, int]] = {}
    for root in np.flatnonzero(odd).tolist():
        frontier = [(root, root, -1)]
        while frontier:
            node, before, edge = frontier.pop(rng.randrange(len(frontier)))
            if node not in parent:
                parent[node] = before, edge
                frontier += [(other, node, step) for other, step in around.get(node, ())]
    chosen = []
    unpaired = odd.copy()
    for node, (before, edge) in reversed(parent.items()):
        if unpaired[node]:
            if edge < 0:
                return None
            chosen.append(edge)
            unpaired[before] ^= True
    return chosen
