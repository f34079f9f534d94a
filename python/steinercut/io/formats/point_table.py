"""Points in a table, with the straight or great-circle distances between them as costs."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ..._errors import InputError
from ...problems.source import Point, Stop
from ..document import Document
from ..streets import projections
from ..streets.earth import metres_between
from ..streets.projections import DEGREES, PLANE
from . import positions
from .matrix_table import check_size
from .positions import Positions
from .stop_names import described
from .syntax.table import Table

LABELS = ("node", "id", "name", "label", "stop_id")
_MILLIMETRE_DIGITS = 3


def holds_points(table: Table) -> bool:
    return positions.find(table) is not None


def read(table: Table, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    check_size(table)
    crs, found, doubts = options.pop("crs", None) or table.crs, positions.find(table), []
    assert found
    plain, beside = positions.plain(table), None
    if found.in_degrees and None not in (table.find(["x"]), table.find(["y"])) and crs != DEGREES:
        assert plain
        found, beside = plain, found
        if crs is None:
            doubts.append(f"distances are by x and y; --crs {DEGREES} takes longitude and latitude")
    points, nodes = _points(table, found), _labels(table)
    if found.in_degrees and crs in (None, PLANE):
        crs = DEGREES
    if crs in (None, PLANE):
        costs = _straight(points)
    else:
        costs = _great_circle(table, DEGREES if found.in_degrees else crs, points)
    lines = [line for line, _ in table.rows]
    coordinates = [[node, *point] for node, point in zip(nodes, points, strict=True)]
    data = {"problem": "tsp", "costs": costs, "nodes": nodes, "coordinates": coordinates}
    document = Document(data, dict.fromkeys(("costs", "nodes", "coordinates"), lines))
    document.doubts, document.counted, source = doubts, table.counted, document.source
    source.unit = None if crs in (None, PLANE) else "m"
    source.crs = DEGREES if found.in_degrees else crs or PLANE
    if beside:
        source.crs, source.places = DEGREES, dict(zip(nodes, _points(table, beside), strict=True))
    elif crs is None and projections.look_like_degrees(points):
        source.crs = DEGREES
        doubts.append(
            "x and y look like degrees of longitude and latitude, but distances are taken on a "
            f"plane; give --crs {DEGREES} for great-circle metres, or --crs {PLANE}"
        )
    source.stops = _stops(table, nodes, found)
    return document


def _points(table: Table, found: Positions) -> list[Point]:
    for point, (line, _) in zip(found.points, table.rows, strict=True):
        if point is None:
            raise InputError("the coordinate is missing", line=line)
    return [point for point in found.points if point]


def _labels(table: Table) -> list[Hashable]:
    """Names may repeat or be missing, as ids may not; the rows' numbers then serve."""
    numbers: list[Hashable] = list(range(len(table.rows)))
    if (column := table.find(LABELS)) is None:
        return numbers
    cells = table.texts(column)
    if cells[-1].lower() in ("total", "totals", "sum"):
        cause = "the last row looks like a total, not a point; remove or rename it"
        raise InputError(cause, line=table.rows[-1][0])
    if column == table.find(["name", "label"]) and len(set(cells) - {""}) < len(cells):
        return numbers
    return [v if isinstance(v, int | str) else str(v) for v in table.labels(column)]


def _stops(table: Table, nodes: list[Hashable], found: Positions) -> list[Stop]:
    stops = described(table, {*found.columns, table.find(["node"])})
    for stop, node in zip(stops, nodes, strict=True):
        stop.node = node
    return stops


def _straight(points: list[Point]) -> Any:
    with np.errstate(all="ignore"):
        axes = np.array(points, dtype=float).T
        return np.hypot(*(np.subtract.outer(axis, axis) for axis in axes)).tolist()


def _great_circle(table: Table, crs: str, points: list[Point]) -> list[list[float]]:
    degrees = projections.to_degrees(crs, points)
    for at in np.flatnonzero(np.isnan(degrees[:, 0]))[:1].tolist():
        raise InputError(positions.misfit(points[at], crs, "--crs"), line=table.rows[at][0])
    return [metres_between(row, degrees).round(_MILLIMETRE_DIGITS).tolist() for row in degrees]
