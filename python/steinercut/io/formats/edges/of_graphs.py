"""What the attributes of a graph's edges say of directions and road classes."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...streets.one_way import ALONG, BOTH, CLOSED, Opening
from ..syntax import text
from . import direction_column, openings
from .columns import Columns
from .openings import Ends, Openings


def read(
    columns: Columns,
    records: Sequence[Mapping[str, Any]],
    ends: Ends,
    directed: bool,
    options: dict[str, Any],
) -> Openings:
    """Return which way each edge is open. Takes the options that it uses out of `options`.

    A graph says itself whether it is directed, so a column decides only if an option names it.
    """
    usual = ALONG if directed else BOTH
    if "direction_column" not in options and "direction_values" not in options:
        if not options.get("ignore_direction"):
            _doubt_other_directions(columns, ends, directed)
        everywhere = Openings([BOTH] * len(ends))
        allowed = openings.by_profile(columns, everywhere, options, by_default=False)
        return replace(
            allowed, by_row=[usual if any(o or BOTH) else CLOSED for o in allowed.by_row]
        )
    stated = openings.stated(columns, options)
    allowed = openings.by_profile(columns, stated, options, by_default=False)
    by_row = [opening or usual for opening in allowed.by_row]
    if directed and openings.lists_both_ways(ends, by_row):
        by_row = [ALONG if opening == BOTH else opening for opening in by_row]
    elif not directed:
        by_row = list(map(_as_listed, by_row, records, ends))
    return replace(allowed, by_row=list(by_row))


def _as_listed(
    opening: Opening, record: Mapping[str, Any], ends: tuple[Hashable, Hashable]
) -> Opening:
    """In OSMnx's undirected graphs the ends are in any order, and the way starts at `from`."""
    start = record.get("from", ends[0])
    is_turned = ends[0] not in (start, text.label(str(start)))
    return Opening(opening.against, opening.along) if is_turned else opening


def _doubt_other_directions(columns: Columns, ends: Ends, directed: bool) -> None:
    stated = direction_column.read(columns, {}, is_needed=False)
    arcs = set(ends)

    def agrees(opening: Opening | None, u: Hashable, v: Hashable) -> bool:
        if opening == BOTH:
            return not directed or (v, u) in arcs
        return opening is None or (directed and opening == ALONG)

    if not all(agrees(opening, *pair) for opening, pair in zip(stated, ends, strict=True)):
        title = direction_column.candidates(columns)[0]
        seems = "gives other directions than the graph has"
        columns.leave_aside(title, seems, "name it with --direction-column")
