"""The streets around depots that other routes may not pass, and the reduction that keeps them.

Routes that may pass other depots can be merged where they do, at no cost, unless there are turns.
So passable depots are sites without fees, and an open site in the way is no obstacle.
"""

from dataclasses import dataclass, replace

import numpy as np

from .. import _core
from ..base.arrays import Flags, Ints, flags, positions
from ..base.run import Run
from ..network.streets import Streets
from .routing import Jobs, Routing


@dataclass(frozen=True)
class Exits:
    """The barred edges that lead to a node that is no depot: the gate."""

    edges: Ints
    vehicles: Ints
    gates: Ints


def barred_edges(routing: Routing) -> Flags:
    """Mark the edges that only the route of the depot at their end may use."""
    is_barring = flags(routing.streets.size, routing.barring)
    return is_barring[routing.streets.tails] | is_barring[routing.streets.heads]


def exits_of(routing: Routing) -> Exits:
    tails = routing.streets.tails
    heads = routing.streets.heads
    is_depot = routing.is_depot
    edges = np.flatnonzero(barred_edges(routing) & (is_depot[tails] != is_depot[heads]))
    at_tail = is_depot[tails[edges]]
    depots = np.where(at_tail, tails[edges], heads[edges])
    gates = np.where(at_tail, heads[edges], tails[edges])
    return Exits(edges, positions(len(is_depot), routing.depots)[depots], gates)


def with_depots_split(routing: Routing) -> tuple[Streets, Ints]:
    """Return streets on which the arcs into each depot lead to a new node, and those nodes.

    No path passes a depot there.
    """
    streets = routing.streets
    entering = routing.is_depot[streets.heads] & (streets.tails != streets.heads)
    ends = streets.size + np.arange(len(routing.depots))
    end_of = ends[positions(streets.size, routing.depots)]
    heads = np.where(entering, end_of[streets.heads], streets.heads)
    return replace(streets.with_nodes(routing.depots), heads=heads), ends


def reduced(routing: Routing, run: Run, bypass: bool) -> Routing:
    """Return a smaller routing on two-way streets, with the same best orders of the jobs.

    Routes consist of exits, and of shortest paths on the shared streets between stops, depots and
    gates. Keeping those distances keeps the optimum. There is no way back from the new streets.
    """
    streets = routing.streets
    exits = exits_of(routing)
    shared = streets.avoiding(routing.barring)
    is_kept = routing.is_stop | routing.is_depot | flags(streets.size, exits.gates)
    network = _core.Network(shared.graph, shared.cost, is_kept)
    network = _core.keep_shortest_path_edges(network, run.deadline)
    if bypass:
        network = _core.bypass_steiner_nodes(network, 0, run.deadline)
    tails = np.append(network.original[network.graph.tails], streets.tails[exits.edges])
    heads = np.append(network.original[network.graph.heads], streets.heads[exits.edges])
    nodes = np.sort(network.original)
    number = positions(streets.size, nodes)
    graph = _core.Graph(len(nodes), number[tails], number[heads])
    depots = number[routing.depots].tolist()
    return replace(
        routing,
        streets=Streets.of(graph, np.append(network.cost, streets.cost[exits.edges]), False),
        jobs=Jobs.at(number[routing.stops]),
        vehicles=tuple(
            replace(vehicle, start=depot, end=depot)
            for vehicle, depot in zip(routing.vehicles, depots, strict=True)
        ),
    )
