"""The time windows in a table of stops, as numbers or as clock times."""

import re
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from ...base.errors import InputError, shown
from ..formats.syntax.table import Table
from ..formats.syntax.workbook import cell_text
from ..formats.time_columns import RANGE, UNIT_WORDS, TimeColumns, unit_word
from .clocks import Timing, clock_seconds

_DATE = re.compile(r"\b(\d{4}-\d\d-\d\d)[ T]")
_WITH_UNIT = re.compile(r"(\d{1,5}(?:\.\d+)?) ?([a-z]+)\.?")
_HOURS_OF_DAY = 24


def windows_in(table: Table, columns: TimeColumns, timing: Timing) -> Iterator[list[Any]]:
    """Yield each row's earliest start, latest start and service time."""
    sides = [columns.earliest, columns.latest] if columns.both is None else [columns.both] * 2
    _refuse_several_dates(table, [column for column in sides if column is not None])
    cells = [_texts(table, column) for column in sides]
    if columns.both is not None:
        cells = _halves(table, cells[0], timing)
    opens, closes = map(_times, [table] * 2, sides, cells)
    services = _times(table, columns.service, list(map(_as_clock, _texts(table, columns.service))))
    *units, service_unit = (_unit(table, column) for column in (*sides, columns.service))
    for (line, _), *window, stay in zip(table.rows, opens, closes, services, strict=True):
        try:
            times = (
                timing.duration(time, unit) if isinstance(time, int | float) else time
                for time, unit in zip(window, units, strict=True)
            )
            yield [*timing.window(*times), timing.duration(stay, service_unit)]
        except InputError as error:
            error.line = line
            raise


def unit_doubts(table: Table, columns: TimeColumns, timing: Timing) -> list[str]:
    if timing.unit_seconds:
        return []
    return [
        f"{shown(table.header[column])} names a unit, but the travel times have none, so its "
        "numbers are taken as they are; give --time-unit"
        for column in columns.used
        if _unit(table, column) in UNIT_WORDS
    ]


def _unit(table: Table, column: int | None) -> str:
    return "" if column is None else unit_word(table.header[column])


def _texts(table: Table, column: int | None) -> list[str]:
    cells = [""] * len(table.rows) if column is None else table.texts(column)
    return [_DATE.sub("", cell) for cell in cells]


def _as_clock(cell: str) -> str:
    """Write "20 min" as 0:20:00."""
    found = _WITH_UNIT.fullmatch(cell.lower())
    if not found or found[2] not in UNIT_WORDS:
        return cell
    return cell_text(timedelta(seconds=float(found[1]) * UNIT_WORDS[found[2]]))


def _halves(table: Table, cells: list[str], timing: Timing) -> list[list[str]]:
    """Part cells such as "08:00-12:00" into the times before the dash and those after it."""
    halves: list[list[str]] = [[], []]
    for cell, (line, _) in zip(cells, table.rows, strict=True):
        found = RANGE.fullmatch(cell)
        if cell and not found:
            raise InputError(f"the window {shown(cell)} is not like 08:00-12:00", line=line)
        if found and RANGE.fullmatch(found[2]):
            raise InputError(f"a stop can have one window, and {shown(cell)} is several", line=line)
        times = found.groups() if found else ("", "")
        are_hours = all(time.isdigit() and int(time) <= _HOURS_OF_DAY for time in times)
        if are_hours and timing.start is not None:
            cause = f"the window {shown(cell)} may be hours of the day, or times since the start"
            raise InputError(f"{cause}; write it as 08:00-12:00", line=line)
        for half, time in zip(halves, times, strict=True):
            half.append(time)
    return halves


def _refuse_several_dates(table: Table, columns: list[int]) -> None:
    dates: set[str] = set()
    for line, row in table.rows:
        cells = (row[column] for column in columns if column < len(row))
        dates.update(date for cell in cells for date in _DATE.findall(cell))
        if len(dates) > 1:
            cause = f"the windows are on {' and '.join(sorted(dates))}; give times of one day"
            raise InputError(f"{cause}, as 09:30, and 25:30 for the next", line=line)


def _times(table: Table, column: int | None, cells: list[str]) -> list[Any]:
    """Return numbers, or else clock times as text; None for an empty cell."""
    noun = "" if column is None else table.header[column].lower()
    filled = [(line, cell) for (line, _), cell in zip(table.rows, cells, strict=True) if cell]
    if not any(":" in cell or clock_seconds(cell) is not None for _, cell in filled):
        numbers = iter(table.parse(filled, noun))
        return [next(numbers) if cell else None for cell in cells]
    for line, cell in filled:
        if clock_seconds(cell) is None:
            raise InputError(f"the {noun} {shown(cell)} is no clock time such as 09:30", line=line)
    return [cell or None for cell in cells]
