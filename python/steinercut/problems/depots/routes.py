"""From each depot's order of customers to its walk on the user's network."""

import numpy as np

from ... import _core
from ..._arrays import Ints
from ..._core import DepotRule
from ..tours.walks import subgraph
from .task import Task

# A walk's nodes and edges.
Walk = tuple[Ints, Ints]


def walks_of(task: Task, rings: list[Ints]) -> list[Walk]:
    """Return one walk per depot; for location, one per open site."""
    stops = np.append(task.depots, task.customers)
    walks = [_walk(task, int(ring[0]), stops[np.append(ring, ring[0])]) for ring in rings]
    if task.rule != DepotRule.located:
        return walks
    return _merged([walk for walk, ring in zip(walks, rings, strict=True) if len(ring) > 1])


def _walk(task: Task, position: int, stops: Ints) -> Walk:
    exits, depots, gates = task.exits
    own = depots == position
    if task.all_used and len(stops) == 2:
        nearest = np.argmin(task.cost[exits[own]])
        return np.insert(stops, 1, gates[own][nearest]), np.repeat(exits[own][nearest], 2)
    if len(stops) == 2:
        return stops[:1], stops[:0]
    allowed = np.append(np.flatnonzero(~task.barred), exits[own])
    nodes, edges = _core.walk_through(
        subgraph(task.graph, allowed), task.cost[allowed], stops, False
    )
    return nodes, allowed[edges]


def _merged(walks: list[Walk]) -> list[Walk]:
    """A route that passes another open site takes over its route, and that site closes."""
    by_site = {int(nodes[0]): (nodes, edges) for nodes, edges in walks}
    for site in list(by_site):
        while site in by_site:
            nodes, edges = by_site[site]
            passed = np.flatnonzero(np.isin(nodes, list(by_site)) & (nodes != site))
            if not len(passed):
                break
            at = passed[0]
            more_nodes, more_edges = by_site.pop(int(nodes[at]))
            by_site[site] = np.insert(nodes, at, more_nodes[:-1]), np.insert(edges, at, more_edges)
    return list(by_site.values())
