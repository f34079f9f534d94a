"""A file of a paper's tables: the printed figures, and which of our runs each one is about."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import _core
from ..base.errors import InputError, shown, suggestion
from ..io.document import errors_in
from ..io.formats.syntax import text
from . import measures, toml_file

# For each setting of a run, the values that it may have. They are compared as text.
Choice = dict[str, list[str]]
# Branch-and-price counts its columns among the cuts.
FAMILIES = (*_core.FAMILIES, "first paths", "priced paths")
_TABLE_KEYS: dict[str, type] = {
    "title": str,
    "where": dict,
    "keys": list,
    "figures": str,
    "columns": dict,
    "our_columns": dict,
}
_COLUMN_KEYS: dict[str, type] = {
    "statistic": str,
    "families": list,
    "where": dict,
    "percent_of": dict,
}


@dataclass(frozen=True)
class Column:
    title: str
    statistic: str
    families: list[str]
    where: Choice
    # If not empty, a run counts as a percentage of the run that differs by just these settings.
    percent_of: dict[str, Any]


@dataclass(frozen=True)
class PrintedTable:
    title: str
    where: Choice
    # The settings whose values begin each row.
    keys: list[str]
    columns: list[Column]
    # Columns that the paper does not have.
    our_columns: list[Column]
    # The keys' values and then a figure for each column, as printed.
    rows: list[list[str]]


def read_printed(path: Path) -> list[PrintedTable]:
    with errors_in(path):
        content = toml_file.parse(text.decode(text.read_bytes(path)))
        _check(content, {"table": list}, needed=["table"])
        tables = []
        for number, given in enumerate(content["table"], 1):
            try:
                tables.append(_table(given))
            except InputError as error:
                raise InputError(f"[[table]] number {number}: {error}") from None
        return tables


def _table(given: Any) -> PrintedTable:
    _check(given, _TABLE_KEYS, needed=["title", "keys", "figures", "columns"])
    keys = list(map(str, given["keys"]))
    columns = [_column(*item) for item in given["columns"].items()]
    our_columns = [_column(*item) for item in given.get("our_columns", {}).items()]
    rows = [line.split() for line in given["figures"].splitlines() if line.strip()]
    width = len(keys) + len(columns)
    for row in rows:
        if len(row) != width:
            raise InputError(f"the row {shown(' '.join(row))} has {len(row)} entries, not {width}")
    return PrintedTable(given["title"], _choice(given), keys, columns, our_columns, rows)


def _column(title: str, given: Any) -> Column:
    if isinstance(given, str):
        given = {"statistic": given}
    _check(given, _COLUMN_KEYS, needed=["statistic"])
    statistic = given["statistic"]
    if statistic not in measures.NAMES:
        hint = suggestion(statistic, measures.NAMES)
        raise InputError(f"unknown statistic {statistic!r}; {hint}")
    families = given.get("families", [])
    if bool(families) != (statistic in measures.CUTS):
        raise InputError(f"column {title!r}: counts of cuts need families, and no others take any")
    for family in families:
        if family not in FAMILIES:
            raise InputError(f"unknown family {shown(family)}; {suggestion(family, FAMILIES)}")
    return Column(title, statistic, families, _choice(given), given.get("percent_of", {}))


def _choice(given: dict[str, Any]) -> Choice:
    return {
        setting: list(map(str, values if isinstance(values, list) else [values]))
        for setting, values in given.get("where", {}).items()
    }


def _check(given: Any, types: dict[str, type], needed: list[str]) -> None:
    if not isinstance(given, dict):
        raise InputError(f"expected a table of keys, not {shown(given)}")
    for key, value in given.items():
        if key not in types:
            raise InputError(f"unknown key {key!r}; {suggestion(key, types)}")
        if not isinstance(value, types[key]):
            raise InputError(f"{key} cannot be {shown(value)}")
    for key in needed:
        if key not in given:
            raise InputError(f"the key {key!r} is missing")
