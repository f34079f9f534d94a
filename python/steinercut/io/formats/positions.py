"""The columns in which a table gives positions, however people name them."""

import re
from dataclasses import dataclass

from ...base.errors import InputError, shown
from ...problems.source import Point
from ..streets.projections import DEGREES, are_degrees
from .syntax import text
from .syntax.shapes import only_point
from .syntax.table import Table
from .syntax.titles import words_of

LONGITUDES = ("longitude", "lon", "lng", "long", "längengrad", "longitud")
LATITUDES = ("latitude", "lat", "breitengrad", "latitud")
EASTINGS = ("x", "easting", "east", "xcoord", "coordx")
NORTHINGS = ("y", "northing", "north", "ycoord", "coordy")
GEOMETRIES = ("wkt", "geometry", "geom", "the_geom")
_LATITUDE_FIRST = ("latlon", "latlng", "latlong")
_LONGITUDE_FIRST = ("lonlat", "lnglat")
TITLES = (
    *(LONGITUDES + LATITUDES + EASTINGS + NORTHINGS + GEOMETRIES),
    *(_LATITUDE_FIRST + _LONGITUDE_FIRST),
)
_PAIR = re.compile(r"[(\[]?\s*([+-]?\d+\.\d+)\s*[,; ]\s*([+-]?\d+\.\d+)\s*[)\]]?")
# Degrees are written with at least four decimals, or with their sign.
_LIKE_DEGREES = re.compile(r"[NSEW]? ?[+-]?\d{1,3}([.,]\d{4,7} ?[NSEW]?|[.,\d]*°.*)")


@dataclass(frozen=True)
class Positions:
    # For each row, x and y, or longitude and latitude; None where its cells are empty.
    points: list[Point | None]
    # Whether the titles say that they are longitudes and latitudes.
    in_degrees: bool
    columns: tuple[int | None, ...]


def find(table: Table) -> Positions | None:
    """A geometry comes first, then longitude and latitude, and then x and y."""
    if any(table.shapes):
        rows = zip(table.shapes, table.rows, strict=True)
        points = [shape and only_point(shape, line) for shape, (line, _) in rows]
        return Positions(points, False, (table.shape_column,))
    return degrees(table) or plain(table)


def degrees(table: Table) -> Positions | None:
    east, north = (_column(table, names) for names in (LONGITUDES, LATITUDES))
    if east is not None and north is not None and east != north:
        return _in_columns(table, east, north, True)
    if east is not None and east == north:
        title = words_of(table.header[east])
        first = next(word for word in title if word in LONGITUDES + LATITUDES)
        return _in_one_column(table, east, first in LATITUDES)
    if (both := table.find(_LATITUDE_FIRST + _LONGITUDE_FIRST)) is not None:
        return _in_one_column(table, both, table.find(_LATITUDE_FIRST) == both)
    return None


def plain(table: Table) -> Positions | None:
    east = _column(table, EASTINGS + LONGITUDES)
    north = _column(table, NORTHINGS + LATITUDES)
    if east is None or north is None or east == north:
        return None
    return _in_columns(table, east, north, False)


def suspected(table: Table, known: set[int | None], ranges: list[tuple[float, float]]) -> list[str]:
    """Return the titles of other columns that seem to hold positions on a network."""
    sure = []
    halves = []
    for column, title in enumerate(table.header):
        cells = [cell for cell in table.texts(column) if cell]
        if column in known or not cells:
            continue
        named = set(words_of(title)) & {"lat", "lon", "latitude", "longitude"}
        if named or all(map(_PAIR.fullmatch, cells)):
            sure.append(title)
        elif any(map(_LIKE_DEGREES.fullmatch, cells)) or _within(cells, ranges):
            halves.append(title)
    return sure or (halves if len(halves) > 1 else [])


def _within(cells: list[str], ranges: list[tuple[float, float]]) -> bool:
    """Whether all are numbers on one axis, and that is too far from 0 for this to be chance."""
    words = [cell.replace(",", ".") for cell in cells]
    if not all(map(text.is_number, words)):
        return False
    least = min(map(float, words))
    most = max(map(float, words))
    distant = [(low, high) for low, high in ranges if high - low < min(abs(low), abs(high))]
    return any(low <= least and most <= high for low, high in distant)


def _column(table: Table, names: tuple[str, ...]) -> int | None:
    """Take a title that is one of the names, or else has one among its words, as stop_lat does."""
    if (found := table.find(names)) is not None:
        return found
    columns = [at for at, title in enumerate(table.header) if set(words_of(title)) & set(names)]
    # A column such as "long name" is no longitude.
    columns = [at for at in columns if any(cell[-1:].isdigit() for cell in table.texts(at))]
    if len(columns) > 1:
        titles = " and ".join(shown(table.header[at]) for at in columns)
        cause = f"the columns {titles} could each be the {names[0]}"
        raise InputError(f"{cause}; call the right one {names[0]!r}", line=table.header_line)
    return columns[0] if columns else None


def _in_columns(table: Table, east: int, north: int, in_degrees: bool) -> Positions:
    nouns = ("longitude", "latitude") if in_degrees else ("coordinate", "coordinate")
    pairs = zip(table.optional(east, nouns[0]), table.optional(north, nouns[1]), strict=True)
    points: list[Point | None] = []
    for (x, y), (line, _) in zip(pairs, table.rows, strict=True):
        if (x is None) != (y is None):
            raise InputError(f"the {nouns[y is None]} is missing", line=line)
        points.append(None if x is None or y is None else (x, y))
    return Positions(points, in_degrees, (east, north))


def _in_one_column(table: Table, column: int, latitude_first: bool) -> Positions:
    points: list[Point | None] = []
    for cell, (line, _) in zip(table.texts(column), table.rows, strict=True):
        if cell and not _PAIR.fullmatch(cell):
            raise InputError(f"expected two decimal numbers, not {shown(cell)}", line=line)
        pair = [float(word) for match in _PAIR.finditer(cell) for word in match.groups()]
        points.append((pair[latitude_first], pair[not latitude_first]) if pair else None)
    return Positions(points, True, (column,))


def misfit(point: Point, crs: str, option: str) -> str:
    """Say why a point has no place on the earth."""
    if crs != DEGREES:
        return f"{point} lies outside the coordinate system {shown(crs)}"
    if are_degrees(point[::-1]):
        return f"{point} is no longitude and latitude; are they swapped?"
    return (
        f"{point} is no longitude and latitude; if it is projected, name its system with {option}"
    )
