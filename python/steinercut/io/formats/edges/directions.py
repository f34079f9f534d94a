"""What each row of a table of streets costs along its direction and against it."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ....problems.fields import is_closed
from ...document.access import Access
from ...streets.one_way import ALONG, BOTH
from ..syntax.table import Table
from . import openings, reverse_costs
from .columns import Columns
from .openings import Ends
from .reverse_costs import Column

# Transport models name a link's ends like this, and their links run one way.
LINK_TAILS = ("init_node", "from_node_id")
LINK_HEADS = ("term_node", "to_node_id")
# With this share of the rows listed in both directions, each row is probably one direction.
_MOSTLY = 0.5

# A cost and perhaps a time; None where that direction is closed.
Amounts = Sequence[Any] | None


@dataclass(frozen=True)
class Directions:
    along: list[Amounts]
    against: list[Amounts]
    directed: bool
    # The access of the rows that are closed to through traffic.
    access: dict[int, Access] = field(default_factory=dict)

    def with_costs(self, costs: list[Any]) -> "Directions":
        along, against = (
            [amounts and (cost, *amounts[1:]) for amounts, cost in zip(side, costs, strict=True)]
            for side in (self.along, self.against)
        )
        return replace(self, along=along, against=against)

    def edges(self, row: int, u: Hashable, v: Hashable) -> list[list[Any]]:
        along = self.along[row]
        against = self.against[row]
        if not self.directed:
            return [[u, v, *either]] if (either := along or against) else []
        return [
            [*ends, *amounts] for ends, amounts in (((u, v), along), ((v, u), against)) if amounts
        ]


def of_rows(
    table: Table, others: Columns, ends: Ends, amounts: list[Column], options: dict[str, Any]
) -> Directions:
    """`amounts` are the cost and perhaps the time. Takes the options that it uses."""
    either_way = options.get("ignore_direction", False)
    forced = options.get("directed", False)
    reverse = reverse_costs.read(table, others, amounts)
    stated = openings.stated(others, options, is_needed=reverse is None)
    is_silent = reverse is None and not any(stated.by_row)
    are_links = reverse is None and table.find(LINK_TAILS) is not None
    are_arcs = is_silent and (forced or are_links)
    if is_silent and not (are_arcs or either_way):
        are_arcs = _lists_each_direction(others, ends, amounts[0].values)
    if are_arcs or are_links:
        stated = replace(stated, by_row=[opening or ALONG for opening in stated.by_row])
    allowed = openings.by_profile(others, stated, options, by_default=not ends)
    by_row = [opening or BOTH for opening in allowed.by_row]
    if are_arcs:
        by_row = [opening.and_also(ALONG) for opening in by_row]
    if reverse:
        by_row = [own.and_also(more) for own, more in zip(by_row, reverse.openings, strict=True)]
    along = _where_open(amounts, [opening.along for opening in by_row])
    against = _where_open(reverse.columns if reverse else amounts, [o.against for o in by_row])
    directed = not either_way and (forced or along != against)
    if directed and not reverse and ends and openings.lists_both_ways(ends, by_row):
        against = [None if there else back for there, back in zip(along, against, strict=True)]
    return Directions(along, against, directed, allowed.access)


def _where_open(columns: list[Column], is_open: list[bool]) -> list[Amounts]:
    for column in columns:
        usable = (value is not None and not is_closed(value) for value in column.values)
        is_open = list(map(min, is_open, usable))
    rows = zip(*(column.values for column in columns), strict=True)
    return [amounts if wanted else None for amounts, wanted in zip(rows, is_open, strict=True)]


def _lists_each_direction(columns: Columns, ends: Ends, costs: list[Any]) -> bool:
    """Whether a table that says nothing of directions has a row for each, and the two ways differ.

    If it only may, that is a doubt.
    """
    cheapest: dict[tuple[Hashable, Hashable], float] = {}
    for pair, cost in zip(ends, costs, strict=False):
        if pair[0] != pair[1]:
            cheapest[pair] = min(math.inf if cost is None else cost, cheapest.get(pair, math.inf))
    paired = [(u, v) for u, v in cheapest if (v, u) in cheapest]
    if len(paired) <= max(2, _MOSTLY * len(cheapest)):
        return False
    if len(paired) < len(cheapest):
        columns.doubts.append(
            f"most streets have a row for each direction, so the {len(cheapest) - len(paired)} "
            "others may be one-way, but all are taken as two-way; give --directed or "
            "--ignore-direction"
        )
        return False
    differ = any(not math.isclose(cheapest[u, v], cheapest[v, u]) for u, v in paired)
    if differ:
        columns.doubts.append(
            "each pair of nodes has a row for each direction, and their costs differ, so each row "
            "is taken as one-way; give --directed or --ignore-direction"
        )
    return differ
