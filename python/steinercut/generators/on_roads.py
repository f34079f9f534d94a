"""Instances on a road-like network. One seed and size give every problem the same network."""

import random
from typing import Any

from .._errors import InputError
from .roads import road_network

Data = dict[str, Any]


def _network(nodes: int, share: float, rng: random.Random) -> tuple[Data, list[int]]:
    """Return a network and its customers; a larger share only adds customers."""
    if not 0 < share <= 1:
        raise InputError(f"the share of customers must be above 0 and at most 1, not {share}")
    points, edges = road_network(nodes, rng)
    coordinates = [[node, *place] for node, place in enumerate(points.tolist())]
    customers = rng.sample(range(nodes), nodes)[: max(round(share * nodes), 1)]
    return {"edges": edges, "coordinates": coordinates}, sorted(customers)


def stsp(rng: random.Random, nodes: int, share: float = 1 / 3) -> Data:
    data, customers = _network(nodes, share, rng)
    return data | {"required": customers, "depot": 0}
