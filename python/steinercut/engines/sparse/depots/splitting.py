"""Splitting the summed crossings of all routes into one route per depot."""

import random

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Flags, Ints, first_visits, positions
from ....routing import Routing
from ....routing.depots import barred_edges, exits_of

ATTEMPTS = 20


def split_into_rings(routing: Routing, times: Ints, is_open: Flags) -> list[Ints] | None:
    """Return each depot's stops as `Closure` numbers them, or None if no split was found."""
    if routing.depot_rule != DepotRule.own_routes:
        return _rings(routing, [times * opened for opened in is_open], is_open)
    rng = random.Random(0)
    for _ in range(ATTEMPTS):
        if (shares := _share_out(routing, times, rng)) is not None:
            return _rings(routing, shares, is_open)
    return None


def unbalanced_depots(routing: Routing, times: Ints) -> Ints:
    """Return the depots with an odd number of steps into a component of the other nodes."""
    exits = exits_of(routing)
    part = _core.components(routing.streets.graph, np.where(barred_edges(routing), 0, times), 0)
    keys = np.column_stack([exits.vehicles, part[exits.gates]])
    pairs, pair_of = np.unique(keys, axis=0, return_inverse=True)
    odd: Ints = pairs[np.bincount(pair_of.ravel(), times[exits.edges]) % 2 == 1, 0]
    return routing.depots[odd]


def _rings(routing: Routing, shares: list[Ints], is_open: Flags) -> list[Ints]:
    """A customer goes to the first route that reaches it, and the cheapest sites come first."""
    waiting = positions(routing.streets.size, routing.stops)
    rings = [np.array([position]) for position in range(len(routing.depots))]
    for position in np.argsort(routing.fees, kind="stable"):
        if is_open[position]:
            walk = _core.euler_walk(
                routing.streets.graph, shares[position], int(routing.depots[position])
            )
            served = first_visits(walk[waiting[walk] >= 0])
            rings[position] = np.append(position, len(routing.depots) + waiting[served])
            waiting[served] = -1
    return rings


def _share_out(routing: Routing, times: Ints, rng: random.Random) -> list[Ints] | None:
    """Pair up each depot's exits by paths in what is left; the rest is closed walks."""
    exits = exits_of(routing)
    left = np.where(barred_edges(routing), 0, times)
    shares = [np.zeros_like(times) for _ in routing.depots]
    for position in rng.sample(range(len(shares)), len(shares)):
        is_own = exits.vehicles == position
        own = exits.edges[is_own]
        shares[position][own] = times[own]
        odd = np.bincount(exits.gates[is_own], times[own], routing.streets.size) % 2 == 1
        if (paths := _join(routing.streets.graph, left, odd, rng)) is None:
            return None
        shares[position][paths] += 1
        left[paths] -= 1
    tails = routing.streets.tails
    heads = routing.streets.heads
    part = _core.components(routing.streets.graph, left, 0)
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
