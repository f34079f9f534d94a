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
    if streets := streets_in(data):
        set_streets(data, [[*street, *(edge + count for edge in street)] for street in streets])
    data["directed"] = True
    return count


def in_each_direction(streets: list[Street], edges: list[Any], both_kerbs: bool) -> list[Street]:
    """Make a street of each direction. With `both_kerbs`, list a one-way street twice."""
    directions: list[Street] = []
    for street in streets:
        ends = {frozenset(edges[edge][:2]) for edge in street}
        tails = dict.fromkeys(edges[edge][0] for edge in street)
        if len(ends) > 1:
            # A choice between different streets stays as it is.
            directions.append(street)
            continue
        if len(ends.pop()) == 1:
            # The two ways round a loop have the same ends.
            own = [street[::2], street[1::2]] if street[1:] else [street]
        else:
            own = [[edge for edge in street if edges[edge][0] == tail] for tail in tails]
        directions += own * 2 if both_kerbs and len(own) == 1 else own
    return directions
