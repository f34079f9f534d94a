"""What a reader returns: an instance's dictionary, and the line that each part came from."""

import os
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, TypeVar

import numpy as np

from ...base.arrays import Ints, flags
from ...base.errors import InputError, Place
from ...problems.nodes import Nodes
from ...problems.source import Source
from . import edge_rules
from .access import Access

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
    # The `Access` of the edges that are closed to through traffic.
    edge_access: dict[int, int] = field(default_factory=dict)
    # Whether those edges are the links of a traffic model's zones, and no streets.
    has_zones: bool = False
    # For a table or graph with road classes, the profile whose speeds apply.
    traveller: str | None = None
    # The seconds that a metre of each edge takes, if a map's speeds tell.
    edge_paces: list[float] | None = None
    # The profile that chose the edges, the nodes of all streets, and how to read them all instead.
    profile: str | None = None
    off_network: Collection[Hashable] = ()
    widen: Callable[[], "Document"] | None = None
    # The row, way or link of the input that each edge comes from, and the attributes of a row.
    edge_rows: list[int] | None = None
    row_attributes: Callable[[int], Mapping[str, Any]] | None = None
    # The turns that the map forbids, as pairs of the edges as they were read.
    restrictions: list[tuple[int, int]] = field(default_factory=list)
    # The longer runs of edges that it forbids.
    forbidden_paths: list[list[int]] = field(default_factory=list)
    # Where a vehicle may turn round, as the option `u_turns` says it.
    u_turns: str = "anywhere"
    # Whether directions were set aside, so that two edges may be one street.
    was_directed: bool = False
    # Grows whenever edges are added or dropped.
    edition: int = 0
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

    def set_turns(self, turns: edge_rules.Turns) -> None:
        self.replace("turns", [[*pair, cost] for pair, cost in turns.items()])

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

    def drop_edges(self, dropped: Set[int]) -> None:
        source = self.source
        is_kept = ~flags(len(self.data["edges"]), list(dropped))
        moved = (np.cumsum(is_kept) - 1).tolist()
        wanted = is_kept.tolist()
        self.data["edges"] = list(compress(self.data["edges"], wanted))
        self.lines["edges"] = list(compress(self.lines.get("edges", []), wanted))
        self.edition += 1

        def follow(by_edge: dict[int, Fact]) -> dict[int, Fact]:
            return {moved[edge]: value for edge, value in by_edge.items() if edge not in dropped}

        source.shapes = follow(source.shapes)
        self.edge_access = follow(self.edge_access)
        for column, _ in self._columns_of_edges():
            column[:] = list(compress(column, wanted))
        intact = filter(dropped.isdisjoint, self.forbidden_paths)
        self.forbidden_paths = [[moved[edge] for edge in path] for path in intact]
        edge_rules.follow_dropping(self.data, dropped, moved.__getitem__)

    def add_edge(self, edge: list[Any], part_of: int | None = None) -> int:
        """Add an edge that the file does not list, and return its position."""
        position = len(self.data["edges"])
        self.data["edges"].append(edge)
        self.edition += 1
        for column, blank in self._columns_of_edges():
            column.append(blank if part_of is None else column[part_of])
        if part_of in self.edge_access:
            self.edge_access[position] = self.edge_access[part_of]
        return position

    def follow_splitting(self, parts: dict[int, list[int]]) -> None:
        """`parts` has the new edges of each old one in order. The first has the old position."""
        edge_rules.follow_splitting(self.data, parts)
        self.forbidden_paths = [edge_rules.split_path(path, parts) for path in self.forbidden_paths]

    def _columns_of_edges(self) -> list[tuple[list[Any], Any]]:
        """Return the lists that have an item for each edge, each with the item of a made-up one."""
        columns = ((self.source.edge_keys, None), (self.edge_rows, _NO_ROW), (self.edge_paces, 0.0))
        return [(column, blank) for column, blank in columns if column is not None]

    def access_of_edges(self) -> Ints:
        access = np.full(len(self.data["edges"]), int(Access.OPEN))
        access[list(self.edge_access)] = list(self.edge_access.values())
        return access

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
