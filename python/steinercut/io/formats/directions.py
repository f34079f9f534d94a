"""What each row of a table of streets costs along its direction and against it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..._errors import InputError, shown
from ...problems.fields import is_closed
from .syntax.table import Table

ONE_WAY = ("oneway", "is_oneway")
REVERSE_COSTS = ("reverse_cost", "rcost", "cost_reverse")
_ALONG, _AGAINST, _BOTH, _NEITHER = (True, False), (False, True), (True, True), (False, False)
_MEANINGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "1.0", "ft"), _ALONG),
    **dict.fromkeys(("-1", "-1.0", "reverse", "reversed", "tf"), _AGAINST),
    **dict.fromkeys(("", "no", "n", "false", "0", "0.0", "b", "both", "alternating"), _BOTH),
    **dict.fromkeys(("none", "null", "nan", "na", "unknown"), _BOTH),
    "reversible": _NEITHER,
}

# A cost and perhaps a time; None where that direction is closed.
Amounts = Sequence[Any] | None


@dataclass(frozen=True)
class Directions:
    along: list[Amounts]
    against: list[Amounts]

    @property
    def are_alike(self) -> bool:
        return self.along == self.against


def are_given(table: Table) -> bool:
    return table.find(ONE_WAY + REVERSE_COSTS) is not None


def of_rows(table: Table, columns: list[list[Any]], titles: list[str]) -> Directions:
    """`columns` hold the cost and perhaps the time of each row, and `titles` are their names."""
    along = list(zip(*columns, strict=True))
    against, (reverse, cost) = along, (table.find(REVERSE_COSTS), table.find(["cost"]))
    if reverse is None:
        allowed = _one_way_column(table)
    else:
        # pgRouting's costs say which directions are open, whatever is taken for the weight.
        backwards = table.costs(reverse, "reverse cost")
        forwards = columns[0] if cost is None else table.costs(cost, "cost")
        allowed = [(a >= 0, b >= 0) for a, b in zip(forwards, backwards, strict=True)]
        reversed_columns = [
            backwards if own == forwards else _reversed(table, title, own)
            for own, title in zip(columns, titles, strict=True)
        ]
        against = list(zip(*reversed_columns, strict=True))
    return Directions(
        [_if_open(amounts, ways[0]) for amounts, ways in zip(along, allowed, strict=True)],
        [_if_open(amounts, ways[1]) for amounts, ways in zip(against, allowed, strict=True)],
    )


def _if_open(amounts: Sequence[Any], allowed: bool) -> Amounts:
    return amounts if allowed and not any(a is None or is_closed(a) for a in amounts) else None


def _reversed(table: Table, title: str, own: list[Any]) -> list[Any]:
    column = table.find([f"reverse_{title}"])
    return own if column is None else table.costs(column, f"reverse {title}")


def _one_way_column(table: Table) -> list[tuple[bool, bool]]:
    if (column := table.find(ONE_WAY)) is None:
        return [_BOTH] * len(table.rows)
    cells = table.texts(column)
    meanings = _MEANINGS | _letters(set(cells), table.header_line)
    for cell, (line, _) in zip(cells, table.rows, strict=True):
        if cell.lower() not in meanings:
            cause = f"the oneway value {shown(cell)} is not yes, no or -1"
            raise InputError(f"{cause}; --ignore-direction leaves the column aside", line=line)
    return [meanings[cell.lower()] for cell in cells]


def _letters(cells: set[str], line: int) -> dict[str, tuple[bool, bool]]:
    """Geofabrik writes F, T and B; PostgreSQL t and f; and ArcGIS FT, TF and, for closed, N."""
    if "B" in cells:
        return {"f": _ALONG, "t": _AGAINST}
    if cells & {"F", "T"}:
        cause = "in the oneway column, F and T may be false and true, or forwards and backwards"
        raise InputError(f"{cause}; write yes, no and -1", line=line)
    return {"n": _NEITHER} if cells & {"FT", "TF"} else {"t": _ALONG, "f": _BOTH}
