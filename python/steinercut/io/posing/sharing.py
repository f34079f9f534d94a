"""Stops that get a node of their own: those that share one, and those with a kerb side."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from itertools import pairwise, product

import numpy as np

from ...problems.fields import Fields
from ...problems.nodes import Nodes
from ..document import Document
from ..document.edge_rules import Turns, turns_in
from .places import Wish
from .terrain import RECORD_KEYS, Terrain, has_times, stops_under

# What the turns into the edges that leave a node cost, and the stand-ins that may be served there.
_Arrival = tuple[tuple[float | None, ...], tuple[Hashable, ...]]


def add_stand_ins(document: Document, known: Nodes, ways_in: Mapping[Wish, set[int]]) -> None:
    """Give such stops new nodes in the same place, on edges that are free.

    A node has only one prize or window. The stops of `ways_in` are served only after those edges.
    """
    data = document.data
    listed = (stop for key in RECORD_KEYS for stop in stops_under(key, data))
    taken: set[Hashable] = set()
    count = Counter[Hashable]()
    origins: dict[Hashable, Hashable] = {}
    for wish in dict.fromkeys([*(stop for stop in listed if isinstance(stop, Wish)), *ways_in]):
        node = wish.node
        if not wish.point and node not in known:
            continue
        if node not in taken and wish not in ways_in:
            taken.add(node)
            continue
        count[node] += 1
        wish.node = f"{node}#{count[node] + 1}"
        while wish.node in known or wish.node in origins:
            wish.node = f"{wish.node}'"
        origins[wish.node] = node
    if ways_in or (origins and (data.get("turns") or data.get("u_turn_cost"))):
        _link_under_turns(document, origins, {wish.node: ways_in[wish] for wish in ways_in})
    else:
        for label, node in origins.items():
            _add_link(document, node, label)
            if data.get("directed"):
                _add_link(document, label, node)
    if origins:
        _place(document, origins)


def _add_link(document: Document, tail: Hashable, head: Hashable) -> int:
    nothing = [0, 0] if has_times(document.data) else [0]
    return document.add_edge([tail, head, *nothing])


def _link_under_turns(
    document: Document, origins: dict[Hashable, Hashable], ways_in: dict[Hashable, set[int]]
) -> None:
    """A detour to a stand-in must neither cost a U-turn nor get round a forbidden turn.

    So each way into the node has links of its own, after which the same turns apply as after it.
    """
    data = document.data
    network = Terrain(document).needed_network()
    turns = turns_in(data)
    labels_at = defaultdict(list)
    for label, node in origins.items():
        labels_at[node].append(label)
    for node, labels in labels_at.items():
        (junction,) = network.nodes.numbers([node])
        leaving = np.flatnonzero(network.tails == junction).tolist()
        arrivals: dict[_Arrival, list[int]] = defaultdict(list)
        # A route that starts here may leave by any edge.
        arrivals[(0,) * len(leaving), tuple(v for v in labels if v not in ways_in)] = []
        for edge in np.flatnonzero(network.heads == junction).tolist():
            tail = network.tails[edge]
            is_back = (network.heads[leaving] == tail) & (tail != junction)
            usual = [data.get("u_turn_cost") or 0 if back else 0 for back in is_back]
            costs = map(turns.get, product([edge], leaving), usual)
            in_reach = (label for label in labels if edge in ways_in.get(label, [edge]))
            arrivals[tuple(costs), tuple(in_reach)].append(edge)
        _add_rings(document, turns, node, leaving, arrivals)
    document.set_turns(turns)


def _add_rings(
    document: Document,
    turns: Turns,
    node: Hashable,
    leaving: list[int],
    arrivals: Mapping[_Arrival, list[int]],
) -> None:
    """The links for each kind of arrival form a ring from the node through its stand-ins."""
    owners = {edge: arrival for arrival, edges in arrivals.items() for edge in edges}
    links_out: dict[Hashable, list[int]] = defaultdict(list)
    for arrival in arrivals:
        costs, labels = arrival
        if not labels:
            continue
        for tail, head in pairwise([node, *labels, node]):
            link = _add_link(document, tail, head)
            owners[link] = arrival
            links_out[tail].append(link)
        turns.update(zip(product([link], leaving), costs, strict=True))
    for edge, owner in owners.items():
        for link in links_out[document.data["edges"][edge][1]]:
            turns[edge, link] = 0 if owners[link] == owner else None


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
