"""The streets that a user lists: in a table, by their ends or ids, or within polygons."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ....base.errors import InputError, named, shown
from ...document import Document, counting, errors_in
from ...formats import cover_file, edges
from ...formats.syntax import records, shapes
from ...formats.syntax.table import Table
from ..attributes import EDGE_IDS, WAY_IDS
from .districts import edges_within
from .finding import POSITION, EdgeFinder

_IDS = (POSITION, *WAY_IDS, *EDGE_IDS)
_MISSING_NAMED = 5


class _Entry(NamedTuple):
    """A street as the user lists it, and the edges that answer to that."""

    text: str
    edges: list[int]
    line: int | None


class Listing:
    """`option` is "cover" or "closed". If `is_lenient`, an unknown street is only a doubt."""

    def __init__(
        self, document: Document, finder: EdgeFinder, option: str, is_lenient: bool
    ) -> None:
        self._document = document
        self._finder = finder
        self._option = option
        self._is_lenient = is_lenient
        self.had_polygons = False

    def edges(self, given: Any, layer: str | None) -> set[int]:
        if records.is_frame(given):
            with errors_in("the frame of streets"):
                return self._in_table(records.from_frame(given))
        if isinstance(given, str) and shapes.is_shape(given):
            return self._in_table(cover_file.from_well_known_text(given))
        if isinstance(given, str | os.PathLike):
            titles = [*edges.TAILS, *edges.HEADS, *_IDS, *self._finder.titles, "wkt", "geometry"]
            with errors_in(given):
                return self._in_table(cover_file.read(Path(given), titles, layer))
        if shapes.is_shape(given):
            return self._in_table(records.table_of([], [()], [given], None, "polygon"))
        if not isinstance(given, Iterable):
            everything = "'all', " if self._option == "cover" else ""
            choices = f"{everything}a file, a polygon or some edges"
            raise InputError(f"{self._option} is {choices}, not {shown(given)}")
        given = given.tolist() if isinstance(given, np.ndarray) else given
        items = (item if isinstance(item, list | tuple) else [item] for item in given)
        return self._found(self._bare(item, None) for item in items)

    def _in_table(self, table: Table) -> set[int]:
        with counting(table.counted):
            if any(shape and shape.kind == "polygon" for shape in table.shapes):
                self.had_polygons = True
                touching = self._option == "closed"
                return edges_within(table, self._document.source, self._finder, touching)
            if table.header or table.shapes:
                return self._found(self._entries(table))
            return self._found(self._bare(row, line) for line, row in table.rows)

    def _entries(self, table: Table) -> Iterator[_Entry]:
        lines = [line for line, _ in table.rows]
        tail, head, key = map(table.find, (edges.TAILS, edges.HEADS, ["key"]))
        if tail is not None and head is not None:
            keys = [""] * len(lines) if key is None else table.texts(key)
            for line, u, v, own in zip(
                lines, table.labels(tail), table.labels(head), keys, strict=True
            ):
                yield self._bare([u, v, own] if own else [u, v], line)
            return
        column = 0 if len(table.header) == 1 else table.find([*_IDS, "name"])
        if column is None:
            expected = (
                "polygons, the columns 'u' and 'v', or one such as 'way', 'edge_id' or 'name'"
            )
            found = ", ".join(map(shown, table.header)) or "none"
            raise InputError(
                f"expected {expected}; the columns are {found}", line=table.header_line
            )
        attribute = self._finder.id_attribute(table.header[column])
        for line, cell in table.cells(column, table.header[column]):
            yield self._by_id(attribute, cell, line)

    def _bare(self, item: Any, line: int | None) -> _Entry:
        if len(item) == 1:
            return self._by_id(self._finder.id_attribute(None), item[0], line)
        if len(item) not in (2, 3):
            raise InputError(
                f"expected an edge's two nodes or its id, not {shown(item)}", line=line
            )
        u, v = (shown(self._finder.label(end)) for end in item[:2])
        key = f" and the key {shown(item[2])}" if item[2:] else ""
        return _Entry(f"the ends {u} and {v}{key}", self._finder.between(*item), line)

    def _by_id(self, attribute: str, value: Any, line: int | None) -> _Entry:
        return _Entry(
            f"the {attribute} {shown(value)}", self._finder.having(attribute, value), line
        )

    def _found(self, entries: Iterable[_Entry]) -> set[int]:
        listed = list(entries)
        profile = self._document.profile
        missing = [entry for entry in listed if not entry.edges]
        street = f"street of the profile {profile}" if profile else "street"
        if missing and not self._is_lenient:
            fix = "--skip-unreachable leaves such streets out"
            raise InputError(f"no {street} has {missing[0].text}; {fix}", line=missing[0].line)
        if missing:
            which = named("", [entry.text for entry in missing], _MISSING_NAMED).partition(" ")[2]
            outcome = "left out of the cover" if self._option == "cover" else "not closed"
            self._document.doubts.append(f"{outcome}, as no {street} has it: {which}")
        return {edge for entry in listed for edge in entry.edges}
