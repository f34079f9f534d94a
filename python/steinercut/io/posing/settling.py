"""Turning the wishes in a document into nodes."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import fields
from typing import Any

from ...base.errors import InputError, shown
from ...problems.source import Stop
from ..document import Document
from .driving import Driving
from .locating import Locator
from .places import Places, Wish
from .sharing import add_stand_ins
from .skipping import skip_rows
from .terrain import LISTS, Terrain, all_stops, stops_under

_KEYS_WITH_NODES = (*LISTS, "depot", "end", "tours", "required_any")


class OffNetwork(Exception):
    """A stop is a node that the default profile left out. The argument is its label."""


def settle(document: Document, places: Places, snap: str, skipping: bool, both_kerbs: bool) -> None:
    data = document.data
    source = document.source
    terrain = Terrain(document)
    # A later option may have replaced an earlier one's wishes.
    in_use = {stop for stop in all_stops(data) if isinstance(stop, Wish)}
    wishes = [wish for wish in places.wishes if wish in in_use]
    _follow_names(wishes, source.stops, places)
    skipped = _off_network(document, places, wishes, skipping)
    if document.profile and not data["edges"]:
        raise InputError(f"no street is open to the profile {document.profile}; see --profile")
    if any(wish.point for wish in wishes):
        skipped += Locator(document, terrain, snap).locate(wishes, skipping)
    if skipping and not terrain.network:
        skipped = skip_rows(document, terrain)
    ways_in: dict[Wish, set[int]] = {}
    if "edges" in data:
        rules = Driving(document, terrain, skipped)
        ways_in = rules.settle(skipping, both_kerbs)
        skipped = rules.skipped
    add_stand_ins(document, places.nodes, ways_in)
    for key in set(_KEYS_WITH_NODES) & set(data):
        data[key] = _with_nodes(data[key])
    if data["problem"] != "fleet":
        _doubt_repeated_depots(document)
    # A wish that is no more than a label says nothing that the instance does not.
    telling = [wish for wish in wishes if wish.point or wish.name or wish.columns]
    left_out = set(skipped)
    source.stops = [plain(stop) for stop in (*source.stops, *telling) if stop not in left_out]
    source.skipped = list(map(plain, skipped))


def _doubt_repeated_depots(document: Document) -> None:
    for key in ("depots", "sites"):
        labels = (node for node in stops_under(key, document.data) if isinstance(node, Hashable))
        for node, count in Counter(labels).items():
            if count > 1:
                document.doubts.append(
                    f"{count} of the {key} are at node {shown(node)}, and count as one, which has "
                    "at most one route"
                )


def _with_nodes(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_with_nodes, value))
    return value.node if isinstance(value, Wish) else value


def plain(stop: Stop) -> Stop:
    if not isinstance(stop, Wish):
        return stop
    return Stop(*(getattr(stop, field.name) for field in fields(Stop)))


def _follow_names(wishes: list[Wish], own: list[Stop], places: Places) -> None:
    """A depot or end may be given as the name of a stop."""
    for wish in wishes:
        if wish.is_customer or wish.point or places.knows(wish.node):
            continue
        word = str(wish.node)
        matches = [stop for stop in [*own, *wishes] if stop.is_customer and stop.name == word]
        if len(matches) > 1:
            raise InputError(f"{len(matches)} stops are called {shown(word)}; give its position")
        for stop in matches:
            wish.node = stop.node
            wish.name = stop.name
            if isinstance(stop, Wish):
                wish.point = stop.point
                wish.crs = stop.crs
                wish.origin = stop.origin


def _off_network(
    document: Document, places: Places, wishes: list[Wish], skipping: bool
) -> list[Stop]:
    """Return the customers to skip because they lie on streets that the profile does not use."""
    off: list[Stop] = []
    for wish in wishes:
        if wish.point or wish.node in places.nodes or wish.node not in document.off_network:
            continue
        if document.widen:
            raise OffNetwork(wish.node)
        if not (skipping and wish.is_customer):
            cause = f"node {wish.node} is on no street that the profile {document.profile} may use"
            raise wish.origin.error(f"{cause}; give its position instead, or another --profile")
        off.append(wish)
    return off
