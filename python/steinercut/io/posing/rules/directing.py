"""Telling the two directions of a street apart."""

from typing import Any

from ...document import Document
from ...document.edge_rules import Street, set_streets, streets_in
from ..terrain import Terrain


def make_directed(document: Document) -> int:
    """Add the reverse of each edge of an undirected network, in order, and return how many."""
    data = document.data
    shapes = document.source.shapes
    network = Terrain(document).needed_network()
    if network.directed:
        return 0
    count = len(network.tails)
    for edge, (u, v, *amounts) in enumerate(data["edges"][:count]):
        twin = document.add_edge([v, u, *amounts], part_of=edge)
        if edge in shapes:
            shapes[twin] = shapes[edge][::-1]
    document.local_edges |= {edge + count for edge in document.local_edges}
    if streets := streets_in(data):
        set_streets(data, [[*street, *(edge + count for edge in street)] for street in streets])
    data["directed"] = True
    return count


def in_each_direction(streets: list[Street], edges: list[Any]) -> list[Street]:
    """Make a street of each direction. A choice between different streets stays as it is."""
    directions: list[Street] = []
    for street in streets:
        ends = {frozenset(edges[edge][:2]) for edge in street}
        tails = dict.fromkeys(edges[edge][0] for edge in street)
        if len(ends) > 1:
            directions.append(street)
        elif len(ends.pop()) == 1:
            # The two ways round a loop have the same ends.
            directions += [street[::2], street[1::2]] if street[1:] else [street]
        else:
            directions += [[edge for edge in street if edges[edge][0] == tail] for tail in tails]
    return directions
