"""Lines that cross the 180th meridian, which a viewer would draw all the way round the earth."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...problems.source import Point
from ..streets.ground import Ground
from ..streets.projections import DEGREES


def parts_of(line: list[Point]) -> list[list[Point]]:
    """Cut a line where it crosses, as RFC 7946 asks of GeoJSON."""
    parts = [line[:1]]
    for (x, y), point in pairwise(line):
        if abs(point[0] - x) > 180:
            edge = math.copysign(180, x)
            span = point[0] + 2 * edge - x
            latitude = y + (point[1] - y) * ((edge - x) / span if span else 0)
            parts[-1].append((edge, latitude))
            parts.append([(-edge, latitude)])
        parts[-1].append(point)
    return parts


def in_one_piece(ground: Ground) -> Ground:
    """Count longitudes on past 180, if that makes a drawing narrower."""
    east = ground.points[:, 0]
    if ground.crs != DEGREES or not len(east):
        return ground
    if np.ptp(east) <= 180 or np.ptp(east) <= np.ptp(east % 360):
        return ground
    points = np.column_stack([east % 360, ground.points[:, 1]])
    shapes = {edge: [(x % 360, y) for x, y in line] for edge, line in ground.shapes.items()}
    return replace(ground, points=points, shapes=shapes, counts_past_180=True)
