"""Leaving out the customers that no route can serve."""

from typing import Any

import numpy as np

from ...base.errors import InputError
from ...problems.fields import Fields
from ...problems.source import Stop
from ..document import Document
from .terrain import CUSTOMER_KEYS, Terrain, stops_under


def skip_cut_off(document: Document, terrain: Terrain, lost: list[Stop]) -> list[Stop]:
    """Take out the customers that are cut off or already `lost`, and return them all."""
    if terrain.network is None:
        return _skip_rows(document, terrain)
    skipped: dict[Any, Stop] = {stop: stop for stop in lost}

    def is_lost(item: Any) -> bool:
        return isinstance(item, Stop) and item in skipped

    listed = {key: stops_under(key, document.data) for key in CUSTOMER_KEYS}
    nodes = terrain.numbers(
        item for items in listed.values() for item in items if not is_lost(item)
    )
    served = terrain.reach.served(terrain.bases(), nodes)
    if (len(nodes) or lost) and not served.any():
        cause = "no stop can be reached, with a way back, from where the route starts"
        raise InputError(f"{cause}; if it is the depot that is cut off, give it by position")
    cut_off = set(nodes[~served].tolist())
    for key, items in listed.items():
        kept = []
        for at, item in enumerate(items):
            if is_lost(item) or not cut_off.isdisjoint(terrain.ends(item)):
                skipped.setdefault(item, item if isinstance(item, Stop) else Stop(item))
            else:
                kept.append(at)
        if len(kept) < len(items):
            document.keep(key, kept)
    return list(skipped.values())


def _skip_rows(document: Document, terrain: Terrain) -> list[Stop]:
    """A matrix loses the rows and columns of the nodes that gaps cut off."""
    data = document.data
    source = document.source
    nodes = terrain.nodes
    bases = terrain.bases()
    served = terrain.reach.served(bases, np.arange(len(nodes)))
    served[[node for node in (bases.start, bases.finish) if node is not None]] = True
    if served.all():
        return []
    kept = np.flatnonzero(served).tolist()
    gone = nodes.named(np.flatnonzero(~served))
    document.keep("costs", kept)
    data["costs"] = [[row[column] for column in kept] for row in data["costs"]]
    document.replace("nodes", nodes.named(kept))
    if data.get("coordinates"):
        rows = zip(*Fields(data, data).columns("coordinates", "node", "x", "y"), strict=True)
        document.replace("coordinates", [row for row in rows if row[0] not in gone])
    own = {stop.node: stop for stop in source.stops}
    return [own.get(label, Stop(label)) for label in gone]
