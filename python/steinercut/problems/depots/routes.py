"""From each depot's order of customers to its walk on the user's network."""

import numpy as np

from ... import _core
from ..._core import DepotRule, Way
from ...base.arrays import Ints
from ...engines.distances import way_of
from ...engines.graphs import subgraph
from ...routing.depots import Task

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


def quick_one_way_rings(task: Task, homes: Ints) -> list[Ints]:
    """Likewise, with each customer served from the depot at the position in `homes`."""
    count = len(task.depots)
    rings = [np.array([position]) for position in range(count)]
    for position in np.unique(homes).tolist():
        own, arcs = np.flatnonzero(homes == position), task.open_to(position)
        graph, cost = subgraph(task.graph, arcs), task.cost[arcs]
        depot = int(task.depots[position])
        order = _core.nearest_first(graph, cost, Way.forwards, depot, task.customers[own], 0 * own)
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
    if len(stops) == 2:
        return _shortest_round_trip(task, position) if task.all_used else (stops[:1], stops[:0])
    allowed = task.open_to(position)
    nodes, edges = _core.walk_through(
        subgraph(task.graph, allowed), task.cost[allowed], way_of(task.directed), stops
    )
    return nodes, allowed[edges]


def _shortest_round_trip(task: Task, position: int) -> Walk:
    depot = task.depots[position]
    if task.directed:
        graph, ends = task.with_depots_split
        stops = np.array([depot, ends[position]])
        nodes, edges = _core.walk_through(graph, task.cost, Way.forwards, stops)
        return np.append(nodes[:-1], depot), edges
    exits, depots, gates = task.exits
    own = np.flatnonzero(depots == position)
    nearest = own[np.argmin(task.cost[exits[own]])]
    return np.array([depot, gates[nearest], depot]), np.repeat(exits[nearest], 2)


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
