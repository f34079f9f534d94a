"""Routes with free or separate ends, as routes with fixed ones or as closed ones.

All of this is for one vehicle, and keeps the jobs in their order. New edges are arcs.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Ints, Reals
from ..base.lists import Lists
from ..base.run import Run
from ..network.streets import ARTIFICIAL, Streets
from .routing import Jobs, Routing

ARCS_OF_DETOUR = 3


def is_closed(routing: Routing) -> bool:
    return routing.vehicle.start is not None and routing.vehicle.start == routing.vehicle.end


def with_start(routing: Routing) -> Routing:
    """A closed tour without a depot may as well start at its first stop."""
    if routing.vehicle.start is not None:
        return routing
    return routing.between(int(routing.stops[0]), int(routing.stops[0]))


def possible_starts(routing: Routing) -> Ints:
    """A best walk with a free start begins where it does its first job."""
    return _possible(routing, routing.vehicle.start, routing.vehicle.end, routing.streets.tails)


def possible_ends(routing: Routing) -> Ints:
    return _possible(routing, routing.vehicle.end, routing.vehicle.start, routing.streets.heads)


def with_one_arrival(routing: Routing) -> Routing:
    """Where turns give the end several places, a new node that follows them all is the end."""
    streets = routing.streets
    end = routing.vehicle.end
    arrivals = np.flatnonzero(streets.node_of == end)
    if end is None or len(arrivals) == 1:
        return routing
    longer = streets.with_nodes(end).with_edges(arrivals, streets.size)
    return replace(routing, streets=longer).between(routing.vehicle.start, streets.size)


def with_fixed_ends(routing: Routing) -> Routing:
    """A free start becomes a source that is left for nothing, and a free end a sink."""
    streets = routing.streets
    start = routing.vehicle.start
    end = routing.vehicle.end
    if start is None:
        start = streets.size
        streets = streets.with_nodes(ARTIFICIAL).with_edges(start, possible_starts(routing))
    if end is None:
        end = streets.size
        streets = streets.with_nodes(ARTIFICIAL).with_edges(possible_ends(routing), end)
    return replace(routing, streets=streets).between(start, end)


def with_detour(routing: Routing, long: float, two_way: bool) -> Routing:
    """Close a route by three arcs, each `long`, that lead from its end to its start.

    They pass two new nodes, and the middle one is a new last job. A closed walk that takes only
    three of them is an open walk and the detour.
    """
    streets = routing.streets
    leaving = streets.size
    returning = streets.size + 1
    ends = possible_ends(routing)
    starts = possible_starts(routing)
    tails = np.concatenate([[leaving], ends, np.full(len(starts), returning)])
    heads = np.concatenate([[returning], np.full(len(ends), leaving), starts])
    # Where an end is fixed, the new node beside it belongs to the same junction.
    fixed = (routing.vehicle.end, routing.vehicle.start)
    junctions = [ARTIFICIAL if node is None else streets.node_of[node] for node in fixed]
    middle = [len(streets.tails)]
    closed = streets.with_nodes(junctions).with_edges(tails, heads, long)
    if two_way:
        middle.append(len(closed.tails))
        closed = closed.with_edges(heads, tails, long)
    jobs = Jobs(routing.jobs.nodes + Lists.empty(1), routing.jobs.edges + Lists.of([middle]))
    return replace(routing, streets=closed, jobs=jobs).between(leaving, leaving)


def cycle_lengths(streets: Streets, nodes: Ints, run: Run) -> Reals:
    """Return the distances on which a route from the first node to the last is a cycle.

    Stop 0 is left at the first node and entered at the last. Raises OutOfTime.
    """
    with run.timed("shortest paths"):
        between = streets.distances(nodes, run.last_chance)
    lengths = between[:-1, :-1].copy()
    lengths[:, 0] = between[:-1, -1]
    return lengths


def _possible(routing: Routing, node: int | None, other_end: int | None, arc_ends: Ints) -> Ints:
    jobs = routing.jobs
    if node is not None:
        return np.array([node])
    if not len(jobs):
        return np.array([other_end])
    return np.union1d(jobs.nodes.items, arc_ends[jobs.edges.items])
