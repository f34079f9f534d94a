"""Finding the arcs that a turn restriction's members stand for."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise, product

import numpy as np

from ....base.arrays import flags
from ...document.access import Access
from ...streets.profiles import DRIVE, Profile
from .arcs import Arcs
from .extract import Extract, Relation

# Arcs that follow each other.
Path = tuple[int, ...]
# The nodes from the `from` way to the `to` way, and the way of each step between them.
_Course = tuple[list[int], list[int]]


class UnusableError(Exception):
    """The argument ends the phrase "3 with ..."."""


@dataclass(frozen=True)
class Manoeuvre:
    # The last arcs of the `from` ways, and the paths from those to the first arcs of the `to` ways.
    arriving: list[int]
    paths: list[Path]
    is_closed_to_cars: bool


class Manoeuvres:
    """Nodes and ways are positions in the extract."""

    def __init__(
        self, extract: Extract, arcs: Arcs, profile: Profile, relations: list[Relation]
    ) -> None:
        self._extract = extract
        self._arcs = arcs
        self._profile = profile
        members = {ref for one in relations for _, kind, ref in one.members if kind == "w"}
        self._ways = {way.id: at for at, way in enumerate(extract.ways) if way.id in members}
        self._nodes: dict[int, list[int]] = {
            way: extract.nodes_of(way).tolist() for way in self._ways.values()
        }
        is_near = flags(len(arcs.labels), list(chain.from_iterable(self._nodes.values())))
        self._into: dict[int, list[int]] = defaultdict(list)
        self._out_of: dict[int, list[int]] = defaultdict(list)
        for by_node, ends in ((self._into, arcs.heads), (self._out_of, arcs.tails)):
            near = np.flatnonzero(is_near[ends])
            for arc, node in zip(near.tolist(), ends[near].tolist(), strict=True):
                by_node[node].append(arc)

    def following(self, arc: int) -> list[int]:
        return self._out_of[int(self._arcs.heads[arc])]

    def of(self, relation: Relation, is_u_turn: bool) -> Manoeuvre:
        from_ways, via_ways, to_ways = (self._members(relation, r) for r in ("from", "via", "to"))
        if not (from_ways and to_ways):
            raise UnusableError("a member that is missing")
        courses = self._chains(via_ways) if via_ways else [([self._via_node(relation)], [])]
        found = [
            self._along((nodes, ways), from_ways, to_ways, is_u_turn)
            for nodes, ways in courses
            if all(nodes[0] in self._nodes[way] for way in from_ways)
            and all(nodes[-1] in self._nodes[way] for way in to_ways)
        ]
        if not found:
            raise UnusableError("members that do not meet")
        drivable = [manoeuvre for manoeuvre in found if manoeuvre.paths]
        if len(drivable) > 1:
            raise UnusableError("via ways that can be taken from either end")
        return (drivable or found)[0]

    def _members(self, relation: Relation, role: str) -> list[int]:
        ids = dict.fromkeys(relation.members_as(role, "w"))
        if not ids.keys() <= self._ways.keys():
            raise UnusableError("a member that is missing")
        return [self._ways[way] for way in ids]

    def _via_node(self, relation: Relation) -> int:
        vias = relation.members_as("via", "n")
        if len(vias) != 1 or vias[0] not in self._extract:
            raise UnusableError("a member that is missing")
        return int(np.searchsorted(self._extract.ids, vias[0]))

    def _chains(self, ways: list[int]) -> Iterator[_Course]:
        """Yield the ways joined end to end, from each end. They may be listed in any order."""
        ends = (self._nodes[way][at] for way in ways for at in (0, -1) if self._nodes[way])
        for start in dict.fromkeys(ends):
            nodes = [start]
            steps: list[int] = []
            left = list(ways)
            while onward := [way for way in left if nodes[-1] in self._ends(way)]:
                own = self._nodes[onward[0]]
                nodes += (own if own[0] == nodes[-1] else own[::-1])[1:]
                steps += [onward[0]] * (len(own) - 1)
                left.remove(onward[0])
            if not left:
                yield nodes, steps

    def _ends(self, way: int) -> list[int]:
        return self._nodes[way][:1] + self._nodes[way][-1:]

    def _along(
        self, course: _Course, from_ways: list[int], to_ways: list[int], is_u_turn: bool
    ) -> Manoeuvre:
        nodes, via_ways = course
        arcs = self._arcs
        arriving = self._on(from_ways, self._into[nodes[0]])
        leaving = self._on(to_ways, self._out_of[nodes[-1]])
        between = [
            [arc for arc in self._on([way], self._out_of[u]) if arcs.heads[arc] == v][:1]
            for (u, v), way in zip(pairwise(nodes), via_ways, strict=True)
            if u != v
        ]
        paths = list(product(arriving, *between, leaving))
        if is_u_turn and not via_ways and set(from_ways) == set(to_ways):
            paths = [(a, b) for a, b in paths if arcs.tails[a] == arcs.heads[b]]
        elif paths and (len(arriving) > len(from_ways) or len(leaving) > len(to_ways)):
            raise UnusableError("a way that runs on through the junction")
        is_open = any(
            arcs.access[list(path[1:])].min() >= min(arcs.access[path[0]], Access.LOCAL)
            for path in paths
        )
        is_closed = not is_open and not any(map(self._suits_cars_better, {*via_ways, *to_ways}))
        return Manoeuvre(arriving, paths, is_closed)

    def _suits_cars_better(self, way: int) -> bool:
        tags = self._extract.ways[way].tags
        return max(DRIVE.way_access(tags)) > max(self._profile.way_access(tags))

    def _on(self, ways: list[int], arcs: list[int]) -> list[int]:
        return [arc for arc in arcs if self._arcs.ways[arc] in ways]
