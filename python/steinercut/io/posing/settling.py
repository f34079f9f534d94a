"""Turning the wishes in a document into nodes."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import fields
from functools import partial
from typing import Any

import numpy as np

from ...base.errors import InputError, shown
from ...problems.source import Stop
from ..document import Document
from ..document.edge_rules import TURN_RULES, streets_in
from ..streets.through_traffic import needless_edges, pockets_of
from .locating import Locator
from .places import Places, Wish
from .rules.tasks import Tasks, has_rules
from .sharing import add_stand_ins
from .skipping import skip_rows
from .terrain import CUSTOMER_KEYS, Terrain, stops_under

_LISTS = (*CUSTOMER_KEYS, "depots", "sites", "opening_costs")
_KEYS_WITH_NODES = (*_LISTS, "depot", "end", "tours", "required_any")


class OffNetwork(Exception):
    """A stop is a node that the default profile left out. The argument is its label."""


def settle(document: Document, places: Places, snap: str, skipping: bool) -> None:
    data = document.data
    source = document.source
    terrain = Terrain(document)
    # A later option may have replaced an earlier one's wishes.
    in_use = {stop for stop in _all_stops(data) if isinstance(stop, Wish)}
    wishes = [wish for wish in places.wishes if wish in in_use]
    _follow_names(wishes, source.stops, places)
    skipped = _off_network(document, places, wishes, skipping)
    if document.profile and not data["edges"]:
        raise InputError(f"no street is open to the profile {document.profile}; see --profile")
    if any(wish.point for wish in wishes):
        skipped += Locator(document, terrain, snap).locate(wishes, skipping)
    if skipping and not terrain.network:
        skipped = skip_rows(document, terrain)
    if document.local_edges:
        _close_to_through_traffic(document, terrain, set(skipped))
    if has_rules(data) or (skipping and terrain.network):
        skipped = _settle_tasks(document, terrain, skipped, skipping)
    add_stand_ins(document, places.nodes)
    for key in set(_KEYS_WITH_NODES) & set(data):
        data[key] = _with_nodes(data[key])
    _doubt_repeated_depots(document)
    # A wish that is no more than a label says nothing that the instance does not.
    telling = [wish for wish in wishes if wish.point or wish.name or wish.columns]
    left_out = set(skipped)
    source.stops = [_plain(stop) for stop in (*source.stops, *telling) if stop not in left_out]
    source.skipped = list(map(_plain, skipped))


def _doubt_repeated_depots(document: Document) -> None:
    for key in ("depots", "sites"):
        labels = (node for node in stops_under(key, document.data) if isinstance(node, Hashable))
        for node, count in Counter(labels).items():
            if count > 1:
                document.doubts.append(
                    f"{count} of the {key} are at node {shown(node)}, and count as one, which has "
                    "at most one route"
                )


def _close_to_through_traffic(document: Document, terrain: Terrain, skipped: set[Stop]) -> None:
    assert terrain.network
    data = document.data
    wanted = (stop for stop in _all_stops(data) if not (isinstance(stop, Stop) and stop in skipped))
    stops = np.append(terrain.numbers(wanted), terrain.ends_of_streets())
    find_pockets = partial(pockets_of, terrain.network, document.local_edges, terrain.forbidden)
    pockets = terrain.by_own_turns("pockets", find_pockets)
    needless = needless_edges(terrain.network, document.local_edges, pockets, stops)
    # The nodes stay, even those that lose all their edges.
    data["nodes"] = terrain.nodes
    document.drop_edges(needless.difference(*streets_in(data)))


def _settle_tasks(
    document: Document, terrain: Terrain, lost: list[Stop], skipping: bool
) -> list[Stop]:
    """Returns what is skipped."""
    data = document.data
    # A file's own turns need its own depot, and an end without a depot is an error.
    posed_turns = any(document.is_replaced(key) and data[key] for key in TURN_RULES)
    needs_depot = posed_turns and data.get("depot") is None and data.get("end") is None
    has_new_streets = document.is_replaced("required_edges") or (needs_depot and streets_in(data))
    is_blocked = document.restrictions and not _lie_together(document, terrain)
    may_be_cut_off = has_new_streets or is_blocked
    if not (needs_depot or skipping or may_be_cut_off):
        return lost
    edges_changed = document.local_edges or any(
        spot.edge is not None for spot in terrain.spots.values()
    )
    tasks = Tasks(document, Terrain(document) if edges_changed else terrain, lost)
    if needs_depot:
        tasks.choose_depot(skipping)
    if skipping:
        return tasks.skip_cut_off()
    if may_be_cut_off:
        tasks.doubt_cut_off()
    return lost


def _lie_together(document: Document, terrain: Terrain) -> bool:
    """Whether all stops can be reached from each other, which is quick to tell."""
    nodes = terrain.numbers(_all_stops(document.data))
    return len(np.unique(terrain.reach.part[nodes])) == 1


def _all_stops(data: dict[str, Any]) -> Iterator[Any]:
    yield from (data.get("depot"), data.get("end"))
    for key in _LISTS:
        yield from stops_under(key, data)
    for several in (*stops_under("tours", data), *stops_under("required_any", data)):
        yield from several if isinstance(several, list) else ()


def _with_nodes(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_with_nodes, value))
    return value.node if isinstance(value, Wish) else value


def _plain(stop: Stop) -> Stop:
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
