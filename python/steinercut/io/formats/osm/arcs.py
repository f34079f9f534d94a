"""The steps that a profile may take between neighbouring nodes of an extract."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals
from ...document.access import Access
from ...streets.barriers import node_access
from ...streets.profiles import Profile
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
    access: Ints

    def only(self, kept: Ints) -> "Arcs":
        columns = ("tails", "heads", "ways", "backwards", "access")
        return replace(self, **{name: getattr(self, name)[kept] for name in columns})


def arcs_of(extract: Extract, profile: Profile) -> Arcs:
    """The arcs are sorted by their first node, and then follow the file."""
    by_way = np.array([profile.way_access(way.tags) for way in extract.ways], int).reshape(-1, 2)
    tails, heads, ways = extract.segments(np.asarray(by_way.any(axis=1)))
    origins, past_gates = _part_at_barriers(
        extract, profile, tails, heads, by_way[ways].max(axis=1)
    )
    access = np.minimum(by_way[ways], past_gates[:, None])
    labels: list[Hashable] = extract.ids.tolist()
    stand_ins: dict[Hashable, Hashable] = {}
    for origin in origins.tolist():
        side = 2
        while (label := f"{labels[origin]}#{side}") in stand_ins:
            side += 1
        stand_ins[label] = labels[origin]
    backwards, segment = np.nonzero(access.T)
    first = np.where(backwards, heads[segment], tails[segment])
    last = np.where(backwards, tails[segment], heads[segment])
    arcs = Arcs(
        labels + list(stand_ins),
        np.concatenate([extract.points, extract.points[origins]]),
        stand_ins,
        first,
        last,
        ways[segment],
        backwards.astype(bool),
        access[segment, backwards],
    )
    return arcs.only(np.lexsort((segment, backwards, ways[segment], first)))


def _part_at_barriers(
    extract: Extract, profile: Profile, tails: Ints, heads: Ints, access: Ints
) -> tuple[Ints, Ints]:
    """Apply the access of nodes to the segments, and change `tails` and `heads` for that.

    The front of a barrier is the side with the most public streets behind it. At a closed barrier,
    each other side ends in a node of its own; at a private gate, it becomes private. Returns the
    new nodes' origins, and the access that gates leave to each segment.
    """
    count = len(extract.ids)
    at_node = np.full(count, Access.OPEN)
    for node, tags in extract.node_tags.items():
        at_node[node] = node_access(profile, tags)
    ends = np.concatenate([tails, heads])
    sides = np.flatnonzero(at_node[ends] != Access.OPEN)
    barriers = ends[sides]
    ends[sides] = count + np.arange(len(sides))
    graph = _core.Graph(count + len(sides), *np.split(ends, 2))
    part = _core.components(graph, np.ones(len(tails)), 0)
    public = np.bincount(part[ends], np.tile(access == Access.OPEN, 2))[part[ends[sides]]]
    is_shut = np.tile(access != Access.OPEN, 2)[sides]
    order = np.lexsort((-public, is_shut, barriers))
    sides = sides[order]
    barriers = barriers[order]
    further = np.diff(barriers, prepend=-1) == 0
    is_parted = further & (at_node[barriers] == Access.CLOSED)
    ends[sides] = np.where(is_parted, count + np.cumsum(is_parted) - 1, barriers)
    tails[:], heads[:] = np.split(ends, 2)
    is_gated = further & ~is_parted
    past_gates = np.full(len(tails), Access.OPEN)
    np.minimum.at(past_gates, sides[is_gated] % max(len(tails), 1), at_node[barriers[is_gated]])
    return np.asarray(barriers[is_parted]), past_gates
