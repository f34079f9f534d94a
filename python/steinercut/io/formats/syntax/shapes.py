"""Geometries, from well-known text, GeoJSON or Shapely, in one plain form."""

import math
import re
from collections.abc import Mapping
from itertools import chain
from typing import Any, NamedTuple

from ....base.errors import InputError, shown
from ....problems.source import Point
from . import text as words

_WKT = re.compile(
    r"\s*(?:SRID=(\d+);)?\s*((?:MULTI)?(?:POINT|LINESTRING|POLYGON))\s*(?:ZM|Z|M)?\s*(\(.*\)|EMPTY)\s*",
    re.DOTALL | re.IGNORECASE,
)
_INNERMOST = re.compile(r"\(([^()]*)\)")


class Shape(NamedTuple):
    """`kind` is point, linestring or another type's name, with no "multi". Heights are dropped.

    The parts of a polygon are its rings.
    """

    kind: str
    parts: list[list[Point]]


def is_shape(value: Any) -> bool:
    return bool(_WKT.fullmatch(value)) if isinstance(value, str) else hasattr(value, "geom_type")


def system_of(value: Any) -> str | None:
    """Return the coordinate system that PostGIS's extended text names."""
    match = _WKT.fullmatch(value) if isinstance(value, str) else None
    return match[1] if match else None


def shape_of(value: Any, line: int | None) -> Shape | None:
    """Return None for what is empty, or is no geometry."""
    if isinstance(value, str):
        shape = _from_text(value, line)
    else:
        geometry = getattr(value, "__geo_interface__", value)
        shape = _from_mapping(geometry, line) if isinstance(geometry, Mapping) else None
    if shape is None or not (parts := [part for part in shape.parts if part]):
        return None
    if not all(math.isfinite(x) and math.isfinite(y) for part in parts for x, y in part):
        raise InputError("a coordinate of the geometry is not a finite number", line=line)
    return Shape(shape.kind, parts)


def only_point(shape: Shape, line: int | None) -> Point:
    if shape.kind != "point" or sum(map(len, shape.parts)) > 1:
        found = "several points" if shape.kind == "point" else f"a {shape.kind}"
        raise InputError(f"a stop must be one point, not {found}", line=line)
    return shape.parts[0][0]


def _from_text(text: str, line: int | None) -> Shape | None:
    if not (match := _WKT.fullmatch(text)):
        return None
    parts = []
    for part in _INNERMOST.findall(match[3]):
        points = [point.split() for point in part.split(",")]
        if any(len(point) < 2 for point in points):
            raise InputError("a point of the geometry has fewer than two coordinates", line=line)
        parts.append([(_coordinate(x, line), _coordinate(y, line)) for x, y, *_ in points])
    return Shape(match[2].lower().removeprefix("multi"), parts)


def _coordinate(word: str, line: int | None) -> float:
    return words.number(word, "coordinate", line)


def _from_mapping(geometry: Mapping[str, Any], line: int | None) -> Shape:
    kind = str(geometry.get("type")).lower()
    given = geometry.get("coordinates") or []
    nested = {
        "point": [[given]] if given else [],
        "multipoint": [given],
        "linestring": [given],
        "multilinestring": given,
        "polygon": given,
    }
    try:
        # Of any other kind, only the name is needed.
        parts = (
            chain.from_iterable(given) if kind == "multipolygon" else nested.get(kind, [[(0, 0)]])
        )
        points = [[(x + 0.0, y + 0.0) for x, y, *_ in part] for part in parts]
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"not the coordinates of a {kind}: {shown(given)}", line=line) from None
    return Shape(kind.removeprefix("multi"), points)
