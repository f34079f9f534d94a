"""Turning the wishes in a document into nodes, and leaving out the stops that are cut off."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from ..._errors import InputError, shown
from ...problems.fields import Fields
from ...problems.nodes import Nodes
from ...problems.source import Stop
from ..document import Document
from ..streets.through_traffic import usable_edges
from .locating import Locator
from .places import Places, Wish
from .terrain import Terrain

# The keys that list customers, alone or at the head of a record; and all keys that hold nodes.
_RECORDS = ("prizes", "demands", "windows")
_CUSTOMERS = ("required", *_RECORDS)
_WITH_NODES = (*_CUSTOMERS, "depot", "end", "depots", "sites", "opening_costs", "tours")


class OffNetwork(Exception):
    """A stop is a node that the default profile left out. The argument is its label."""


def settle(document: Document, places: Places, snap: str, skipping: bool) -> None:
    data, source = document.data, document.source
    in_use = {
        item for key in _WITH_NODES for item in _leaves(data.get(key)) if isinstance(item, Wish)
    }
    wishes = [wish for wish in places.wishes if wish in in_use]
    _follow_names(wishes, source.stops, places)
    skipped = _off_network(document, places, wishes, skipping)
    if document.profile and not data["edges"]:
        raise InputError(f"no street is open to the profile {document.profile}; see --profile")
    if any(wish.point for wish in wishes):
        skipped += Locator(document, Terrain(document), snap).locate(wishes, skipping)
    if skipping:
        skipped = _skip_cut_off(document, skipped)
    _separate_sharers(document, places)
    for key in _WITH_NODES:
        if key in data:
            data[key] = _with_nodes(data[key])
    gone = {stop.node for stop in skipped}
    own = [stop for stop in source.stops if stop.node not in gone]
    left_out = set(skipped)
    # A wish that is no more than a label says nothing that the instance does not.
    telling = [wish for wish in wishes if wish.point or wish.name or wish.columns]
    source.stops = [*own, *(_plain(wish) for wish in telling if wish not in left_out)]
    source.skipped = list(map(_plain, skipped))
    if document.local_edges:
        _close_to_through_traffic(document)


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, list):
        for item in value:
            yield from _leaves(item) if isinstance(item, list) else [item]
    else:
        yield value


def _with_nodes(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_with_nodes, value))
    return value.node if isinstance(value, Wish) else value


def _plain(stop: Stop) -> Stop:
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
            wish.node, wish.name = stop.node, stop.name
            if isinstance(stop, Wish):
                wish.point, wish.crs, wish.origin = stop.point, stop.crs, stop.origin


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


def _skip_cut_off(document: Document, skipped: list[Stop]) -> list[Stop]:
    """Take out the customers that no route can serve, and return them with those `skipped`."""
    data, terrain, gone = document.data, Terrain(document), set(skipped)
    if terrain.network is None:
        return _skip_rows(document, terrain)
    listed = {
        key: _customers(key, data[key]) for key in _CUSTOMERS if isinstance(data.get(key), list)
    }
    given = [item for items in listed.values() for item in items if not _is_among(item, gone)]
    nodes = np.array(terrain.numbers(given), dtype=int)
    served = terrain.reach.served(terrain.bases(), nodes)
    cut_off = set(nodes[~served].tolist())
    if (len(nodes) or gone) and not served.any():
        cause = "no stop can be reached, with a way back, from where the route starts"
        raise InputError(f"{cause}; if it is the depot that is cut off, give it by position")
    found: dict[Any, Stop] = dict(zip(skipped, skipped, strict=True))
    for key, items in listed.items():
        kept = []
        for at, item in enumerate(items):
            if _is_among(item, gone) or terrain.number(item) in cut_off:
                found.setdefault(item, item if isinstance(item, Wish) else Stop(item))
            else:
                kept.append(at)
        document.keep(key, kept)
    return list(found.values())


def _skip_rows(document: Document, terrain: Terrain) -> list[Stop]:
    """A matrix loses the rows and columns of the nodes that gaps cut off."""
    data, labels, bases = document.data, terrain.nodes.labels, terrain.bases()
    served = terrain.reach.served(bases, np.arange(len(labels)))
    served[[node for node in (bases.start, bases.finish) if node is not None]] = True
    if served.all():
        return []
    kept = np.flatnonzero(served).tolist()
    gone = set(terrain.nodes.named(np.flatnonzero(~served)))
    document.keep("costs", kept)
    data["costs"] = [[row[column] for column in kept] for row in data["costs"]]
    document.replace("nodes", terrain.nodes.named(kept))
    if data.get("coordinates"):
        document.replace("coordinates", [row for row in data["coordinates"] if row[0] not in gone])
    own = {stop.node: stop for stop in document.source.stops}
    return [own.get(label, Stop(label)) for label in labels if label in gone]


def _customers(key: str, items: list[Any]) -> list[Any]:
    if key == "required":
        return items
    return [item[0] if isinstance(item, list | tuple) and item else None for item in items]


def _is_among(item: Any, stops: set[Stop]) -> bool:
    return isinstance(item, Stop) and item in stops


def _separate_sharers(document: Document, places: Places) -> None:
    """A problem has one prize or window a node, so a further stop there gets a stand-in.

    That is a new node at the same place, on an edge that costs nothing.
    """
    data = document.data
    lists = [_customers(key, data[key]) for key in _RECORDS if isinstance(data.get(key), list)]
    wishes = dict.fromkeys(item for items in lists for item in items if isinstance(item, Wish))
    count, origins = Counter[Hashable](), {}
    for wish in wishes:
        if not wish.point and wish.node not in places.nodes:
            continue
        count[node := wish.node] += 1
        if count[node] > 1:
            wish.node = f"{node}#{count[node]}"
            while wish.node in places.nodes:
                wish.node = f"{wish.node}'"
            origins[wish.node] = node
    for label, node in origins.items():
        nothing = [0, 0] if data["problem"] == "time-windows" else [0]
        document.add_edge([node, label, *nothing])
        if data.get("directed"):
            document.add_edge([label, node, *nothing])
    if origins:
        _place_stand_ins(document, origins)


def _place_stand_ins(document: Document, origins: dict[Hashable, Hashable]) -> None:
    data, source = document.data, document.source
    source.stand_ins |= origins
    source.places |= {new: source.places[v] for new, v in origins.items() if v in source.places}
    if data.get("coordinates"):
        shared = Nodes(origins.values())
        rows = (
            row for row in Fields(data, data).items("coordinates") if isinstance(row, list | tuple)
        )
        points = {row[0]: row[1:] for row in rows if row and row[0] in shared}
        added = [[new, *points[v]] for new, v in origins.items() if v in points]
        data["coordinates"] = [*data["coordinates"], *added]


def _close_to_through_traffic(document: Document) -> None:
    data, terrain = document.data, Terrain(document)
    given = [data.get("depot"), data.get("end")]
    for key in ("required", "depots", "sites", *_RECORDS):
        if isinstance(data.get(key), list):
            given += _customers(key, data[key]) if key in _RECORDS else data[key]
    given += _leaves(data.get("tours"))
    assert terrain.network
    stops = np.array(terrain.numbers(given), dtype=int)
    # The nodes stay, even those that lose all their edges.
    data["nodes"] = terrain.nodes
    document.keep_edges(usable_edges(terrain.network, document.local_edges, stops))
