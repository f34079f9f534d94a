"""Distances between some nodes of a network, and along a cycle of them."""

import numpy as np

from .. import _core
from ..base.arrays import Ints, Reals
from ..base.run import Run


def distance_matrix(
    graph: _core.Graph, cost: Reals, stops: Ints, run: Run, directed: bool = False
) -> Reals:
    """A node may be several stops. Raises OutOfTime."""
    table = _core.distance_table(graph, cost, way_of(directed), stops, run.last_chance)
    return table.reshape(len(stops), len(stops))


def there_and_back(
    graph: _core.Graph, cost: Reals, node: int, directed: bool
) -> tuple[Reals, Reals]:
    """Return the distances from a node to all others, and from all others to it."""
    there = _core.distances_from(graph, cost, node, way_of(directed))
    back = _core.distances_from(graph, cost, node, _core.Way.backwards) if directed else there
    return there, back


def way_of(directed: bool) -> _core.Way:
    return _core.Way.forwards if directed else _core.Way.either


def cycle_length(order: Ints, lengths: Reals) -> float:
    return float(lengths[order, np.roll(order, -1)].sum()) if len(order) > 1 else 0.0


def nearest_first_order(lengths: Reals, first: int = 0, last: int | None = None) -> Ints:
    """Return an order that always goes on to the nearest stop left. It may meet gaps."""
    order = [first]
    ending = [] if last is None else [last]
    left = np.setdiff1d(np.arange(len(lengths)), order + ending)
    while len(left):
        nearest = int(np.argmin(lengths[order[-1], left]))
        order.append(int(left[nearest]))
        left = np.delete(left, nearest)
    return np.array(order + ending)
