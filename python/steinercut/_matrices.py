"""The fields of an instance that derive from a matrix of distances."""

from collections.abc import Sequence
from typing import Any

from .problems.costs import product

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


def ring_star_costs(distances: Matrix, alpha: float | None) -> dict[str, Matrix]:
    """Without alpha both costs are the distance, as in the paper's class I; with it, class II."""
    ring, star = (1, 1) if alpha is None else (alpha, round(MOST_ALPHA - alpha, _ALPHA_DIGITS))
    return {"ring_costs": _times(ring, distances), "assignment_costs": _times(star, distances)}


def _times(factor: float, distances: Matrix) -> Matrix:
    return [[product(factor, distance) for distance in row] for row in distances]
