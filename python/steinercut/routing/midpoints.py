"""Jobs on arcs as jobs at nodes, with a node part-way along each arc."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Ints, positions
from ..base.lists import Lists
from ..network.streets import ARTIFICIAL
from .routing import Jobs, Routing


def with_midpoints(routing: Routing) -> Routing:
    """Each arc of a job gets a copy through a midpoint, which can only be left by crossing it.

    Arcs with the same head and the same jobs share a midpoint.
    """
    streets = routing.streets
    to_cross = routing.jobs.edges
    if not len(to_cross.items):
        return routing
    jobs_of = Lists.gathered(to_cross.items, to_cross.owners, len(streets.cost))
    arcs = np.flatnonzero(jobs_of.sizes)
    kinds = _kinds(jobs_of.take(arcs), len(to_cross)) * streets.size + streets.heads[arcs]
    _, examples, kind = np.unique(kinds, return_index=True, return_inverse=True)
    midpoints = streets.size + np.arange(len(examples))
    midpoint_of = midpoints[kind][positions(len(streets.cost), arcs)]
    longer = (
        streets.with_nodes(np.full(len(midpoints), ARTIFICIAL))
        .with_edges(streets.tails[arcs], midpoints[kind], streets.cost[arcs], streets.edge_of[arcs])
        .with_edges(midpoints, streets.heads[arcs[examples]])
    )
    nodes = routing.jobs.nodes.merged(to_cross.renamed(midpoint_of).distinct())
    return replace(routing, streets=longer, jobs=Jobs(nodes, Lists.empty(len(nodes))))


def _kinds(jobs_of: Lists, job_count: int) -> Ints:
    """Return a number for each list, which equal lists share. Nearly all hold a single job."""
    kinds = jobs_of.firsts
    known: dict[bytes, int] = {}
    for at in np.flatnonzero(jobs_of.sizes > 1).tolist():
        kinds[at] = job_count + known.setdefault(jobs_of[at].tobytes(), len(known))
    return kinds
