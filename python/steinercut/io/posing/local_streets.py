"""Taking out the private and destination-only streets that no stop needs."""

from functools import partial
from itertools import chain, compress
from typing import Any

import numpy as np

from ...base.arrays import Flags, Ints, flags
from ...problems.nodes import Nodes
from ..document import Document
from ..document.edge_rules import streets_in
from ..streets.access import Access
from ..streets.through_traffic import Approaches, edges_of_pockets, pockets_of
from .terrain import Terrain


def close_to_through_traffic(document: Document, terrain: Terrain, stops: list[Any]) -> None:
    """`terrain` is that of the streets as they were before any was split for a stop."""
    access = document.access_of_edges()
    covered = flags(len(access), list(chain.from_iterable(streets_in(document.data))))
    needed = (access == Access.OPEN) | covered
    if document.has_zones:
        opened = _edges_of_pockets(terrain, access, stops)
        needed[: len(opened)] |= opened
    elif _stops_on_local_edges(terrain, access) or _edges_of_pockets(terrain, access, stops).any():
        terrain = terrain.now()
        nodes = np.append(terrain.numbers(stops), terrain.ends_of_streets())
        network = terrain.needed_network()
        needed = Approaches(network, access, terrain.forbidden, nodes, covered).needed_edges()
    _keep_nodes(document, terrain, (access != Access.PRIVATE) | needed, stops)
    document.drop_edges(set(np.flatnonzero(~needed).tolist()))


def _stops_on_local_edges(terrain: Terrain, access: Ints) -> bool:
    edges = [spot.edge for spot in terrain.spots.values() if spot.edge is not None]
    return bool((access[edges] != Access.OPEN).any())


def _edges_of_pockets(terrain: Terrain, access: Ints, stops: list[Any]) -> Flags:
    network = terrain.needed_network()
    own = access[: len(network.tails)]
    pockets = terrain.by_own_turns("pockets", partial(pockets_of, network, own, terrain.forbidden))
    nodes = np.append(terrain.numbers(stops), terrain.ends_of_streets())
    return edges_of_pockets(network, pockets, nodes)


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
