"""The streets of an OpenStreetMap file, with their positions, barriers and turn restrictions."""

import html
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from ....base.arrays import Flags, Ints, Reals
from ....base.errors import InputError
from ....base.extras import import_extra
from ... import ascii_paths
from ...streets import barriers
from ...streets.access import Tags
from ...streets.profiles import is_street
from ..syntax import xml_tree
from ..syntax.limits import MOST_NODES
from . import opl, pbf
from .opl import Way

# The ids of what is deleted, for nodes, ways and relations.
Deleted = dict[str, set[int]]
_WAY_KEYS = ("highway", "route")
_KINDS = ("node", "way", "relation")


@dataclass(frozen=True)
class Relation:
    id: int
    tags: Tags
    # The role, the kind ("n", "w" or "r") and the id of each.
    members: list[tuple[str, str, int]]

    def members_as(self, role: str, kind: str) -> list[int]:
        return [member[2] for member in self.members if member[:2] == (role, kind)]


@dataclass(frozen=True)
class Extract:
    ways: list[Way]
    # The nodes of each way in turn, as positions in `ids`.
    way_nodes: Ints
    # The nodes in ascending order, and their positions; NaN for those that were clipped away.
    ids: Ints
    points: Reals
    # The tags of the nodes that may be obstacles, by position in `ids`.
    node_tags: dict[int, Tags]
    restrictions: list[Relation]

    def nodes_of(self, way: int) -> Ints:
        return self.way_nodes[self._starts[way] : self._starts[way + 1]]

    def segments(self, usable: Flags) -> tuple[Ints, Ints, Ints]:
        """Return both nodes and the way of each segment. None bridges a node that is missing."""
        nodes = self.way_nodes
        ways = np.repeat(np.arange(len(self.ways)), np.diff(self._starts))
        there = usable[ways] & ~np.isnan(self.points[nodes, 0])
        kept = (ways[:-1] == ways[1:]) & there[:-1] & there[1:] & (nodes[:-1] != nodes[1:])
        return nodes[:-1][kept], nodes[1:][kept], ways[:-1][kept]

    @cached_property
    def _starts(self) -> Ints:
        return np.cumsum([0, *(way.node_count for way in self.ways)])

    def __contains__(self, node: Any) -> bool:
        if not isinstance(node, int | np.integer) or not abs(int(node)) < 2**63:
            return False
        at = np.searchsorted(self.ids, node)
        known = at < len(self.ids) and self.ids[at] == node
        return bool(known and not np.isnan(self.points[at, 0]))

    def __iter__(self) -> Iterator[int]:
        yield from self.ids[~np.isnan(self.points[:, 0])].tolist()

    def __len__(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.points[:, 0])))


def from_pbf(path: Path) -> Extract:
    osmium = import_extra("osmium", None)
    pbf.check_size(path)
    # An absolute path is never taken for a web address, or for standard input.
    with ascii_paths.for_reading(path) as absolute, _library_errors("PBF"):
        file = osmium.io.File(str(absolute), "pbf")
        return _Reader(osmium, file, {kind: set() for kind in _KINDS}).extract()


def from_xml(content: str) -> Extract:
    osmium = import_extra("osmium", None)
    _refuse_partial_reply(content)
    encoded = _as_osmium_wants(content).encode()
    deleted: Deleted = {kind: set() for kind in _KINDS}

    # JOSM keeps what its user deleted, with a mark that osmium does not pass on.
    def note(tag: str, attributes: dict[str, str]) -> None:
        gone = attributes.get("action") == "delete" or attributes.get("visible") == "false"
        if gone and tag in deleted:
            deleted[tag].add(int(attributes.get("id", "0")))

    has_deleted = re.search(rb"""=\s*["'](delete|false)["']""", encoded)
    xml_tree.inspect(encoded, note if has_deleted else None)
    with _library_errors("XML"):
        return _Reader(osmium, osmium.io.FileBuffer(encoded, "osm"), deleted).extract()


def _as_osmium_wants(content: str) -> str:
    """The text is UTF-8 by now. Hand-made files lack a version, and Overpass may add centres."""
    content = re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", content, count=1)
    if (root := re.search(r"<osm(\s[^>]*)?>", content)) and not re.search(
        r"\sversion\s*=", root[0]
    ):
        content = content.replace("<osm", '<osm version="0.6"', 1)
    # With "out geom", a relation's members hold their points, which osmium refuses.
    content = re.sub(r"(<member\s[^<>]*[^/<>]>)(?:\s*<nd\b[^<>]*/>)+", _with_its_lines, content)
    return re.sub(r"<center\s[^<>]*/>", "", content)


def _with_its_lines(match: re.Match[str]) -> str:
    return match[1] + "\n" * match[0].count("\n", len(match[1]))


def _refuse_partial_reply(content: str) -> None:
    """Overpass ends a reply early when it runs out of time or memory, and only adds a remark."""
    if remark := re.search(r"<remark>\s*(runtime error[^<]*?)\s*</remark>", content):
        line = content.count("\n", 0, remark.start()) + 1
        cause = f"Overpass sent only a part of the map ({html.unescape(remark[1])[:200]!r})"
        raise InputError(f"{cause}; fetch it again, or delete this remark to use it", line=line)


@contextmanager
def _library_errors(form: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # pyosmium's own errors have no common base.
        raise InputError(f"not readable as OpenStreetMap {form}: {error}") from None


class _Reader:
    """Takes nodes and ways in passes of their own, so that the file may have them in any order."""

    def __init__(self, osmium: Any, file: Any, deleted: Deleted) -> None:
        self._osmium = osmium
        self._file = file
        self._deleted = deleted

    def extract(self) -> Extract:
        if self._osmium.FileProcessor(self._file).header.has_multiple_object_versions:
            raise InputError("this is a history file; take one day of it with osmium time-filter")
        with ascii_paths.ascii_folder() as folder:
            self._write(folder / "obstacles", folder / "streets")
            ways, nodes, places = self._streets(folder / "streets")
            ids, first, way_nodes = np.unique(nodes, return_index=True, return_inverse=True)
            node_tags = opl.tags_of_nodes(folder / "obstacles", ids)
        points = places[first]
        if len(ids) and (ids[0] < 0 or np.isnan(points).all()):
            self._place_the_rest(ids, points)
        points[np.isin(ids, list(self._deleted["node"]))] = np.nan
        return Extract(ways, way_nodes, ids, points, node_tags, self._restrictions())

    def _restrictions(self) -> list[Relation]:
        found: dict[int, Relation] = {}
        for relation in self._objects(self._osmium.osm.RELATION):
            is_restriction = relation.tags.get("type", "").startswith("restriction")
            if is_restriction and relation.id not in self._deleted["relation"]:
                members = [(member.role, member.type, member.ref) for member in relation.members]
                found[relation.id] = Relation(relation.id, dict(relation.tags), members)
        return list(found.values())

    def _objects(self, kind: Any, *handlers: Any) -> Any:
        processor = self._osmium.FileProcessor(self._file, kind)
        for handler in handlers:
            processor.with_filter(handler)
        return processor

    def _write(self, obstacles: Path, streets: Path) -> None:
        """Write the nodes that may be obstacles, and the streets with their nodes' positions.

        All positions wait in memory, at 16 bytes each. osmium never closes the file of an index on
        the disk, and a filter by id would take a gigabyte, since ids are spread over billions.
        """
        osmium = self._osmium
        keeper = osmium.NodeLocationsForWays(osmium.index.create_map("sparse_mem_array"))
        keeper.ignore_errors()
        passes = (
            (osmium.osm.NODE, [keeper, osmium.filter.KeyFilter(*barriers.KEYS)], obstacles),
            (osmium.osm.WAY, [osmium.filter.KeyFilter(*_WAY_KEYS), keeper], streets),
        )
        for kind, handlers, path in passes:
            with (
                osmium.io.Reader(self._file, kind) as reader,
                osmium.SimpleWriter(osmium.io.File(str(path), opl.FORMAT)) as writer,
            ):
                osmium.apply(reader, *handlers, writer)

    def _streets(self, path: Path) -> tuple[list[Way], Ints, Reals]:
        """A way that is listed twice, as in merged extracts, counts once."""
        streets: list[Way] = []
        nodes = [np.zeros(0, np.int64)]
        places = [np.zeros((0, 2))]
        seen = set(self._deleted["way"])
        for ways, ids, points in opl.ways_in(path):
            wanted = []
            for way in ways:
                wanted.append(way.id not in seen and is_street(way.tags))
                seen.add(way.id)
            kept = np.repeat(wanted, [way.node_count for way in ways])
            streets += compress(ways, wanted)
            nodes.append(ids[kept].astype(np.int64))
            places.append(points[kept].astype(float))
            if sum(map(len, nodes)) > MOST_NODES:
                raise InputError(f"the streets have more than the limit of {MOST_NODES:,} nodes")
        return streets, np.concatenate(nodes), np.concatenate(places)

    def _place_the_rest(self, ids: Ints, points: Reals) -> None:
        """Editors number new nodes below zero, and Overpass may put positions into the ways."""
        osmium = self._osmium
        rows = dict(zip(ids.tolist(), range(len(ids)), strict=True))

        def place(node: int, location: Any) -> None:
            if node in rows and location.valid():
                points[rows[node]] = location.lon, location.lat

        for node in self._objects(osmium.osm.NODE):
            place(node.id, node.location)
        for way in self._objects(osmium.osm.WAY, osmium.filter.KeyFilter(*_WAY_KEYS)):
            for node in way.nodes:
                place(node.ref, node.location)
