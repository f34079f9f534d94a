"""Array types, and checks on arrays that come from users."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .tolerances import LP_NOISE

Ints: TypeAlias = NDArray[np.integer[Any]]
Reals: TypeAlias = NDArray[np.floating[Any]]
Flags: TypeAlias = NDArray[np.bool_]


def indices(name: str, given: ArrayLike, size: int) -> Ints:
    """Return `given` as a vector of integers in 0..size-1."""
    array = np.asarray(list(given) if isinstance(given, set | frozenset) else given)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {array.shape}")
    if array.size and array.dtype.kind not in "iu":
        raise ValueError(f"{name} must hold integers, not {array.dtype}")
    if array.size and not 0 <= array.min() <= array.max() < size:
        raise ValueError(f"{name} holds an index outside 0..{size - 1}")
    return array.astype(np.int32)


def amounts(name: str, given: ArrayLike, length: int) -> Reals:
    """Return `given` as `length` finite non-negative reals; LP noise below zero becomes zero."""
    array = np.asarray(given)
    if array.shape != (length,):
        raise ValueError(f"{name} must have shape ({length},), not {array.shape}")
    if array.size and array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} holds NaN or infinity")
    if array.size and array.min() < -LP_NOISE:
        raise ValueError(f"{name} holds a negative value, {array.min()}")
    return np.maximum(array.astype(np.float64), 0)


def flags(size: int, members: ArrayLike) -> Flags:
    marked = np.zeros(size, dtype=bool)
    marked[np.asarray(members, dtype=np.intp)] = True
    return marked


def without(numbers: ArrayLike, others: ArrayLike, size: int) -> Ints:
    """Return those of some numbers below `size` that are not among the others, in order.

    NumPy's `setdiff1d` sorts both, which takes ten times as long.
    """
    is_left = flags(size, numbers)
    is_left[np.asarray(others, dtype=np.intp)] = False
    return is_left.nonzero()[0]


def positions(size: int, members: Ints) -> Ints:
    """Return each index's position in `members`, or -1."""
    position = np.full(size, -1)
    position[members] = np.arange(len(members))
    return position


def spread(size: int, members: Ints, values: Reals | Ints) -> Reals:
    """Return a vector that holds `values` at `members`, and zero elsewhere."""
    vector = np.zeros(size)
    vector[members] = values
    return vector


def first_visits(walk: Ints) -> Ints:
    """Return the distinct nodes of a walk in the order it reaches them."""
    return walk[np.sort(np.unique(walk, return_index=True)[1])]


def begun_at(cycle: Ints, node: int) -> Ints:
    """Return the same cycle from its first visit to a node. Without one, it stays as it is."""
    first = (cycle == node).argmax()
    return np.concatenate([cycle[first:], cycle[:first]])


def matches(wanted: Ints, keys: Ints) -> tuple[Ints, Ints]:
    """Return all pairs of a position in `wanted` and one in `keys` that hold the same number."""
    by_key = np.argsort(keys, kind="stable")
    in_order = keys[by_key]
    first = np.searchsorted(in_order, wanted)
    counts = np.searchsorted(in_order, wanted, "right") - first
    place = np.repeat(np.arange(len(wanted)), counts)
    within = np.arange(len(place)) - (np.cumsum(counts) - counts)[place]
    return place, by_key[first[place] + within]
