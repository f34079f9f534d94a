"""Telling longitudes and latitudes from other coordinates."""

import re

import numpy as np
from numpy.typing import ArrayLike


def is_geographic(crs: object) -> bool:
    """Whether a coordinate reference system, or its name, says longitude and latitude."""
    return bool(re.search(r"4326|proj=longlat|CRS84", str(crs)))


def are_degrees(east: ArrayLike, north: ArrayLike) -> bool:
    """Whether all the values could be longitudes and latitudes."""
    return bool(np.all(np.abs(east) <= 180) and np.all(np.abs(north) <= 90))
