"""Random plane networks as sparse as road maps."""

import math
import random
from collections import defaultdict
from itertools import product

import numpy as np

from ..base.arrays import Reals

# About as sparse as a road map, where most junctions join three streets.
EDGES_PER_NODE = 1.35
# The mean distance between neighbours is near a hundred whatever the number of nodes.
AREA_PER_NODE = 200**2
SMALLEST_ANGLE = math.pi / 3
# An edge's own ends lie on its circle, and rounding must not put them inside.
_ON_CIRCLE = 1e-6


def random_points(count: int, side: float, rng: random.Random) -> Reals:
    return np.array([[round(rng.uniform(0, side), 1) for _ in "xy"] for _ in range(count)])


def road_network(count: int, rng: random.Random) -> tuple[Reals, list[list[int]]]:
    """Return points and edges: a shortest spanning tree, then the shortest edges that cross none
    and leave 60 degrees to their neighbours, after Letchford, Nasiri and Theis."""
    points = random_points(count, math.sqrt(count * AREA_PER_NODE), rng)
    reach = math.sqrt(AREA_PER_NODE * (2 + math.log(count) / 2))
    while True:
        tree, others = _split_tree(count, _gabriel_edges(points, reach))
        if len(tree) == count - 1:
            break
        reach *= 1.5
    bearings: list[list[float]] = [[] for _ in range(count)]
    edges = []
    for position, (length, u, v) in enumerate(tree + others):
        bearing = math.atan2(*(points[v] - points[u]))
        ends = ((u, bearing), (v, bearing + math.pi))
        turns = [
            abs(math.remainder(new - old, math.tau)) for end, new in ends for old in bearings[end]
        ]
        if position < len(tree) or min(turns) >= SMALLEST_ANGLE:
            edges.append([u, v, max(round(length), 1)])
            for end, new in ends:
                bearings[end].append(new)
        if len(edges) >= EDGES_PER_NODE * count:
            break
    return points, edges


_Candidates = list[tuple[float, int, int]]


def _gabriel_edges(points: Reals, reach: float) -> _Candidates:
    """Return short edges with no third point in the circle on their diameter. None cross."""
    cells = defaultdict(list)
    for node, (column, row) in enumerate((points // reach).astype(int).tolist()):
        cells[column, row].append(node)
    found = []
    for (column, row), members in cells.items():
        around = product(range(column - 1, column + 2), range(row - 1, row + 2))
        near = np.array([node for cell in around for node in cells.get(cell, ())])
        for node in members:
            offsets = points[near] - points[node]
            squares = (offsets**2).sum(axis=1)
            blocked = (offsets @ offsets.T > squares + _ON_CIRCLE).any(axis=1)
            kept = ~blocked & (near > node) & (squares <= reach**2)
            found += [
                (math.sqrt(s), node, v)
                for s, v in zip(squares[kept], near[kept].tolist(), strict=True)
            ]
    return sorted(found)


def _split_tree(count: int, candidates: _Candidates) -> tuple[_Candidates, _Candidates]:
    leader = list(range(count))

    def find(node: int) -> int:
        while leader[node] != node:
            leader[node] = leader[leader[node]]
            node = leader[node]
        return node

    tree: _Candidates = []
    others: _Candidates = []
    for edge in candidates:
        u = find(edge[1])
        v = find(edge[2])
        (others if u == v else tree).append(edge)
        leader[u] = v
    return tree, others
