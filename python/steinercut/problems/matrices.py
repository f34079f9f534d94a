"""The fields of an instance that derive from a matrix of distances."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..base.tolerances import AGREEMENT
from .costs import product

Matrix = Sequence[Sequence[float]]

# The ring-star paper splits ten times each distance between the ring and the assignment cost.
MOST_ALPHA = 10
# Enough to keep any alpha that people write, and to drop the noise of subtracting it.
_ALPHA_DIGITS = 12


def complete_edges(nodes: Sequence[Any], distances: Matrix) -> list[list[Any]]:
    return [
        [nodes[j], nodes[i], distance]
        for i, row in enumerate(distances)
        for j, distance in enumerate(row[:i])
    ]


def edges_of(nodes: Sequence[Any], costs: Sequence[Sequence[float | None]]) -> dict[str, Any]:
    """Return the keys of a network with an edge for each connection of a matrix."""
    if symmetric := evened(costs):
        edges = complete_edges(nodes, symmetric)
    else:
        edges = [
            [nodes[i], nodes[j], cost]
            for i, row in enumerate(costs)
            for j, cost in enumerate(row)
            if i != j
        ]
    connections = [edge for edge in edges if edge[2] is not None]
    return {"edges": connections, "directed": not symmetric}


def evened(costs: Sequence[Sequence[Any]]) -> Matrix | None:
    """Return a symmetric matrix for one whose two directions differ by no more than noise."""
    array = np.array(costs, dtype=float)
    if not np.allclose(array, array.T, rtol=AGREEMENT, atol=0, equal_nan=True):
        return None
    rows = [list(row) for row in costs]
    for i, j in np.argwhere(array > array.T).tolist():
        rows[i][j] = rows[j][i]
    return rows


def ring_star_costs(distances: Matrix, alpha: float | None) -> dict[str, Matrix]:
    """Without alpha both costs are the distance, as in the paper's class I; with it, class II."""
    ring, star = (1, 1) if alpha is None else (alpha, round(MOST_ALPHA - alpha, _ALPHA_DIGITS))
    return {"ring_costs": _times(ring, distances), "assignment_costs": _times(star, distances)}


def _times(factor: float, distances: Matrix) -> Matrix:
    return [[product(factor, distance) for distance in row] for row in distances]
