"""What a map knows that changes no route, but that a driver should hear."""

import numpy as np

from ....base.arrays import flags
from ....problems.source import Source
from ...document.access import Access
from ...streets.profiles import DRIVE, Profile, is_roundabout
from ...streets.unread import restricts, unread_keys
from .arcs import Arcs
from .extract import Extract
from .manoeuvres import Path


def note_tags(source: Source, extract: Extract, profile: Profile) -> None:
    all_tags = [*(way.tags for way in extract.ways), *extract.node_tags.values()]
    source.unread_keys = unread_keys(set().union(*all_tags), profile)
    for node, tags in extract.node_tags.items():
        if keys := [key for key in source.unread_keys & tags.keys() if restricts(key, tags[key])]:
            source.unread_at_nodes[int(extract.ids[node])] = sorted(keys)
    source.roundabout_exits = _roundabout_exits(extract)


def note_conditional_turns(source: Source, extract: Extract, arcs: Arcs, paths: list[Path]) -> None:
    for *_, before, after in paths:
        from_way, to_way = (extract.ways[arcs.ways[arc]].id for arc in (before, after))
        source.unread_turns.add((from_way, arcs.labels[arcs.tails[after]], to_way))


def _roundabout_exits(extract: Extract) -> set[int]:
    """A driver counts the exits that are open to cars, whatever the vehicle may take."""
    is_ring = np.array([is_roundabout(way.tags) for way in extract.ways], dtype=bool)
    if not is_ring.any():
        return set()
    tails, heads, ways = extract.segments(np.ones(len(is_ring), dtype=bool))
    on_ring = flags(len(extract.ids), np.append(tails[is_ring[ways]], heads[is_ring[ways]]))
    exits = set()
    for direction, starts in enumerate((tails, heads)):
        for segment in np.flatnonzero(on_ring[starts] & ~is_ring[ways]):
            if DRIVE.way_access(extract.ways[ways[segment]].tags)[direction] >= Access.LOCAL:
                exits.add(int(extract.ids[starts[segment]]))
    return exits
