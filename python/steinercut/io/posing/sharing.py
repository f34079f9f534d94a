"""Several stops at one node, in a problem that has one prize or window a node."""

from collections import Counter
from collections.abc import Hashable

from ...problems.fields import Fields
from ...problems.nodes import Nodes
from ..document import Document
from .places import Wish
from .terrain import RECORD_KEYS, stops_under


def add_stand_ins(document: Document, known: Nodes) -> None:
    """Give each further stop at a node a new node in the same place, on an edge that is free."""
    data = document.data
    listed = (stop for key in RECORD_KEYS for stop in stops_under(key, data))
    count = Counter[Hashable]()
    origins: dict[Hashable, Hashable] = {}
    for wish in dict.fromkeys(stop for stop in listed if isinstance(stop, Wish)):
        if not wish.point and wish.node not in known:
            continue
        node = wish.node
        count[node] += 1
        if count[node] > 1:
            wish.node = f"{node}#{count[node]}"
            while wish.node in known or wish.node in origins:
                wish.node = f"{wish.node}'"
            origins[wish.node] = node
    nothing = [0, 0] if data["problem"] == "time-windows" else [0]
    for label, node in origins.items():
        document.add_edge([node, label, *nothing])
        if data.get("directed"):
            document.add_edge([label, node, *nothing])
    if origins:
        _place(document, origins)


def _place(document: Document, origins: dict[Hashable, Hashable]) -> None:
    data, source = document.data, document.source
    source.stand_ins |= origins
    source.places |= {new: source.places[v] for new, v in origins.items() if v in source.places}
    if data.get("coordinates"):
        shared = Nodes(origins.values())
        rows = zip(*Fields(data, data).columns("coordinates", "node", "x", "y"), strict=True)
        points = {node: point for node, *point in rows if node in shared}
        added = [[new, *points[v]] for new, v in origins.items() if v in points]
        data["coordinates"] = [*data["coordinates"], *added]
