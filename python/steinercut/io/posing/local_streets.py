"""Taking out the private and destination-only streets that no stop needs."""

from itertools import chain, compress
from typing import Any

import numpy as np

from ...base.arrays import Flags, Ints, flags
from ...problems.nodes import Nodes
from ..document import Document
from ..document.access import Access
from ..document.edge_rules import streets_in
from ..streets.through_traffic import Approaches
from .terrain import Terrain


def close_to_through_traffic(document: Document, terrain: Terrain, stops: list[Any]) -> Terrain:
    """`terrain` is from before any street was split for a stop. Returns the new one."""
    access = document.access_of_edges()
    covered = flags(len(access), list(chain.from_iterable(streets_in(document.data))))
    needed = (access == Access.OPEN) | covered
    nodes = _nodes(terrain, stops)
    opened = terrain.local_streets.edges_of_pockets(nodes)
    split = [spot.edge for spot in terrain.spots.values() if spot.edge is not None]
    if document.has_zones:
        needed[: len(opened)] |= opened
    elif opened.any() or (access[split] != Access.OPEN).any():
        trapped = terrain.nodes.named(nodes[terrain.local_streets.traps[nodes]])
        terrain = terrain.now()
        approaches = Approaches(terrain.local_streets, _nodes(terrain, stops), covered)
        needed = approaches.needed_edges(terrain.nodes.numbers(trapped))
    _keep_nodes(document, terrain, (access != Access.PRIVATE) | needed, stops)
    return terrain.keep_edges(needed)


def _nodes(terrain: Terrain, stops: list[Any]) -> Ints:
    return np.append(terrain.numbers(stops), terrain.ends_of_streets())


def _keep_nodes(document: Document, terrain: Terrain, edges: Flags, stops: list[Any]) -> None:
    """All nodes stay in the instance, but for those whose edges are all other than `edges`."""
    data = document.data
    network = terrain.needed_network()
    size = len(network.nodes)
    ends = np.array([network.tails, network.heads])
    own = edges[: len(network.tails)]
    gone = flags(size, ends[:, ~own]) & ~flags(
        size, np.append(ends[:, own], terrain.numbers(stops))
    )
    data["nodes"] = network.nodes
    if not gone.any():
        return
    labels = set(compress(network.nodes.labels, gone))
    data["nodes"] = Nodes(compress(network.nodes.labels, ~gone))
    if data.get("coordinates"):
        data["coordinates"] = [row for row in data["coordinates"] if row[0] not in labels]
    source = document.source
    source.stand_ins = {new: old for new, old in source.stand_ins.items() if new not in labels}
