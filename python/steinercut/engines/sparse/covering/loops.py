"""Loops that must be crossed, which the model and its cuts cannot take."""

from dataclasses import replace

import numpy as np

from ....base.arrays import flags
from ....network.streets import ARTIFICIAL
from ....routing import Routing


def with_loops_as_dead_ends(routing: Routing) -> Routing:
    """Each loop of a job becomes the way to a new node and back, at half its cost each way."""
    streets = routing.streets
    to_cross = routing.jobs.edges
    count = len(streets.cost)
    is_loop = flags(count, to_cross.items) & (streets.tails == streets.heads)
    loops = np.flatnonzero(is_loop)
    if not len(loops):
        return routing
    nodes = streets.tails[loops]
    far_ends = streets.size + np.arange(len(loops))
    half = streets.cost[loops] / 2
    longer = (
        streets.with_nodes(np.full(len(loops), ARTIFICIAL))
        .with_edges(nodes, far_ends, half)
        .with_edges(far_ends, nodes, half)
    )
    stands_for = np.concatenate([np.where(is_loop, ARTIFICIAL, np.arange(count)), loops, loops])
    jobs = replace(routing.jobs, edges=to_cross.copies_in(stands_for))
    return replace(routing, streets=longer, jobs=jobs)
