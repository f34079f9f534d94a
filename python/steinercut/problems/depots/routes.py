"""From each depot's order of customers to its walk on the user's network."""

import numpy as np

from ... import _core
from ..._arrays import Ints
from ..._core import DepotRule, Way
from ...engines.graphs import subgraph
from .task import Task

# A walk's nodes and edges.
Walk = tuple[Ints, Ints]


def quick_rings(task: Task) -> list[Ints]:
    """Return some solution of a feasible task, without the distances between its stops."""
    count = len(task.depots)
    opened = np.arange(count)
    if task.rule == DepotRule.located:
        # The cheapest site of each part of the network.
        part = _core.components(task.graph, np.ones(len(task.cost)), 0)[task.depots]
        by_fee = np.argsort(task.fee, kind="stable")
        opened = by_fee[np.unique(part[by_fee], return_index=True)[1]]
    nearest = _core.nearest_source(task.graph, task.cost, task.depots[opened])
    homes = opened[nearest[task.customers]]
    # Within the nodes nearest to one depot, no route meets another.
    inner = np.flatnonzero(nearest[task.graph.tails] == nearest[task.graph.heads])
    graph, cost = subgraph(task.graph, inner), task.cost[inner]
    rings = [np.array([position]) for position in range(count)]
    for position in np.unique(homes).tolist():
        own = np.flatnonzero(homes == position)
        depot = int(task.depots[position])
        order = _core.nearest_first(graph, cost, Way.either, depot, task.customers[own], 0 * own)
        rings[position] = np.append(position, count + own[order])
    return rings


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
        subgraph(task.graph, allowed), task.cost[allowed], Way.either, stops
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
