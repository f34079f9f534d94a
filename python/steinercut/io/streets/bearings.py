"""Directions along lines, on the earth or on a plane. Angles are degrees, clockwise from north."""

import math
from collections.abc import Iterable

from ...problems.source import Point
from .earth import EARTH_METRES

_METRES_A_DEGREE = math.radians(EARTH_METRES)
# A position that is nearer than this to the middle of a street is on neither side.
_LEAST_METRES_ASIDE = 0.5


def offset(origin: Point, point: Point, on_earth: bool) -> Point:
    """Return how far east and north a nearby point lies; on the earth, in metres."""
    east = point[0] - origin[0]
    north = point[1] - origin[1]
    if not on_earth:
        return east, north
    east = ((east + 180) % 360 - 180) * math.cos(math.radians(origin[1]))
    return east * _METRES_A_DEGREE, north * _METRES_A_DEGREE


def bearing(origin: Point, points: Iterable[Point], reach: float, on_earth: bool) -> float | None:
    """Return the direction to the first point beyond `reach`, or else to the last."""
    away = (0.0, 0.0)
    for point in points:
        away = offset(origin, point, on_earth)
        if math.hypot(*away) > reach:
            break
    return math.degrees(math.atan2(*away)) if any(away) else None


def turn_between(before: float, after: float) -> float:
    """Return the change of direction, from -180 to 180. A turn to the right is positive."""
    return (after - before + 180) % 360 - 180


def side_at_end(line: list[Point], position: Point) -> str | None:
    """Return on which hand a driver has a position at the end of a line on the earth."""
    end = line[-1]
    back = bearing(end, line[::-1], 0, on_earth=True)
    if back is None:
        return None
    east, north = offset(end, position, on_earth=True)
    to_the_right = north * math.sin(math.radians(back)) - east * math.cos(math.radians(back))
    if abs(to_the_right) < _LEAST_METRES_ASIDE:
        return None
    return "right" if to_the_right > 0 else "left"
