"""Orders of the stops of a matrix."""

import numpy as np

from ..base.arrays import Ints, Reals, without


def cycle_length(order: Ints, lengths: Reals) -> float:
    following = np.concatenate([order[1:], order[:1]])
    return float(lengths[order, following].sum()) if len(order) > 1 else 0.0


def nearest_first_order(lengths: Reals, first: int = 0, last: int | None = None) -> Ints:
    """Return an order that always goes on to the nearest stop left. It may meet gaps."""
    order = [first]
    ending = [] if last is None else [last]
    left = without(np.arange(len(lengths)), order + ending, len(lengths))
    while len(left):
        nearest = lengths[order[-1], left].argmin()
        order.append(int(left[nearest]))
        left = left[left != order[-1]]
    return np.array(order + ending)
