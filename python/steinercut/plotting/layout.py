"""Positions for an instance that has no coordinates."""

import numpy as np

from .. import _core
from .._arrays import Reals
from ..problems.instance import Instance
from ..problems.source import Point

# Distances from this many nodes fix a rough layout, in time linear in the network.
PIVOTS = 30
# A node out of reach is drawn a little beyond the farthest one, whose distance is 1.
OUT_OF_REACH = 1.2


def layout(instance: Instance) -> dict[int, Point]:
    """Use the coordinates if all nodes have some; else place them so that distances about hold."""
    points = instance._points()
    if len(points) == len(instance._nodes):
        return points
    distances = _from_pivots(instance)
    finite = np.isfinite(distances)
    farthest = distances[finite].max() or 1
    squares = np.where(finite, distances / farthest, OUT_OF_REACH) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    _, spread, axes = np.linalg.svd(centred, full_matrices=False)
    x, y = np.vstack([np.sqrt(spread)[:, None] * axes, np.zeros(len(instance._nodes))])[:2]
    return dict(enumerate(zip(x.tolist(), y.tolist(), strict=True)))


def _from_pivots(instance: Instance) -> Reals:
    count = len(instance._nodes)
    pivots = np.random.default_rng(0).permutation(count)[:PIVOTS].tolist()
    if (network := getattr(instance, "_network", None)) is None:
        fields = instance._fields()
        matrix = fields.get("costs") or fields["ring_costs"]
        return np.array([matrix[pivot] for pivot in pivots], dtype=float)
    return np.array([_core.distances_from(network.graph, network.scaled.values, v) for v in pivots])
