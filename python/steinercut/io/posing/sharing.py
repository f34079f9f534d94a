"""Several stops at one node, in a problem that has one prize or window a node."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from itertools import pairwise

import numpy as np

from ...problems.fields import Fields
from ...problems.nodes import Nodes
from ..document import Document
from .places import Wish
from .terrain import RECORD_KEYS, Terrain, stops_under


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
    if origins and (data.get("turns") or data.get("u_turn_cost")):
        _link_under_turns(document, origins)
    else:
        for label, node in origins.items():
            _add_link(document, node, label)
            if data.get("directed"):
                _add_link(document, label, node)
    if origins:
        _place(document, origins)


def _add_link(document: Document, tail: Hashable, head: Hashable) -> int:
    nothing = [0, 0] if document.data["problem"] == "time-windows" else [0]
    return document.add_edge([tail, head, *nothing])


def _link_under_turns(document: Document, origins: dict[Hashable, Hashable]) -> None:
    """A detour to a stand-in must neither cost a U-turn nor get round a forbidden turn.

    So each way into the node has links of its own, after which the same turns apply as after it.
    """
    data = document.data
    network = Terrain(document).needed_network()
    turns = {(before, after): cost for before, after, cost in data.get("turns") or ()}
    labels_at = defaultdict(list)
    for label, node in origins.items():
        labels_at[node].append(label)
    for node, labels in labels_at.items():
        (junction,) = network.nodes.numbers([node])
        leaving = np.flatnonzero(network.tails == junction).tolist()
        ways_in: dict[tuple[float | None, ...], list[int]] = defaultdict(list)
        # A route that starts here may leave by any edge.
        ways_in[(0,) * len(leaving)] = []
        for edge in np.flatnonzero(network.heads == junction).tolist():
            is_back = (network.heads[leaving] == network.tails[edge]) & (
                network.tails[edge] != junction
            )
            usual = [data.get("u_turn_cost") or 0 if back else 0 for back in is_back]
            costs = (
                turns.get((edge, after), cost) for after, cost in zip(leaving, usual, strict=True)
            )
            ways_in[tuple(costs)].append(edge)
        _add_links(document, turns, node, labels, leaving, ways_in)
    document.replace("turns", [[*pair, cost] for pair, cost in turns.items()])


def _add_links(
    document: Document,
    turns: dict[tuple[int, int], float | None],
    node: Hashable,
    labels: list[Hashable],
    leaving: list[int],
    ways_in: Mapping[tuple[float | None, ...], list[int]],
) -> None:
    """`ways_in` has the edges into the node, by the costs of the turns into the `leaving` ones.

    The links of each way form a ring from the node through all its stand-ins.
    """
    course = [node, *labels, node]
    rings = [[_add_link(document, *ends) for ends in pairwise(course)] for _ in ways_in]
    for ring, (costs, edges) in zip(rings, ways_in.items(), strict=True):
        for after, cost in zip(leaving, costs, strict=True):
            turns[ring[-1], after] = cost
        for other in rings:
            cost = 0 if other is ring else None
            turns.update({(edge, other[0]): cost for edge in edges})
            turns.update(dict.fromkeys(zip(ring, [*other[1:], other[0]], strict=True), cost))


def _place(document: Document, origins: dict[Hashable, Hashable]) -> None:
    data = document.data
    source = document.source
    source.stand_ins |= origins
    source.places |= {new: source.places[v] for new, v in origins.items() if v in source.places}
    if data.get("coordinates"):
        shared = Nodes(origins.values())
        rows = zip(*Fields(data, data).columns("coordinates", "node", "x", "y"), strict=True)
        points = {node: point for node, *point in rows if node in shared}
        added = [[new, *points[v]] for new, v in origins.items() if v in points]
        data["coordinates"] = [*data["coordinates"], *added]
