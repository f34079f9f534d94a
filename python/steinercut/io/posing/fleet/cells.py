"""The columns that tables of jobs and of vehicles have in common: loads, lists and windows."""

import math
import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ....base.errors import InputError, shown
from ...formats.syntax.table import Table
from ...formats.syntax.titles import key_of, unit_of, words_of
from ...formats.time_columns import RANGE, TimeColumns
from ..clocks import Timing
from ..window_columns import windows_in

_SEPARATOR = re.compile(r"\s*[;|,]\s*")
_BETWEEN_WINDOWS = re.compile(r"\s*(?:[;|&/]|,(?!\d+\b(?!:))|\band\b|\bor\b)\s*")
_MOST_WINDOWS = 9


def measures_under(table: Table, heads: Collection[str], ignored: set[int]) -> dict[str, int]:
    """Return the columns such as "demand", "demand_kg" and "Demand (kg)", by their measures."""
    found: dict[str, int] = {}
    for column, title in enumerate(table.header):
        words = words_of(title)
        rest = [word for word in words if word not in heads]
        if (
            column in ignored
            or len(rest) == len(words)
            or rest[1:]
            or not holds_numbers(table, column)
        ):
            continue
        measure = rest[0] if rest else unit_of(title)
        if measure in found:
            titles = f"{shown(table.header[found[measure]])} and {shown(title)}"
            raise InputError(
                f"{titles} are the same load; drop one with --ignore-columns",
                line=table.header_line,
            )
        found[measure] = column
    return found


def holds_numbers(table: Table, column: int) -> bool:
    """Whether a column is of amounts. A bad cell among them is an error later."""
    cells = list(filter(None, table.texts(column)))
    return not cells or any(re.fullmatch(r"-?[\d.,]+( ?[a-zA-Z]\w{0,6})?", cell) for cell in cells)


def items_of(cell: str) -> list[str]:
    return list(filter(None, _SEPARATOR.split(cell.strip())))


def first_time(cell: str) -> str:
    """Return "08:00" for "08:00-12:00", and for itself."""
    found = RANGE.fullmatch(cell)
    return found[1] if found else cell


def skills_in(table: Table, column: int | None) -> list[list[str]]:
    cells = [""] * len(table.rows) if column is None else table.texts(column)
    return [items_of(unicodedata.normalize("NFKC", cell).casefold()) for cell in cells]


def numbers_in(table: Table, column: int | None, noun: str) -> list[Any]:
    """Return None for an empty cell, and for all if there is no such column."""
    return [None] * len(table.rows) if column is None else table.optional(column, noun)


def periods_in(table: Table, columns: TimeColumns, timing: Timing) -> list[list[list[Any]]]:
    """Return each row's windows, each with the duration. A row with empty cells has none.

    Further windows stand in the same cell, or in columns such as "earliest2" and "latest2".
    """
    periods: list[list[list[Any]]] = [[] for _ in table.rows]
    for own_table, own in _each_window(table, columns):
        sides = [side for side in (own.earliest, own.latest, own.both) if side is not None]
        cells = [own_table.texts(side) for side in sides]
        for at, (opens, closes, duration) in enumerate(windows_in(own_table, own, timing)):
            if any(column[at] for column in cells):
                periods[at].append([opens, None if closes == math.inf else closes, duration])
    return periods


def further_windows(table: Table, columns: TimeColumns) -> list[TimeColumns]:
    def numbered(column: int | None, number: int) -> int | None:
        if column is None:
            return None
        return table.find([key_of(table.header[column]).removesuffix("1") + str(number)])

    found = []
    for number in range(2, _MOST_WINDOWS + 1):
        sides = (columns.earliest, columns.latest, columns.both)
        earliest, latest, both = (numbered(side, number) for side in sides)
        if (earliest, latest, both) != (None, None, None):
            found.append(TimeColumns(earliest, latest, both, columns.service))
    return found


def _each_window(table: Table, columns: TimeColumns) -> list[tuple[Table, TimeColumns]]:
    each = []
    for own in (columns, *further_windows(table, columns)):
        if own.both is None:
            each.append((table, own))
            continue
        parts = [_BETWEEN_WINDOWS.split(cell) for cell in table.texts(own.both)]
        for number in range(max(map(len, parts), default=0)):
            cells = [(row_parts[number:] or [""])[0] for row_parts in parts]
            each.append((_with_cells(table, own.both, cells), own))
    return each


def _with_cells(table: Table, column: int, cells: list[str]) -> Table:
    rows = [
        (line, [*(row + [""] * column)[:column], cell, *row[column + 1 :]])
        for (line, row), cell in zip(table.rows, cells, strict=True)
    ]
    return replace(table, rows=rows, values=None)
