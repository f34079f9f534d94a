"""Shortest paths for the peers, by SciPy."""

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra


def closure(
    edges: list, stops: list, avoided: frozenset = frozenset(), directed: bool = False
) -> np.ndarray:
    """Return the distances between the stops, on paths that touch no avoided node."""
    number = {stop: at for at, stop in enumerate(stops)}
    cheapest: dict[tuple[int, int], float] = {}
    for u, v, cost in edges:
        if u not in avoided and v not in avoided:
            ends = tuple(number.setdefault(end, len(number)) for end in (u, v))
            ends = ends if directed else tuple(sorted(ends))
            cheapest[ends] = min(cost, cheapest.get(ends, cost))
    # Entries stored as zero are edges to SciPy.
    graph = csr_matrix((list(cheapest.values()), np.transpose(list(cheapest))), (len(number),) * 2)
    return dijkstra(graph, directed=directed, indices=range(len(stops)))[:, : len(stops)]


def whole(distances: np.ndarray) -> np.ndarray:
    if not np.array_equal(distances, np.rint(distances)) or not np.isfinite(distances).all():
        raise ValueError("this peer needs whole costs and stops that are connected")
    return distances.astype(np.int64)


def tour_matrix(data: dict) -> np.ndarray:
    if data["problem"] == "tsp":
        return whole(np.array(data["costs"], dtype=float))
    if "end" in data:
        raise ValueError("this peer finds only closed tours")
    stops = dict.fromkeys([*data["required"], *([data["depot"]] if "depot" in data else [])])
    return whole(closure(data["edges"], list(stops), directed=data.get("directed", False)))
