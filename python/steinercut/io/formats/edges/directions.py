"""What each row of a table of streets costs along its direction and against it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ...._errors import InputError, shown
from ....problems.fields import is_closed
from ...streets import profiles
from ...streets.profiles import Access
from ..syntax.table import Table

ONE_WAY = ("oneway", "is_oneway")
REVERSE_COSTS = ("reverse_cost", "rcost", "cost_reverse")
# Transport models name a link's ends like this, and their links run one way.
LINK_TAILS, LINK_HEADS = ("init_node", "from_node_id"), ("term_node", "to_node_id")

# Whether a row is open along its direction, and against it.
Openings = tuple[bool, bool]
_ALONG, _AGAINST, _BOTH, _NEITHER = (True, False), (False, True), (True, True), (False, False)
_MEANINGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "1.0", "ft"), _ALONG),
    **dict.fromkeys(("-1", "-1.0", "reverse", "reversed", "tf"), _AGAINST),
    **dict.fromkeys(("", "no", "n", "false", "0", "0.0", "b", "both", "alternating"), _BOTH),
    **dict.fromkeys(("none", "null", "nan", "na", "unknown"), _BOTH),
    "reversible": _NEITHER,
}

Ends = list[tuple[Hashable, Hashable]]
# A cost and perhaps a time; None where that direction is closed.
Amounts = Sequence[Any] | None


class Column(NamedTuple):
    title: str
    values: list[Any]


@dataclass(frozen=True)
class Directions:
    along: list[Amounts]
    against: list[Amounts]
    directed: bool
    # The rows that are closed to through traffic.
    local: set[int] = field(default_factory=set)

    def edges(self, row: int, u: Hashable, v: Hashable) -> list[list[Any]]:
        along, against = self.along[row], self.against[row]
        if not self.directed:
            return [[u, v, *either]] if (either := along or against) else []
        return [
            [*ends, *amounts] for ends, amounts in (((u, v), along), ((v, u), against)) if amounts
        ]


def of_rows(table: Table, ends: Ends, columns: list[Column], options: dict[str, Any]) -> Directions:
    """`columns` are the cost and perhaps the time. Takes the profile, if it uses one."""
    either_way, forced = options.get("ignore_direction", False), options.get("directed", False)
    backwards, local = columns, set[int]()
    if table.find(REVERSE_COSTS) is not None:
        openings, backwards = _by_reverse_cost(table, columns)
    elif "highway" in table.header and (not ends or "profile" in options):
        openings, local = _by_profile(table, options.pop("profile", "drive"))
    elif table.find(ONE_WAY) is not None and not either_way:
        openings = _by_one_way_column(table)
    else:
        forced |= table.find(LINK_TAILS) is not None
        openings = [_ALONG if forced else _BOTH] * len(table.rows)
    along = _where_open(columns, [opening[0] for opening in openings])
    against = _where_open(backwards, [opening[1] for opening in openings])
    ways = Directions(along, against, not either_way and (forced or along != against), local)
    if ways.directed and backwards is columns and ends and _lists_both_ways(ends, openings):
        return replace(
            ways, against=[None if a else b for a, b in zip(along, against, strict=True)]
        )
    return ways


def _where_open(columns: list[Column], is_open: list[bool]) -> list[Amounts]:
    for column in columns:
        usable = (value is not None and not is_closed(value) for value in column.values)
        is_open = list(map(min, is_open, usable))
    rows = zip(*(column.values for column in columns), strict=True)
    return [amounts if wanted else None for amounts, wanted in zip(rows, is_open, strict=True)]


def _lists_both_ways(ends: Ends, openings: list[Openings]) -> bool:
    """OSMnx has a row for each direction of a two-way street, and their times may differ."""
    two_way = {pair for pair, opening in zip(ends, openings, strict=True) if opening == _BOTH}
    return all((v, u) in two_way for u, v in two_way)


def _by_reverse_cost(table: Table, columns: list[Column]) -> tuple[list[Openings], list[Column]]:
    """pgRouting's costs close a direction by being negative, whatever is taken for the weight."""
    cost = table.find(["cost"])
    forwards = columns[0].values if cost is None else table.costs(cost, "cost")
    backwards = table.costs(table.column(REVERSE_COSTS, "reverse cost"), "reverse cost")

    def reverse_of(column: Column) -> Column:
        if (own := table.find([f"reverse_{column.title}"])) is not None:
            return Column(column.title, table.costs(own, f"reverse {column.title}"))
        return Column(column.title, backwards) if column.values == forwards else column

    pairs = zip(forwards, backwards, strict=True)
    return [((a or 0) >= 0, b >= 0) for a, b in pairs], list(map(reverse_of, columns))


def _by_profile(table: Table, profile: str) -> tuple[list[Openings], set[int]]:
    """Rows that have OpenStreetMap's tags get its rules."""
    tags = ({k: v for k, v in zip(table.header, row, strict=False) if v} for _, row in table.rows)
    access = list(map(profiles.BY_NAME[profile].way_access, tags))
    if not any(map(any, access)):
        raise InputError(f"no street is open to the profile {profile}; see --profile")
    local = {row for row, both in enumerate(access) if Access.OPEN not in both}
    return [(bool(along), bool(against)) for along, against in access], local


def _by_one_way_column(table: Table) -> list[Openings]:
    cells = table.texts(table.column(ONE_WAY, "direction"))
    meanings = _MEANINGS | _letters(set(cells), table.header_line)
    for cell, (line, _) in zip(cells, table.rows, strict=True):
        if cell.lower() not in meanings:
            cause = f"the oneway value {shown(cell)} is not yes, no or -1"
            raise InputError(f"{cause}; --ignore-direction leaves the column aside", line=line)
    return [meanings[cell.lower()] for cell in cells]


def _letters(cells: set[str], line: int) -> dict[str, Openings]:
    """Geofabrik writes F, T and B; PostgreSQL t and f; and ArcGIS FT, TF and, for closed, N."""
    if "B" in cells:
        return {"f": _ALONG, "t": _AGAINST}
    if cells & {"F", "T"}:
        cause = "in the oneway column, F and T may be false and true, or forwards and backwards"
        raise InputError(f"{cause}; write yes, no and -1", line=line)
    return {"n": _NEITHER} if cells & {"FT", "TF"} else {"t": _ALONG, "f": _BOTH}
