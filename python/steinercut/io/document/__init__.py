"""What a reader returns: an instance's dictionary, and the line that each part came from."""

import os
from bisect import bisect_left
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from ...base.errors import InputError, Place
from ...problems.nodes import Nodes
from ...problems.source import Source
from . import edge_rules

_NO_ROW = -1
_KEYS_OF_STREETS = ("edges", "nodes", "coordinates", "directed")
Fact = TypeVar("Fact")


@dataclass(frozen=True)
class Origin:
    """Where something was given. `counted` is what `line` counts: lines, features or rows."""

    file: str | None = None
    line: int | None = None
    counted: str = "line"

    def error(self, cause: str) -> InputError:
        error = InputError(cause, file=self.file, line=self.line)
        error._counted = self.counted
        return error


@dataclass
class Document:
    data: dict[str, Any]
    # For a key of `data`, the line of each item in its list.
    lines: dict[str, list[int]] = field(default_factory=dict)
    # The keys whose values, and lines, come from another file.
    other_files: dict[str, Origin] = field(default_factory=dict)
    locate: Callable[[Place], int | None] | None = None
    source: Source = field(default_factory=Source)
    # Oddities that deserve a warning but leave the meaning clear.
    doubts: list[str] = field(default_factory=list)
    counted: str = "line"
    # Names that options may give in place of labels.
    aliases: dict[str, Hashable] = field(default_factory=dict)
    # The edges that are closed to through traffic.
    local_edges: set[int] = field(default_factory=set)
    # The profile that chose the edges, the nodes of all streets, and how to read them all instead.
    profile: str | None = None
    off_network: Collection[Hashable] = ()
    widen: Callable[[], "Document"] | None = None
    # The row, way or link of the input that each edge comes from, and the attributes of a row.
    edge_rows: list[int] | None = None
    row_attributes: Callable[[int], Mapping[str, Any]] | None = None
    # The turns that the map forbids, as pairs of the edges as they were read.
    restrictions: list[tuple[int, int]] = field(default_factory=list)
    # Whether directions were set aside, so that two edges may be one street.
    was_directed: bool = False
    # For a copy, the document that it was made from. That one keeps the facts that copies share.
    original: "Document | None" = None
    facts: dict[Hashable, Any] = field(default_factory=dict)

    def copy(self) -> "Document":
        """Return a document to pose a problem in. Posing replaces records, and changes none."""
        source = replace(self.source, **_copied(vars(self.source)))
        source.stops = list(map(copy, source.stops))
        other = replace(self, **_copied(vars(self)))
        other.data = _copied(self.data)
        other.lines = _copied(self.lines)
        other.source = source
        other.original = self
        other.facts = {}
        return other

    def remembered(self, name: Hashable, find: Callable[[], Fact]) -> Fact:
        """Find a fact about the streets once for all copies in which they are still unchanged."""
        original = self.original
        if original is None:
            return find()
        if any(self.data.get(key) != original.data.get(key) for key in _KEYS_OF_STREETS):
            return find()
        if name not in original.facts:
            original.facts[name] = find()
        fact: Fact = original.facts[name]
        return fact

    def add(self, key: str, item: Any, line: int) -> None:
        self.data.setdefault(key, []).append(item)
        self.lines.setdefault(key, []).append(line)

    def replace(self, key: str, value: Any) -> None:
        """Set a value that does not come from the file."""
        self.data[key] = value
        self.lines[key] = []
        self.other_files.pop(key, None)

    def is_replaced(self, key: str) -> bool:
        return self.lines.get(key) == [] and key not in self.other_files

    def take_from(self, origin: Origin, key: str, value: Any, lines: list[int]) -> None:
        self.data[key] = value
        self.lines[key] = lines
        self.other_files[key] = origin

    def keep(self, key: str, positions: Sequence[int]) -> None:
        """Shorten a list to these items, so that errors still name their lines."""
        lines = self.lines.get(key, [])
        self.data[key] = [self.data[key][at] for at in positions]
        self.lines[key] = [lines[at] for at in positions if at < len(lines)]

    def drop_edges(self, dropped: set[int]) -> None:
        source = self.source
        kept = [edge for edge in range(len(self.data["edges"])) if edge not in dropped]
        self.keep("edges", kept)
        shapes = ((edge, line) for edge, line in source.shapes.items() if edge not in dropped)
        source.shapes = {bisect_left(kept, edge): line for edge, line in shapes}
        if source.edge_keys is not None:
            source.edge_keys = [source.edge_keys[edge] for edge in kept]
        if self.edge_rows is not None:
            self.edge_rows = [self.edge_rows[edge] for edge in kept]
        edge_rules.follow_dropping(self.data, dropped, lambda edge: bisect_left(kept, edge))

    def add_edge(self, edge: list[Any], part_of: int | None = None) -> int:
        """Add an edge that the file does not list, and return its position."""
        self.data["edges"].append(edge)
        if (keys := self.source.edge_keys) is not None:
            keys.append(None if part_of is None else keys[part_of])
        if (rows := self.edge_rows) is not None:
            rows.append(_NO_ROW if part_of is None else rows[part_of])
        return len(self.data["edges"]) - 1

    def attributes_of(self, edge: int) -> Mapping[str, Any]:
        row = _NO_ROW if self.edge_rows is None else self.edge_rows[edge]
        return self.row_attributes(row) if self.row_attributes and row != _NO_ROW else {}

    def line_of(self, place: Place) -> int | None:
        if self.locate and place and place[0] not in self.lines:
            return self.locate(place)
        if len(place) > 1 and isinstance(place[1], int):
            lines = self.lines.get(str(place[0]), [])
            return lines[place[1]] if place[1] < len(lines) else None
        return None

    def name_nodes(self, labels: Sequence[Hashable], any_labels: bool = False) -> None:
        """Make nodes known that no edge may mention. A file's labels are integers or strings."""
        known = [*self.data.get("nodes", []), *labels]
        if any_labels:
            self.data["nodes"] = Nodes([*(v for e in self.data["edges"] for v in e[:2]), *known])
        elif known:
            self.data["nodes"] = known


# Makes a document of a loaded input, and takes the options that it uses out of those that it gets.
Reader = Callable[[dict[str, Any]], Document]


def _copied(values: dict[str, Any]) -> dict[str, Any]:
    return {
        name: copy(value) if isinstance(value, list | dict | set) else value
        for name, value in values.items()
    }


@contextmanager
def errors_in(
    path: str | os.PathLike[str] | None, document: Document | None = None
) -> Iterator[None]:
    """Give the errors raised inside their file and, from a document, their line."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file = None if path is None else os.fspath(path)
            if document and error._place:
                own = Origin(error.file, counted=document.counted)
                origin = document.other_files.get(str(error._place[0]), own)
                error.file = origin.file
                error._counted = origin.counted
                error.line = error.line or document.line_of(error._place)
        raise


@contextmanager
def counting(counted: str) -> Iterator[None]:
    """Say what the line of an error raised inside counts."""
    try:
        yield
    except InputError as error:
        error._counted = counted
        raise
