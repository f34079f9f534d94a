"""A table of vehicles, with a row for each kind."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ....base.errors import InputError, named, shown
from ...document import Document, Origin, counting, errors_in
from ...formats.syntax import records, table_file
from ...formats.syntax.titles import key_of
from ...formats.time_columns import TimeColumns
from ...options import listed
from ..clocks import Timing, clock_seconds
from ..places import Places, Wish
from . import cells
from .draft import Listed

_NAMES = ("name", "vehicle", "vehicle_name", "type", "kind", "id", "vehicle_id", "driver")
_COUNTS = ("count", "number", "available", "quantity", "qty")
_CAPACITY = ("capacity", "cap", "max", "payload")
_FEES = ("fee", "fixed_cost", "fixed")
_BUDGETS = ("max_cost", "budget")
_SKILLS = ("skills", "skill", "equipment")
_PLACES = {"start": ("start", "depot", "start_node", "home"), "end": ("end", "end_node")}
_LEAVES = ("shift_start", "earliest", "leave", "start_time", "from")
_BACK_BY = ("shift_end", "latest", "back_by", "end_time", "until", "to")
_FREE_ENDS = ("free", "open", "anywhere", "any", "none")
_UNLIMITED = ("any", "unlimited", "inf", "infinity")
_SUMS = ("total", "totals", "sum", "subtotal", "grand_total")
_TITLES = (*_NAMES, *_COUNTS, *_CAPACITY[:1], *_FEES, *_PLACES["start"], *_LEAVES, *_SKILLS)


class VehicleTable:
    def __init__(
        self, given: Any, document: Document, places: Places, options: dict[str, Any]
    ) -> None:
        """`given` is a file or a frame."""
        is_file = isinstance(given, str | os.PathLike)
        if not is_file and not records.is_frame(given):
            raise InputError(f"the vehicles are a number, a file or a frame, not {shown(given)}")
        file = os.fspath(given) if is_file else "the frame of vehicles"
        with errors_in(file):
            table = (
                table_file.from_file(Path(given), _TITLES) if is_file else records.from_frame(given)
            )
            if not table.header:
                raise InputError("expected a header such as 'name,count,capacity'", line=1)
        self._table = table
        self._origin = Origin(file, counted=table.counted)
        self._document = document
        self._places = places
        ignored = set(map(key_of, listed(options.get("ignore_columns"))))
        self._taken = {at for at, title in enumerate(table.header) if key_of(title) in ignored}
        with errors_in(file):
            self._shift = TimeColumns(
                self._clock_column(_LEAVES, "start"),
                self._clock_column(_BACK_BY, "end"),
                self._column(["shift", "hours", "working_hours"]),
                None,
            )

    def first_clock_time(self) -> str | None:
        """Return when the first shift begins, if that is a time of day."""
        column = self._shift.both if self._shift.earliest is None else self._shift.earliest
        texts = [] if column is None else self._table.texts(column)
        starts = (cells.first_time(cell) for cell in texts)
        clocks = [(seconds, own) for own in starts if (seconds := clock_seconds(own)) is not None]
        return min(clocks)[1] if clocks else None

    def kinds(self, timing: Timing) -> Listed:
        """A key that is left out gets its value from the options."""
        table = self._table
        with errors_in(self._origin.file), counting(self._origin.counted):
            columns: dict[str, list[Any]] = {
                "name": self._texts(_NAMES),
                "fee": cells.numbers_in(table, self._column(_FEES), "fee"),
                "max_cost": cells.numbers_in(table, self._column(_BUDGETS), "most cost"),
                "skills": cells.skills_in(table, self._column(_SKILLS)),
                "shift": list(
                    map(self._one_shift, cells.periods_in(table, self._shift, timing), table.rows)
                ),
                "breaks": self._breaks(timing),
                "count": self._counts(),
                "capacity": self._capacities(),
                "start": self._ends("start"),
                "end": self._ends("end"),
            }
            self._refuse_footers(columns["name"])
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        kinds = [
            {
                key: None if value is ... else value
                for key, value in row.items()
                if value not in (None, "")
            }
            for row in rows
        ]
        self._doubt_unused()
        return Listed(kinds, [line for line, _ in table.rows], self._origin)

    def _refuse_footers(self, names: list[str]) -> None:
        """A sum or a remark under the table would pass for a vehicle."""
        filled = [sum(bool(cell.strip()) for cell in row) for _, row in self._table.rows]
        for (line, _), name, count in zip(self._table.rows, names, filled, strict=True):
            if key_of(name) in _SUMS:
                raise InputError(f"{shown(name)} is a sum, not a vehicle; delete it", line=line)
            if name and count == 1 < max(filled):
                cause = f"{shown(name)} stands alone in its row; give its count, or delete it"
                raise InputError(cause, line=line)

    def _one_shift(self, periods: list[list[Any]], row: tuple[int, list[str]]) -> list[Any] | None:
        if periods[1:]:
            raise InputError("a vehicle has one shift; give a row for each", line=row[0])
        return periods[0][:2] if periods else None

    def _breaks(self, timing: Timing) -> list[list[list[Any]]]:
        columns = TimeColumns(
            self._column(["break_start", "break_earliest", "break_from"]),
            self._column(["break_latest", "break_until", "break_by"]),
            self._column(["break_window", "breaks", "break"]),
            self._column(["break_duration", "break_length", "break_duration_min", "break_min"]),
        )
        self._taken.update(
            c for own in cells.further_windows(self._table, columns) for c in own.used
        )
        breaks = cells.periods_in(self._table, columns, timing)
        durations = (
            [""] * len(breaks) if columns.service is None else self._table.texts(columns.service)
        )
        for (line, _), own, duration in zip(self._table.rows, breaks, durations, strict=True):
            if bool(own) != (duration not in ("", "0")):
                cause = "a break needs both its 'break_window' and its 'break_duration'"
                raise InputError(cause, line=line)
        return breaks

    def _counts(self) -> list[Any]:
        """Any number is marked by an ellipsis."""
        given = list(zip((line for line, _ in self._table.rows), self._texts(_COUNTS), strict=True))
        numbered = [cell for cell in given if cell[1] and cell[1].lower() not in _UNLIMITED]
        counts = {
            line: int(n) if n == int(n) else n
            for (line, _), n in zip(numbered, self._table.parse(numbered, "count"), strict=True)
        }
        return [counts.get(line, ... if cell else None) for line, cell in given]

    def _capacities(self) -> list[dict[str, float] | None]:
        """A limit on time or distance is no capacity."""
        table = self._table
        found = cells.measures_under(table, _CAPACITY, self._taken)
        others = ("distance", "km", "time", "duration", "hours", "stops", "speed", "range")
        found = {name: column for name, column in found.items() if name not in others}
        self._taken.update(found.values())
        amounts = {name: table.optional(column, "capacity") for name, column in found.items()}
        return [
            {name: amount for name, own in amounts.items() if (amount := own[at]) is not None}
            or None
            for at in range(len(table.rows))
        ]

    def _ends(self, key: str) -> list[Any]:
        """A free end is marked by an ellipsis."""
        titles = _PLACES[key]
        axes = (("lon", "longitude", "lng"), ("lat", "latitude"))
        columns = (
            self._column([f"{title}_{word}" for title in titles for word in axis]) for axis in axes
        )
        easts, norths = (cells.numbers_in(self._table, column, "coordinate") for column in columns)
        ends: list[Any] = []
        for (line, _), cell, *point in zip(
            self._table.rows, self._texts(titles), easts, norths, strict=True
        ):
            if key == "end" and cell.lower() in _FREE_ENDS and not self._places.knows(cell):
                ends.append(...)
                continue
            if point.count(None) == 1:
                raise InputError(f"the {key} needs both a longitude and a latitude", line=line)
            wish = None
            if None not in point:
                wish = self._places.add(
                    Wish(is_customer=False, name=cell or None, point=(point[0], point[1]))
                )
            elif cell:
                wish = self._places.one(cell, is_customer=False)
            if wish:
                wish.origin = Origin(self._origin.file, line, self._origin.counted)
            ends.append(wish)
        return ends

    def _clock_column(self, names: Collection[str], or_place: str) -> int | None:
        """A column "start" or "end" holds either places or clock times."""
        column = self._table.find([or_place])
        texts = [] if column is None else self._table.texts(column)
        has_clocks = any(clock_seconds(cell) is not None for cell in texts)
        return self._column([*names, or_place] if has_clocks else names)

    def _texts(self, names: Collection[str]) -> list[str]:
        column = self._column(names)
        return [""] * len(self._table.rows) if column is None else self._table.texts(column)

    def _column(self, names: Collection[str]) -> int | None:
        found = (self._table.find([name]) for name in names)
        column = next((at for at in found if at is not None and at not in self._taken), None)
        self._taken.update([] if column is None else [column])
        return column

    def _doubt_unused(self) -> None:
        table = self._table
        unused = [
            at for at in range(len(table.header)) if at not in self._taken and any(table.texts(at))
        ]
        if unused:
            titles = named("column", [shown(table.header[at]) for at in unused])
            doubt = f"of the vehicles, we do not use the {titles}"
            self._document.doubts.append(f"{doubt}; accept that with --ignore-columns")
        self._document.doubts += [f"in {self._origin.file}, {doubt}" for doubt in table.doubts]
