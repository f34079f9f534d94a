"""Which way each street is open, by its columns. Tables, layers, frames and graphs all ask here."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from ....base.errors import InputError, shown
from ...streets.one_way import BOTH, Opening
from ...streets.profiles import Access
from . import classes, direction_column
from .columns import Columns

Ends = list[tuple[Hashable, Hashable]]
_DIRECTION_OPTIONS = ("direction_column", "direction_values")
_CLASS_OPTIONS = ("class_column", "class_values")


@dataclass(frozen=True)
class Openings:
    # None where the columns say nothing.
    by_row: list[Opening | None]
    # The rows that are closed to through traffic.
    local: set[int] = field(default_factory=set)


def stated(columns: Columns, options: dict[str, Any], is_needed: bool = True) -> Openings:
    """Read the column of directions. Takes the options that it uses out of `options`."""
    if options.get("ignore_direction"):
        return Openings([None] * len(columns.lines))
    openings = direction_column.read(columns, options, is_needed)
    for name in _DIRECTION_OPTIONS:
        options.pop(name, None)
    return Openings(openings)


def by_profile(
    columns: Columns, openings: Openings, options: dict[str, Any], by_default: bool
) -> Openings:
    """Apply a profile to the road classes, if one is asked for or `by_default`.

    Takes the options that it uses out of `options`.
    """
    found = classes.find(columns, options)
    given = [name for name in _CLASS_OPTIONS if options.pop(name, None)]
    if found is None:
        return openings
    if not (by_default or given or "profile" in options):
        classes.doubt_if_closed_to_cars(columns, found)
        return openings
    is_asked_for = bool(given) or "profile" in options
    profile = options.pop("profile", "drive")
    access = classes.access_of(columns, found, openings.by_row, profile)
    closed = sum(not any(both) for both in access)
    if closed == len(access):
        raise InputError(f"no street is open to the profile {profile}; see --profile")
    if closed and not (is_asked_for or found.is_from_osm):
        columns.doubts.append(
            f"the column {shown(found.title)} is taken for road classes, and closes {closed} "
            "streets to cars; choose a --profile, or keep them with --ignore-columns"
        )
    local = {row for row, both in enumerate(access) if Access.OPEN not in both}
    return Openings([Opening(bool(along), bool(against)) for along, against in access], local)


def lists_both_ways(ends: Ends, openings: list[Opening]) -> bool:
    """OSMnx has a row for each direction of a two-way street, and their times may differ."""
    two_way = {pair for pair, opening in zip(ends, openings, strict=True) if opening == BOTH}
    return all((v, u) in two_way for u, v in two_way)
