"""The time windows in a table of stops, as numbers or as clock times."""

import re
from collections.abc import Iterator
from typing import Any

from ..._errors import InputError, shown
from ..formats.syntax.table import Table
from ..formats.syntax.titles import unit_of
from .clocks import Timing, clock_seconds

EARLIEST = ("earliest", "ready", "from", "open", "opens", "window_start", "tw_start", "ready_time")
LATEST = ("latest", "due", "until", "close", "closes", "window_end", "tw_end", "due_time", "to")
SERVICE = ("service", "duration", "service_time")
_DATE = re.compile(r"^(\d{4}-\d\d-\d\d)[ T]")


def windows_in(table: Table, timing: Timing) -> Iterator[list[Any]]:
    """Yield each row's earliest start, latest start and service time."""
    columns = [table.column(EARLIEST, "earliest"), table.column(LATEST, "latest")]
    _refuse_several_dates(table, columns)
    opens, closes = (_times(table, column, table.header[column]) for column in columns)
    units = [unit_of(table.header[column]) for column in columns]
    service = table.find(SERVICE)
    services = [0] * len(table.rows) if service is None else _times(table, service, "service")
    service_unit = "" if service is None else unit_of(table.header[service])
    for (line, _), *window, stay in zip(table.rows, opens, closes, services, strict=True):
        try:
            sides = (
                timing.duration(time, unit) if isinstance(time, int | float) else time
                for time, unit in zip(window, units, strict=True)
            )
            yield [*timing.window(*sides), timing.duration(stay, service_unit)]
        except InputError as error:
            error.line = line
            raise


def _refuse_several_dates(table: Table, columns: list[int]) -> None:
    dates: set[str] = set()
    for line, row in table.rows:
        cells = (row[column] for column in columns if column < len(row))
        dates.update(date for cell in cells for date in _DATE.findall(cell))
        if len(dates) > 1:
            cause = f"the windows are on {' and '.join(sorted(dates))}; give times of one day"
            raise InputError(f"{cause}, as 09:30, and 25:30 for the next", line=line)


def _times(table: Table, column: int, noun: str) -> list[Any]:
    """Return numbers, or else clock times as text; None for an empty cell."""
    cells = [_DATE.sub("", cell) for cell in table.texts(column)]
    if not any(":" in cell or clock_seconds(cell) is not None for cell in cells):
        return table.optional(column, noun.lower())
    for cell, (line, _) in zip(cells, table.rows, strict=True):
        if cell and clock_seconds(cell) is None:
            cause = f"the {noun.lower()} {shown(cell)} is no clock time such as 09:30"
            raise InputError(cause, line=line)
    return [cell or None for cell in cells]
