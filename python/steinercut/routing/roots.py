"""The nodes that a walk is sure to pass: they make other jobs idle, and can serve as its start."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Flags, Ints, flags
from .routing import Jobs, Routing

# Each job that bounds the walks through a root costs two searches of the whole network.
_JOBS_MEASURED = 8


def without_implied_jobs(routing: Routing) -> Routing:
    """Drop the jobs at nodes that the only vehicle's walk does in any case."""
    plain = routing.without_turns or routing
    nodes = plain.jobs.nodes
    ends = [node for node in (routing.vehicle.start, routing.vehicle.end) if node is not None]
    is_passed = flags(plain.streets.size, np.append(_sure_ends(plain), ends))
    is_single = nodes.sizes == 1
    is_visited = is_passed | flags(plain.streets.size, nodes.take(is_single).items)
    is_done = np.where(is_single[nodes.owners], is_passed[nodes.items], is_visited[nodes.items])
    return _with_jobs(routing, nodes.count(is_done) == 0)


def possible_roots(routing: Routing) -> dict[int, float]:
    """Return few nodes of which every closed walk passes one: a single node, if there is such.

    Each comes with a bound on the walks through it, and the least bounds come first.
    """
    streets = routing.streets
    jobs = routing.jobs
    sure = np.append(jobs.nodes.take(jobs.nodes.sizes == 1).items, _sure_ends(routing))
    if len(sure):
        return {int(sure[0]): 0}
    places = jobs.nodes.merged(jobs.edges.renamed(streets.tails)).distinct()
    # A closed walk stays within one strong component, which must hold a place of every job.
    jobs_in_part = np.bincount(places.renamed(streets.part).distinct().items)
    roots = places[int(places.sizes.argmin())]
    is_possible = jobs_in_part[streets.part[roots]] == len(places)
    if not is_possible.any():
        return {int(roots[0]): 0}
    roots = roots[is_possible]
    bounds = np.zeros(len(roots))
    for job in range(min(_JOBS_MEASURED, len(places))):
        # The walk leads from its root to some place of this job, and from one of them back.
        round_trips = streets.distances_to(places[job]) + streets.distances_from(places[job])
        bounds = np.maximum(bounds, round_trips[roots])
    order = np.argsort(bounds, kind="stable")
    return dict(zip(roots[order].tolist(), bounds[order].tolist(), strict=True))


def _with_jobs(routing: Routing, kept: Flags) -> Routing:
    jobs = Jobs(routing.jobs.nodes.take(kept), routing.jobs.edges.take(kept))
    plain = routing.without_turns and _with_jobs(routing.without_turns, kept)
    return replace(routing, jobs=jobs, without_turns=plain)


def _sure_ends(routing: Routing) -> Ints:
    """Return the nodes at which all arcs of some job begin or end."""
    streets = routing.streets
    to_cross = routing.jobs.edges.take(routing.jobs.edges.sizes > 0)
    tails = streets.tails[to_cross.items]
    heads = streets.heads[to_cross.items]
    sure = []
    for candidates in (streets.tails[to_cross.firsts], streets.heads[to_cross.firsts]):
        own = candidates[to_cross.owners]
        sure.append(candidates[to_cross.count((tails != own) & (heads != own)) == 0])
    return np.concatenate(sure)
