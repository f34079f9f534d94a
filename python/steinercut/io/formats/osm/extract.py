"""The streets of an OpenStreetMap file, their nodes' positions and their barriers, by pyosmium."""

import re
import sys
import tempfile
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...._arrays import Ints, Reals
from ...._errors import InputError
from ...._extras import import_extra
from ...streets.profiles import Tags, is_street
from ..syntax import xml_tree
from ..syntax.limits import MOST_NODES
from . import pbf

_NOWHERE = (np.nan, np.nan)


@dataclass(frozen=True, slots=True)
class Way:
    id: int
    tags: Tags
    nodes: "array[int]"


@dataclass(frozen=True)
class Extract:
    ways: list[Way]
    # The ways' nodes in ascending order, and their positions; NaN for those clipped away.
    ids: Ints
    points: Reals
    barriers: dict[int, Tags]

    def __contains__(self, node: Any) -> bool:
        if not isinstance(node, int | np.integer) or not abs(int(node)) < 2**63:
            return False
        at = np.searchsorted(self.ids, node)
        return bool(
            at < len(self.ids) and self.ids[at] == node and not np.isnan(self.points[at, 0])
        )


def from_pbf(path: Path) -> Extract:
    osmium = import_extra("osmium", "osm")
    pbf.check_size(path)
    # An absolute path is never taken for a web address, or for standard input.
    file = osmium.io.File(str(path.resolve()), "pbf")
    with _library_errors("PBF"):
        return _Reader(osmium, file, set()).extract()


def from_xml(content: str) -> Extract:
    osmium = import_extra("osmium", "osm")
    encoded = _as_osmium_wants(content).encode()
    deleted: set[tuple[str, str]] = set()

    # JOSM keeps what its user deleted, with a mark that osmium does not pass on.
    def note(tag: str, attributes: dict[str, str]) -> None:
        if attributes.get("action") == "delete":
            deleted.add((tag, attributes.get("id", "")))

    xml_tree.inspect(encoded, note if b"action" in encoded else None)
    with _library_errors("XML"):
        return _Reader(osmium, osmium.io.FileBuffer(encoded, "osm"), deleted).extract()


def _as_osmium_wants(content: str) -> str:
    """The text is UTF-8 by now. Hand-made files lack a version, and Overpass may add centres."""
    content = re.sub(r"^(\s*)<\?xml[^>]*>", r"\1", content, count=1)
    content = re.sub(r"<osm(?![^>]*\sversion\s*=)(?=[\s>])", '<osm version="0.6"', content, count=1)
    return re.sub(r"<center\s[^<>]*/>", "", content)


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

    def __init__(self, osmium: Any, file: Any, deleted: set[tuple[str, str]]) -> None:
        self._osmium, self._file, self._deleted = osmium, file, deleted

    def extract(self) -> Extract:
        osmium = self._osmium
        if osmium.FileProcessor(self._file).header.has_multiple_object_versions:
            raise InputError("this is a history file; take one day of it with osmium time-filter")
        # Most nodes belong to no street, so their positions wait on the disk. A filter by id would
        # take a gigabyte for the smallest town, since ids are spread over billions.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            store = osmium.index.create_map(f"sparse_file_array,{Path(folder, 'positions')}")
            keeper = osmium.NodeLocationsForWays(store)
            keeper.ignore_errors()
            barriers = {
                node.id: _tags(node)
                for node in self._objects("node", keeper, osmium.filter.KeyFilter("barrier"))
            }
            ways = self._streets(keeper)
            ids = np.unique(np.concatenate([np.zeros(0, np.int64), *(way.nodes for way in ways)]))
            points = np.array(list(map(self._finder(store), ids.tolist()))).reshape(-1, 2)
        if len(ids) and (ids[0] < 0 or np.isnan(points).all()):
            self._place_the_rest(ids, points)
        return Extract(ways, ids, points, barriers)

    def _objects(self, kind: str, *handlers: Any) -> Iterator[Any]:
        processor = self._osmium.FileProcessor(self._file, getattr(self._osmium.osm, kind.upper()))
        for handler in handlers:
            processor.with_filter(handler)
        for found in processor:
            if found.visible and not (self._deleted and (kind, str(found.id)) in self._deleted):
                yield found

    def _streets(self, keeper: Any) -> list[Way]:
        """A way that is listed twice, as in merged extracts, counts once."""
        ways, node_count = {}, 0
        # The keeper sorts its store when it sees a way.
        for way in self._objects("way", self._osmium.filter.KeyFilter("highway"), keeper):
            if is_street(tags := _tags(way)):
                ways[way.id] = Way(way.id, tags, array("q", [node.ref for node in way.nodes]))
                if (node_count := node_count + len(way.nodes)) > MOST_NODES:
                    raise InputError(
                        f"the streets have more than the limit of {MOST_NODES:,} nodes"
                    )
        return list(ways.values())

    def _finder(self, store: Any) -> Callable[[int], tuple[float, float]]:
        def position(node: int) -> tuple[float, float]:
            if node >= 0 and not (self._deleted and ("node", str(node)) in self._deleted):
                with suppress(KeyError):
                    return _position(store.get(node))
            return _NOWHERE

        return position

    def _place_the_rest(self, ids: Ints, points: Reals) -> None:
        """Editors number new nodes below zero, and Overpass may put positions into the ways."""
        rows = dict(zip(ids.tolist(), range(len(ids)), strict=True))
        for node in self._objects("node"):
            if node.id in rows:
                points[rows[node.id]] = _position(node.location)
        for way in self._objects("way", self._osmium.filter.KeyFilter("highway")):
            for node in way.nodes:
                if node.ref in rows and node.location.valid():
                    points[rows[node.ref]] = _position(node.location)


def _tags(found: Any) -> Tags:
    return {sys.intern(key): sys.intern(value) for key, value in found.tags}


def _position(location: Any) -> tuple[float, float]:
    return (location.lon, location.lat) if location.valid() else _NOWHERE
