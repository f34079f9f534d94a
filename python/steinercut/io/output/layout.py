"""Positions for an instance that has no coordinates."""

import numpy as np

from ... import _core
from ...base.arrays import Reals
from ...problems.instance import Instance
from ...problems.network import network_of

# Distances from this many nodes fix a rough layout, in time linear in the network.
PIVOTS = 30
# A node out of reach is drawn a little beyond the farthest one, whose distance is 1.
OUT_OF_REACH = 1.2


def layout(instance: Instance) -> Reals:
    """Return a row of x and y for each node, such that distances about hold."""
    distances = _from_pivots(instance)
    finite = np.isfinite(distances)
    farthest = distances[finite].max() or 1
    squares = np.where(finite, distances / farthest, OUT_OF_REACH) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    _, spread, axes = np.linalg.svd(centred, full_matrices=False)
    return np.vstack([np.sqrt(spread)[:, None] * axes, np.zeros(len(instance._nodes))])[:2].T


def _from_pivots(instance: Instance) -> Reals:
    count = len(instance._nodes)
    pivots = np.random.default_rng(0).permutation(count)[:PIVOTS].tolist()
    if (network := network_of(instance)) is None:
        matrix = instance._matrix()
        return np.array([matrix[pivot] for pivot in pivots], dtype=float)
    return np.array([_core.distances_from(network.graph, network.scaled.values, v) for v in pivots])
