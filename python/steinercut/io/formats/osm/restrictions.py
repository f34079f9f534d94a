"""Turn restrictions, as pairs of arcs that a car may not take one after the other.

The tags are those of the OSM wiki's pages Relation:restriction and Key:except.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import product

import numpy as np

from ....base.arrays import Ints
from ....base.errors import named
from ...streets.profiles import BY_NAME, Tags
from .arcs import Arcs
from .extract import Extract, Relation

_MODES = BY_NAME["drive"].modes
# From the most specific.
_KEYS = (*(f"restriction:{mode}" for mode in _MODES), "restriction")
_RELATIONS_NAMED = 3


class _UnusableError(Exception):
    """The argument ends the phrase "3 with ..."."""


@dataclass(frozen=True)
class Restrictions:
    # Positions among the kept arcs.
    forbidden: list[tuple[int, int]]
    # How many restrictions concern cars, and the ids of those that could not be used, by cause.
    count: int
    unusable: dict[str, list[int]]

    def doubt(self) -> str:
        causes = (
            f"{len(ids)} with {cause} ({named('relation', ids, _RELATIONS_NAMED)})"
            for cause, ids in self.unusable.items()
        )
        lost = sum(map(len, self.unusable.values()))
        return f"{lost} of {self.count} turn restrictions could not be used: {'; '.join(causes)}"


def _for_cars(extract: Extract) -> list[Relation]:
    return [relation for relation in extract.restrictions if _concerns_cars(relation.tags)]


def restrictions_of(extract: Extract, arcs: Arcs, kept: Ints) -> Restrictions:
    relations = _for_cars(extract)
    junctions = _Junctions(extract, arcs, kept, relations)
    unusable = defaultdict(list)
    for relation in relations:
        try:
            junctions.restrict(relation)
        except _UnusableError as cause:
            unusable[str(cause)].append(relation.id)
    return Restrictions(junctions.forbidden(), len(relations), dict(unusable))


def _concerns_cars(tags: Tags) -> bool:
    excepted = {word.strip() for word in tags.get("except", "").replace(",", ";").split(";")}
    if tags["type"] not in _KEYS or not excepted.isdisjoint(_MODES):
        return False
    if (kind := _kind(tags)) is not None:
        return kind != "none"
    for_others = any(key.startswith("restriction:") for key in tags)
    return not for_others or any(f"{key}:conditional" in tags for key in _KEYS)


def _kind(tags: Tags) -> str | None:
    return next((tags[key] for key in _KEYS if key in tags), None)


class _Junctions:
    """The arcs into and out of the nodes that have restrictions, and what is forbidden there."""

    def __init__(self, extract: Extract, arcs: Arcs, kept: Ints, relations: list[Relation]) -> None:
        self._extract = extract
        self._known_ways = {way.id for way in extract.ways}
        self._tails = arcs.tails[kept]
        self._heads = arcs.heads[kept]
        self._ways = arcs.ways[kept]
        vias = [node for relation in relations for node in relation.members_as("via", "n")]
        numbers = np.flatnonzero(np.isin(extract.ids, vias))
        self._ways_at = _ways_at(extract, numbers)
        self._into: dict[Hashable, list[int]] = defaultdict(list)
        self._out_of: dict[Hashable, list[int]] = defaultdict(list)
        for by_node, ends in ((self._into, self._heads), (self._out_of, self._tails)):
            for arc in np.flatnonzero(np.isin(ends, numbers)).tolist():
                by_node[arcs.labels[ends[arc]]].append(arc)
        self._banned: set[tuple[int, int]] = set()
        # By node and arc into it. Two orders for one arc leave the choice between them.
        self._ordered: dict[tuple[int, int], set[int]] = defaultdict(set)

    def restrict(self, relation: Relation) -> None:
        kind = self._usable_kind(relation)
        via, from_ways, to_ways = self._members(relation)
        arriving = self._along(from_ways, self._into[via])
        leaving = self._along(to_ways, self._out_of[via])
        turns = list(product(arriving, leaving))
        if from_ways == to_ways and kind.endswith("u_turn"):
            turns = [(a, b) for a, b in turns if self._tails[a] == self._heads[b]]
        elif turns and (len(arriving) > len(from_ways) or len(leaving) > len(to_ways)):
            raise _UnusableError("a way that runs on through the junction")
        if kind.startswith("no_"):
            self._banned.update(turns)
        elif arriving and not turns:
            raise _UnusableError("an order to take a street that is closed")
        else:
            for arc, after in turns:
                self._ordered[via, arc].add(after)

    def forbidden(self) -> list[tuple[int, int]]:
        others = (
            (arc, after)
            for (via, arc), allowed in self._ordered.items()
            for after in self._out_of[via]
            if after not in allowed
        )
        return sorted(self._banned.union(others))

    def _usable_kind(self, relation: Relation) -> str:
        kind = _kind(relation.tags)
        if kind is None and any(key.endswith(":conditional") for key in relation.tags):
            raise _UnusableError("a condition")
        # No turn on red is a matter of waiting.
        if kind is None or not kind.startswith(("no_", "only_")) or kind.endswith("_on_red"):
            raise _UnusableError("an unknown kind")
        return kind

    def _members(self, relation: Relation) -> tuple[int, set[int], set[int]]:
        if relation.members_as("via", "w"):
            raise _UnusableError("a way as the via")
        vias = relation.members_as("via", "n")
        from_ways, to_ways = (set(relation.members_as(role, "w")) for role in ("from", "to"))
        complete = len(vias) == 1 and from_ways and to_ways
        if not (complete and vias[0] in self._extract and from_ways | to_ways <= self._known_ways):
            raise _UnusableError("a member that is missing")
        if not from_ways | to_ways <= self._ways_at.get(vias[0], set()):
            raise _UnusableError("members that do not meet")
        return vias[0], from_ways, to_ways

    def _along(self, ways: set[int], arcs: list[int]) -> list[int]:
        return [arc for arc in arcs if self._extract.ways[self._ways[arc]].id in ways]


def _ways_at(extract: Extract, nodes: Ints) -> dict[int, set[int]]:
    """Return the ids of the ways through some nodes, whether or not a car may use them."""
    ends = np.cumsum([way.node_count for way in extract.ways])
    found = defaultdict(set)
    for at in np.flatnonzero(np.isin(extract.way_nodes, nodes)):
        way = extract.ways[np.searchsorted(ends, at, side="right")]
        found[int(extract.ids[extract.way_nodes[at]])].add(way.id)
    return found
