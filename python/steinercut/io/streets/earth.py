"""Distances on the earth, taken as a sphere."""

import numpy as np
from numpy.typing import ArrayLike

from ...base.arrays import Reals

# The earth's mean radius, as OSMnx takes it for the lengths of streets.
EARTH_METRES = 6_371_009


def metres_between(first: ArrayLike, second: ArrayLike) -> Reals:
    """Return great-circle distances. The last axis of each array is longitude and latitude."""
    a = np.deg2rad(first)
    b = np.deg2rad(second)
    east = b[..., 0] - a[..., 0]
    north = b[..., 1] - a[..., 1]
    haversine = (
        np.sin(north / 2) ** 2 + np.cos(a[..., 1]) * np.cos(b[..., 1]) * np.sin(east / 2) ** 2
    )
    metres: Reals = 2 * np.arcsin(np.sqrt(np.minimum(1, haversine))) * EARTH_METRES
    return metres


def in_space(degrees: ArrayLike) -> Reals:
    """Return x, y and z in metres, which have no seam at the date line or the poles."""
    east, north = np.deg2rad(degrees).T
    ring = np.cos(north)
    unit = np.array([ring * np.cos(east), ring * np.sin(east), np.sin(north)]).T
    return np.ascontiguousarray(EARTH_METRES * unit)
