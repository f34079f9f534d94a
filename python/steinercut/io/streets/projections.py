"""Coordinate systems. Only one other than WGS 84's longitude and latitude needs pyproj."""

import ast
import re
from functools import lru_cache
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...base.arrays import Reals
from ...base.errors import InputError, shown
from ...base.extras import import_extra
from ...problems.source import Point

DEGREES = "EPSG:4326"
# Coordinates that are not tied to the earth.
PLANE = "plane"
HOW_TO_NAME = "name the system with --crs, as in --crs EPSG:32632"
# Points that span less than this are a town in degrees, or nothing that is measured in metres.
_TOWN_DEGREES = 0.2
# The well-known text of a projection mentions 4326 too, so each form is matched from its start.
_WGS84 = re.compile(
    r"""(\+init=|\{'init':\s*'|urn:ogc:def:crs:)?(epsg:+)?4326\b
    | .{0,50}CRS:?84$ | WGS\ ?84$
    | (?!.*\b(ellps|datum|pm)\W+(?!WGS84|GRS80|NAD83)\w) .*proj\W+(longlat|latlong)
    | GEOGC(R)?S\["(GCS_)?WGS[\ _](19)?84" """,
    re.IGNORECASE | re.VERBOSE,
)


def system_named(crs: object) -> str | None:
    """Return the text of a system that is given as a name, code, mapping or pyproj object."""
    text = "" if crs is None else str(crs).strip()
    if _WGS84.match(text):
        return DEGREES
    if text.lower() == PLANE:
        return PLANE
    return f"EPSG:{text}" if text.isdigit() else text or None


def check_system(crs: str | None) -> None:
    if crs not in (None, DEGREES, PLANE):
        _transformer(crs)


def to_degrees(crs: str, points: ArrayLike) -> Reals:
    """Return longitudes and latitudes; NaN for a point that the system cannot hold."""
    given = np.array(points, dtype=float).reshape(-1, 2)
    if crs != DEGREES:
        # Lists, since some versions of pyproj take an array of one number for a scalar.
        given = np.array(_transformer(crs).transform(*given.T.tolist())).T
    given[~((np.abs(given[:, 0]) <= 180) & (np.abs(given[:, 1]) <= 90))] = np.nan
    return given


def lines_to_degrees(crs: str, lines: dict[int, list[Point]]) -> dict[int, list[Point]]:
    points = to_degrees(crs, list(chain.from_iterable(lines.values())))
    rest = zip(*points.T.tolist(), strict=True)
    return {key: list(islice(rest, len(line))) for key, line in lines.items()}


def are_degrees(points: ArrayLike) -> bool:
    """Whether all the points could be longitudes and latitudes."""
    return bool(np.all(np.abs(np.array(points, dtype=float).reshape(-1, 2)) <= (180, 90)))


def look_like_degrees(points: ArrayLike) -> bool:
    """Places have decimals and lie away from (0, 0), where a plan has its corner or centre."""
    given = np.array(points, dtype=float).reshape(-1, 2)
    if not len(given) or not are_degrees(given):
        return False
    extent = np.ptp(given, axis=0).max()
    whole = (given == np.rint(given)).all()
    return bool(not whole and extent < max(np.abs(given.mean(axis=0)).max(), _TOWN_DEGREES))


@lru_cache(maxsize=8)
def _transformer(crs: str) -> Any:
    pyproj = import_extra("pyproj", "gis")
    try:
        # Old versions of OSMnx saved the text of a dictionary.
        settings = ast.literal_eval(crs) if crs.startswith("{'") else crs
        if isinstance(settings, dict) and "init" in settings:
            settings = settings["init"]
        return pyproj.Transformer.from_crs(pyproj.CRS(settings), DEGREES, always_xy=True)
    except (pyproj.exceptions.ProjError, SyntaxError, ValueError, TypeError):
        cause = f"the coordinate system {shown(crs)} is unknown, or is not tied to the earth"
        raise InputError(f"{cause}; {HOW_TO_NAME}") from None
