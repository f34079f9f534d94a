"""The steps that a profile may take between neighbouring nodes of an extract."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals
from ...streets.profiles import Access, Profile
from .extract import Extract


@dataclass(frozen=True)
class Arcs:
    """Ends are positions in `labels`, and `ways` positions in the extract's ways."""

    labels: list[Hashable]
    points: Reals
    # The further sides of barriers, each with the id of its barrier.
    stand_ins: dict[Hashable, Hashable]
    tails: Ints
    heads: Ints
    ways: Ints
    backwards: Flags
    local: Flags


def arcs_of(extract: Extract, profile: Profile) -> Arcs:
    """The arcs are sorted by their first node, and then follow the file."""
    access = np.array([profile.way_access(way.tags) for way in extract.ways], np.int8).reshape(
        -1, 2
    )
    tails, heads, ways = _segments(extract, np.asarray(access.any(axis=1)))
    origins = _part_at_barriers(extract, profile, tails, heads)
    labels: list[Hashable] = extract.ids.tolist()
    stand_ins: dict[Hashable, Hashable] = {}
    for origin in origins.tolist():
        side = 2
        while (label := f"{labels[origin]}#{side}") in stand_ins:
            side += 1
        stand_ins[label] = labels[origin]
    backwards, segment = np.nonzero(access[ways].T)
    first = np.where(backwards, heads[segment], tails[segment])
    last = np.where(backwards, tails[segment], heads[segment])
    order = np.lexsort((segment, backwards, ways[segment], first))
    ways = ways[segment][order]
    backwards = backwards[order]
    return Arcs(
        labels + list(stand_ins),
        np.concatenate([extract.points, extract.points[origins]]),
        stand_ins,
        first[order],
        last[order],
        ways,
        backwards.astype(bool),
        access[ways, backwards] == Access.LOCAL,
    )


def _segments(extract: Extract, usable: Flags) -> tuple[Ints, Ints, Ints]:
    """Return both nodes and the way of each segment. None bridges a node that was clipped away."""
    counts = np.array([way.node_count for way in extract.ways], dtype=int)
    nodes = extract.way_nodes
    ways = np.repeat(np.arange(len(counts)), counts)
    there = usable[ways] & ~np.isnan(extract.points[nodes, 0])
    kept = (ways[:-1] == ways[1:]) & there[:-1] & there[1:] & (nodes[:-1] != nodes[1:])
    return nodes[:-1][kept], nodes[1:][kept], ways[:-1][kept]


def _part_at_barriers(extract: Extract, profile: Profile, tails: Ints, heads: Ints) -> Ints:
    """Give each segment at a closed barrier a node of its own, and return the new nodes' origins.

    The barrier's id stays with the side that has the most streets behind it. Changes the arrays.
    """
    closed = [node for node, tags in extract.barriers.items() if not profile.passes(tags)]
    blocked = np.isin(extract.ids, closed)
    ends = np.concatenate([tails, heads])
    sides = np.flatnonzero(blocked[ends])
    barriers = ends[sides]
    count = len(extract.ids)
    ends[sides] = count + np.arange(len(sides))
    graph = _core.Graph(count + len(sides), *np.split(ends, 2))
    part = _core.components(graph, np.ones(len(tails)), 0)
    order = np.lexsort((-np.bincount(part)[part[ends[sides]]], barriers))
    sides = sides[order]
    barriers = barriers[order]
    further = np.diff(barriers, prepend=-1) == 0
    ends[sides] = np.where(further, count + np.cumsum(further) - 1, barriers)
    tails[:], heads[:] = np.split(ends, 2)
    return np.asarray(barriers[further])
