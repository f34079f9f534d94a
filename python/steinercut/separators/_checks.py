"""Checks on the arguments that all separators share."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.arrays import Flags, Reals

# The core counts nodes and rows in 32 bits, and needs room for one past the last.
_MOST_COUNT = 2**31 - 2


def graph_of(n: int, tails: ArrayLike, heads: ArrayLike) -> _core.Graph:
    """A `Graph` passes what it has built in place of the tails."""
    if isinstance(tails, _core.Graph):
        return tails
    if not isinstance(n, int | np.integer) or not 0 <= n <= _MOST_COUNT:
        raise ValueError(f"n must be a number of nodes, not {n!r}")
    return _core.Graph(n, _arrays.indices("tails", tails, n), _arrays.indices("heads", heads, n))


def weighted(
    n: int, tails: ArrayLike, heads: ArrayLike, values: ArrayLike
) -> tuple[_core.Graph, Reals]:
    graph = graph_of(n, tails, heads)
    return graph, _arrays.amounts("the edge values", values, graph.edge_count)


def node_flags(name: str, nodes: ArrayLike, n: int) -> Flags:
    return _arrays.flags(n, _arrays.indices(name, nodes, n))


def level(name: str, value: float) -> float:
    if not 0 <= value < math.inf:
        raise ValueError(f"{name} must be finite and not negative, not {value!r}")
    return float(value)


def optional_threshold(value: float | None) -> float | None:
    return None if value is None else level("threshold", value)


def limits(tolerance: float, max_cuts: int | None) -> tuple[float, int]:
    if max_cuts is not None and not (isinstance(max_cuts, int | np.integer) and max_cuts >= 0):
        raise ValueError(f"max_cuts must be a count, not {max_cuts!r}")
    most = _MOST_COUNT if max_cuts is None else min(max_cuts, _MOST_COUNT)
    return level("tolerance", tolerance), most


def whole_number(name: str, value: int, most: int = _MOST_COUNT) -> int:
    if not isinstance(value, int | np.integer) or not 0 <= value <= most:
        raise ValueError(f"{name} must be a whole number from 0 to {most}, not {value!r}")
    return int(value)


def seed_of(value: int) -> int:
    return whole_number("seed", value, 2**32 - 1)
