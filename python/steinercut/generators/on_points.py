"""Instances on random points in a square, with rounded Euclidean distances."""

import random
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..problems.matrices import MOST_ALPHA, complete_edges, ring_star_costs
from ..problems.network import MOST_STOPS
from .road_network import random_points

Data = dict[str, Any]
SIDE = 1000


def _points(count: int, rng: random.Random) -> tuple[Data, list[list[int]]]:
    if count > MOST_STOPS:
        raise InputError(f"this problem takes at most {MOST_STOPS:,} nodes")
    points = random_points(count, SIDE, rng)
    distances = np.rint(np.hypot(*(np.subtract.outer(axis, axis) for axis in points.T))).astype(int)
    return {
        "coordinates": [[v, *place] for v, place in enumerate(points.tolist())]
    }, distances.tolist()


def tsp(rng: random.Random, nodes: int) -> Data:
    data, distances = _points(nodes, rng)
    return data | {"costs": distances}


def ring_star(rng: random.Random, nodes: int, depots: int = 3, alpha: float | None = None) -> Data:
    """`nodes` customers and then the depots. Class I without `alpha`, and class II with it."""
    if depots < 1 or not 0 <= (alpha or 0) <= MOST_ALPHA:
        raise InputError(
            f"a ring star needs one or more depots, and an alpha from 0 to {MOST_ALPHA}"
        )
    data, distances = _points(nodes + depots, rng)
    return data | {"depots": list(range(nodes, nodes + depots))} | ring_star_costs(distances, alpha)


def ordered_tours(rng: random.Random, nodes: int, tours: int = 5) -> Data:
    """A complete graph, and three to seven terminals a tour in random order."""
    if nodes < 3:
        raise InputError("a cycle needs three nodes")
    data, distances = _points(nodes, rng)
    orders = [rng.sample(range(nodes), rng.randint(3, min(7, nodes))) for _ in range(tours)]
    return data | {"edges": complete_edges(range(nodes), distances), "tours": orders}
