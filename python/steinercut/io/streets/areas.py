"""Which streets lie in a polygon."""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Flags, Reals, flags
from ...problems.network import LabelledNetwork
from .ground import Ground

# A point is on a boundary within this share of the polygon's width.
_ON_BOUNDARY = 1e-7


def middles(ground: Ground, network: LabelledNetwork) -> Reals:
    """Return the point halfway along each edge; NaN if it has no place."""
    points: Reals = (ground.points[network.tails] + ground.points[network.heads]) / 2
    for edge, shape in ground.shapes.items():
        points[edge] = halfway(np.array(shape, dtype=float))[0]
    return points


def halfway(line: Reals) -> tuple[Reals, float]:
    """Return the middle of a line, and its length, both in its own coordinates."""
    marks = np.append(0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))
    return np.array([np.interp(marks[-1] / 2, marks, axis) for axis in line.T]), float(marks[-1])


def within(rings: Sequence[Reals], points: Reals) -> Flags:
    """Return which points lie in a polygon or on its boundary. A ring within another is a hole."""
    near = _ON_BOUNDARY * np.ptp(np.concatenate(rings), axis=0).max()
    # Sorted from south to north, the points level with a side are one slice.
    order = np.argsort(points[:, 1])
    ordered = points[order]
    norths = points[order, 1]
    inside, touching = np.zeros((2, len(points)), dtype=bool)
    for ring in rings:
        for start, end in zip(ring, np.roll(ring, -1, axis=0), strict=True):
            if (start == end).all():
                continue
            south, north = sorted((start[1], end[1]))
            level = slice(*np.searchsorted(norths, (south, north)))
            along = end - start
            if south < north:
                crossings = start[0] + (norths[level] - start[1]) * along[0] / along[1]
                inside[level] ^= ordered[level, 0] < crossings
            level = slice(*np.searchsorted(norths, (south - near, north + near)))
            offsets = ordered[level] - start
            shares = np.clip(offsets @ along / (along @ along), 0, 1)
            touching[level] |= np.hypot(*(offsets - shares[:, None] * along).T) <= near
    return np.asarray((inside | touching)[np.argsort(order)])


def touching(rings: Sequence[Reals], starts: Reals, ends: Reals) -> Flags:
    """Return which straight lines have a point in a polygon."""
    corners = np.concatenate(rings)
    is_beside = (np.maximum(starts, ends) < corners.min(axis=0)) | (
        np.minimum(starts, ends) > corners.max(axis=0)
    )
    near = np.flatnonzero(~is_beside.any(axis=1))
    first = starts[near]
    last = ends[near]
    touches = within(rings, first) | within(rings, last)
    for ring in rings:
        for start, end in zip(ring, np.roll(ring, -1, axis=0), strict=True):
            touches |= _parts(first, last, start, end) & _parts(start, end, first, last)
    return flags(len(starts), near[touches])


def _parts(start: Reals, end: Reals, one: Reals, other: Reals) -> Flags:
    """Whether the line through `start` and `end` has the two points on different sides."""
    along = (end - start).T
    offsets = ((point - start).T for point in (one, other))
    first, second = (along[0] * offset[1] - along[1] * offset[0] for offset in offsets)
    return np.asarray((first > 0) != (second > 0))
