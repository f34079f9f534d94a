"""A table of customers: where each is, what it is called, and its prize, demand or window."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...base.errors import InputError, shown
from ..document import Document, Origin, counting, errors_in
from ..formats import detect, positions, time_columns
from ..formats.stop_names import described
from ..formats.syntax import records
from ..formats.syntax.table import Table
from ..formats.time_columns import EARLIEST, LATEST, SERVICE
from ..streets.projections import DEGREES
from .clocks import Timing
from .kerbs import read_sides
from .places import Places, Wish
from .window_columns import unit_doubts, windows_in

NODES = ("node", "node_id", "osmid")
# Beside a position, these are the stop's own rather than a node's.
IDS = ("customer", "stop", "id", "label", "name", "stop_id", "customer_id")
PRIZES = ("prize", "profit", "score")
DEMANDS = ("demand", "load")
TITLES = NODES + IDS + PRIZES + DEMANDS + EARLIEST[:3] + LATEST[:3] + SERVICE + positions.TITLES


class StopTable:
    def __init__(
        self, given: Any, document: Document, places: Places, options: dict[str, Any]
    ) -> None:
        """`given` is a file or a frame. `options` say how it is to be read."""
        self._options = options
        self._document = document
        self._places = places
        self._crs = options.get("stops_crs")
        self._group_title = options.get("stops_group")
        is_file = isinstance(given, str | os.PathLike)
        if not is_file and not records.is_frame(given):
            raise InputError(f"the stops are a file or a frame, not {shown(given)}")
        file = os.fspath(given) if is_file else "the frame of stops"
        with errors_in(file):
            if is_file:
                found = detect.read_points(Path(given), TITLES, options.get("stops_layer"))
            else:
                found = records.from_frame(given)
        self.table = self._with_true_header(found)
        self.origin = Origin(file, counted=found.counted)
        document.doubts += [f"in {file}, {doubt}" for doubt in found.doubts]

    def wishes(self, is_customer: bool = True) -> list[Wish]:
        with errors_in(self.origin.file), counting(self.origin.counted):
            has_columns = self.table.header or self.table.shapes
            wishes = list(self._wishes() if has_columns else self._bare())
        for wish, (line, _) in zip(wishes, self.table.rows, strict=True):
            wish.is_customer = is_customer
            wish.origin = replace(self.origin, line=line)
        return wishes

    def pose(self, keys: tuple[str, ...], timing: Timing) -> None:
        """Set the required nodes, or the prizes, demands or windows."""
        if not {"required", "prizes", "windows"} & set(keys):
            raise InputError(
                f"the option 'stops' does not apply to {self._document.data['problem']}"
            )
        table = self.table
        wishes = self.wishes()
        found: dict[str, list[Any]] = {"required": wishes} if "required" in keys else {}
        with errors_in(self.origin.file), counting(self.origin.counted):
            for key, names in (("prizes", PRIZES), ("demands", DEMANDS)):
                if key in keys:
                    amounts = table.numbers(table.column(names, names[0]), names[0])
                    found[key] = list(map(list, zip(wishes, amounts, strict=True)))
            if "windows" in keys:
                windows = zip(wishes, self._windows(timing), strict=True)
                found["windows"] = [[wish, *window] for wish, window in windows]
            else:
                self._doubt_times([], "give --start or --horizon to keep the windows")
        read_sides(table, wishes, self._document.doubts)
        for key, value in found.items():
            self._document.take_from(self.origin, key, value, [line for line, _ in table.rows])
        if self._group_title is not None:
            self._pose_groups(wishes)

    def _windows(self, timing: Timing) -> list[list[Any]]:
        table = self.table
        columns = time_columns.find(table, self._options)
        self._doubt_times(columns.used, "name them with --window-columns or --service-column")
        if not columns.used:
            self._document.doubts.append(
                "the stops have no column of windows or service times that we know, so each may be "
                "served at any time; see --window-columns"
            )
        self._document.doubts += unit_doubts(table, columns, timing)
        return list(windows_in(table, columns, timing))

    def _doubt_times(self, used: list[int], remedy: str) -> None:
        suspects = time_columns.suspects(self.table, self._options)
        if unused := [column for column in suspects if column not in used]:
            self._document.doubts.append(time_columns.doubt_of(self.table, unused, remedy))

    def _pose_groups(self, wishes: list[Wish]) -> None:
        """A stop with an empty cell is in no group, and is required."""
        with errors_in(self.origin.file), counting(self.origin.counted):
            cells = self.table.texts(self.table.column([str(self._group_title)], "groups"))
        groups: dict[str, list[Wish]] = {}
        for cell, wish in zip(cells, wishes, strict=True):
            groups.setdefault(cell, []).append(wish)
            # The instance would report this at the line of the group's first stop.
            if not wish.point and not self._places.knows(wish.node):
                raise wish.origin.error(f"node {shown(wish.node)} is not in the network")
        self._document.keep("required", [at for at, cell in enumerate(cells) if not cell])
        self._document.replace("required_any", [group for cell, group in groups.items() if cell])

    def _with_true_header(self, table: Table) -> Table:
        """In a plain list, a stop called "Customer" is no header, nor those above it a title."""
        rows = [row for row in table.all_rows if not row[1][0].startswith("#")]
        if len(table.header) != 1 or not self._places.knows(table.header[0]):
            return table
        if rows[0][0] == table.header_line:
            doubt = f"the first line of the stops, {shown(table.header[0])}, is taken for that node"
            self._document.doubts.append(f"{doubt}; if it is a header, remove it")
        return replace(table, header=[], rows=rows)

    def _bare(self) -> Iterator[Wish]:
        for line, row in self.table.rows:
            label = " ".join(row)
            if len(row) > 1 and not (self.table.separator == " " and self._places.knows(label)):
                raise InputError(
                    "expected a header such as 'node' or 'longitude,latitude', or one node a line",
                    line=line,
                )
            yield self._places.one(label)

    def _wishes(self) -> Iterator[Wish]:
        table = self.table
        found = positions.find(self.table)
        column = self._node_column(found is not None)
        cells = table.texts(column) if column is not None else [""] * len(table.rows)
        used = {column, table.shape_column}
        for at, (stop, cell) in enumerate(zip(described(table, used), cells, strict=True)):
            if cell and column is not None:
                wish = self._places.one(table.label(at, column))
            elif found and found.points[at]:
                crs = self._crs or (DEGREES if found.in_degrees else table.crs)
                wish = self._places.add(Wish(point=found.points[at], crs=crs))
            else:
                missing = "position" if found else "node"
                raise InputError(f"the {missing} is missing", line=table.rows[at][0])
            wish.name = stop.name or wish.name
            wish.columns = stop.columns
            yield wish

    def _node_column(self, has_positions: bool) -> int | None:
        table = self.table
        column = table.find(NODES)
        if has_positions and column is not None and column == table.find(["osmid"]):
            # A shop's own id in OpenStreetMap is no node of a street.
            return column if all(map(self._places.knows, table.texts(column))) else None
        if has_positions or column is not None:
            return column
        amounts = {table.find(names) for names in (PRIZES, DEMANDS, EARLIEST, LATEST, SERVICE)}
        amounts.update(time_columns.suspects(table, {}))
        if titles := positions.suspected(table, amounts | {table.find(IDS)}, self._ranges()):
            cause = f"{' and '.join(map(shown, titles))} may hold positions"
            fix = "call them 'longitude' and 'latitude', or call the column of nodes 'node'"
            raise InputError(f"{cause}; {fix}", line=table.header_line)
        return table.column(NODES + IDS, "node")

    def _ranges(self) -> list[tuple[float, float]]:
        """Return the least and the greatest value on each axis of the network."""
        rows = self._document.data.get("coordinates") or ()
        with suppress(TypeError, ValueError, IndexError, KeyError, OverflowError):
            points = list(self._document.source.places.values()) or [row[1:3] for row in rows]
            return [(axis.min(), axis.max()) for axis in np.array(points, dtype=float).T]
        return []
