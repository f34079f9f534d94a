"""Which way each street is open, by its columns. Tables, layers, frames and graphs all ask here."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from ....base.errors import InputError, shown
from ...document.access import Access
from ...streets.one_way import BOTH, Opening
from ...streets.unread import unread_keys
from ...streets.vehicles import PROFILE_OPTIONS, chosen_profile
from . import classes, direction_column
from .columns import Columns

Ends = list[tuple[Hashable, Hashable]]
_DIRECTION_OPTIONS = ("direction_column", "direction_values")
_CLASS_OPTIONS = ("class_column", "class_values")


@dataclass(frozen=True)
class Openings:
    # None where the columns say nothing.
    by_row: list[Opening | None]
    # The access of the rows that are closed to through traffic.
    access: dict[int, Access] = field(default_factory=dict)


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
    is_asked_for = bool(given) or not PROFILE_OPTIONS.isdisjoint(options)
    if not (by_default or is_asked_for):
        if classes.suit_cars(columns, found):
            columns.traveller = "drive"
        return openings
    profile = chosen_profile(options)
    columns.traveller = profile.name
    columns.unread_keys = unread_keys(columns.titles + columns.packed_keys, profile)
    access = classes.access_of(columns, found, openings.by_row, profile)
    closed = sum(not any(both) for both in access)
    if closed == len(access):
        raise InputError(f"no street is open to the profile {profile.name}; see --profile")
    if closed and not (is_asked_for or found.is_from_osm):
        columns.doubts.append(
            f"the column {shown(found.title)} is taken for road classes, and closes {closed} "
            "streets to cars; choose a --profile, or keep them with --ignore-columns"
        )
    limited = {row: max(both) for row, both in enumerate(access) if Access.OPEN not in both}
    return Openings([Opening(bool(along), bool(against)) for along, against in access], limited)


def lists_both_ways(ends: Ends, openings: list[Opening]) -> bool:
    """OSMnx has a row for each direction of a two-way street, and their times may differ."""
    two_way = {pair for pair, opening in zip(ends, openings, strict=True) if opening == BOTH}
    return all((v, u) in two_way for u, v in two_way)
