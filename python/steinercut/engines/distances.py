"""Orders of the stops of a matrix."""

import numpy as np

from ..base.arrays import Ints, Reals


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
