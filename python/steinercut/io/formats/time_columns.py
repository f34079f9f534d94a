"""The columns of a table of stops that hold time windows and service times, by their titles."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...base.errors import InputError, shown
from ..options import listed
from .syntax import text
from .syntax.table import Table
from .syntax.titles import key_of, unit_of, words_of

EARLIEST = ("earliest", "ready", "from", "open", "opens", "window_start", "tw_start", "ready_time")
LATEST = ("latest", "due", "until", "close", "closes", "window_end", "tw_end", "due_time", "to")
SERVICE = ("service", "duration", "service_time")
UNIT_WORDS = {
    **dict.fromkeys(("s", "sec", "secs", "seconds"), 1),
    **dict.fromkeys(("min", "mins", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hours"), 3600),
}
# The two times of a cell such as "08:00-12:00" or "9am to 5pm".
RANGE = re.compile(r"(.*?\d.*?)\s*(?:[-\u2013\u2014~]|\.\.|\bto\b|\bbis\b)\s*(\d.*)")

_WINDOW = r"(?:(?:time|delivery|opening)?(?:window|slot)|tw|time|delivery|visit)"
_OPENS = r"(?:earliest|early|ready|from|open|opens|opening|notbefore|von)"
_CLOSES = r"(?:latest|late|due|until|till|to|close|closes|closing|deadline|notafter|bis)"
_TITLE_PATTERNS = {
    "earliest": rf"{_WINDOW}?{_OPENS}(?:time|at|arrival|start)?|{_WINDOW}(?:start|begin)1?"
    "|starttime",
    "latest": rf"{_WINDOW}?{_CLOSES}(?:time|at|by|arrival|start|date)?|{_WINDOW}end1?|endtime",
    "both": r"(?:time|delivery)?(?:window|slot)s?|tw|opening(?:hours|times)",
    "service": r"(?:service|svc|dwell|stay|unload(?:ing)?|handling)(?:time|duration)?"
    r"|(?:stop|visit)(?:time|duration)|duration",
}
_HINTS = re.compile(r"window|slot|deadline|earliest|latest|service|dwell|duration|unload|^tw")
_LIKE_TIME = re.compile(r"\b\d{1,2}(:\d\d|\s?[ap]m\b)", re.IGNORECASE)


@dataclass(frozen=True)
class TimeColumns:
    """Their positions in the table. A window has its own columns, or `both` times in one."""

    earliest: int | None
    latest: int | None
    both: int | None
    service: int | None

    @property
    def used(self) -> list[int]:
        found = (self.earliest, self.latest, self.both, self.service)
        return [column for column in found if column is not None]


def find(table: Table, options: Mapping[str, Any]) -> TimeColumns:
    ignored = _ignored(table, options)

    def by_title(role: str, names: tuple[str, ...] = ()) -> int | None:
        if (exact := table.find(names)) is not None and exact not in ignored:
            return exact
        for column, title in enumerate(table.header):
            is_named = re.fullmatch(_TITLE_PATTERNS[role], _without_unit(title))
            if is_named and column not in ignored and _holds_numbers(table, column):
                return column
        return None

    service = by_title("service", SERVICE)
    if "service_column" in options:
        service = table.column([str(options["service_column"])], "service times")
    names = listed(options.get("window_columns"))
    if len(names) > 2:
        raise InputError("window_columns are the earliest and the latest time, or one for both")
    given = [table.column([name], "windows") for name in names]
    if len(given) == 1:
        return TimeColumns(None, None, given[0], service)
    earliest, latest = given or (by_title("earliest", EARLIEST), by_title("latest", LATEST))
    both = by_title("both") if earliest is None and latest is None else None
    return TimeColumns(earliest, latest, both, service)


def suspects(table: Table, options: Mapping[str, Any]) -> list[int]:
    """Return the columns that look like windows or service times, by title or by cells."""
    found = []
    for column in set(range(len(table.header))) - _ignored(table, options):
        key = _without_unit(table.header[column])
        cells = [cell for cell in table.texts(column) if cell]
        is_named = any(re.fullmatch(pattern, key) for pattern in _TITLE_PATTERNS.values())
        is_named = is_named or (bool(_HINTS.search(key)) and not key.endswith("id"))
        has_clocks = 2 * sum(bool(_LIKE_TIME.search(cell)) for cell in cells) > len(cells)
        if cells and (has_clocks or (is_named and _holds_numbers(table, column))):
            found.append(column)
    return sorted(found)


def doubt_of(table: Table, columns: list[int], remedy: str) -> str:
    titles = ", ".join(shown(table.header[column]) for column in columns)
    return (
        f"time windows or service times in {titles} of the stops are not applied; {remedy}, "
        "or accept that with --ignore-columns"
    )


def unit_word(title: str) -> str:
    """Return "min" for "Service (min)" and for "service_min"."""
    words = words_of(title)
    return unit_of(title) or (words[-1] if words[1:] and words[-1] in UNIT_WORDS else "")


def _without_unit(title: str) -> str:
    words = words_of(title)
    has_unit = words[1:] and words[-1] in UNIT_WORDS and words[0] != "opening"
    return "".join(words[:-1] if has_unit else words)


def _ignored(table: Table, options: Mapping[str, Any]) -> set[int]:
    keys = set(map(key_of, listed(options.get("ignore_columns"))))
    return {column for column, title in enumerate(table.header) if key_of(title) in keys}


def _holds_numbers(table: Table, column: int) -> bool:
    """Whether some cell begins with a number or a time."""
    cells = table.texts(column)
    return any(text.is_number(cell[:1]) or _LIKE_TIME.search(cell) for cell in cells)
