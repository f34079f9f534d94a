"""Points in a table, with the straight or great-circle distances between them as costs."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ...base.errors import InputError
from ...problems.source import Point, Stop
from ..document import Document
from ..streets import projections
from ..streets.earth import metres_between
from ..streets.projections import DEGREES, PLANE
from . import positions, time_columns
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
    crs = options.pop("crs", table.crs)
    nodes = _labels(table)
    on_map = measured = positions.find(table)
    if None not in (table.find(["x"]), table.find(["y"])) and crs != DEGREES:
        measured = positions.plain(table)
    assert on_map and measured
    points = _points(table, measured)
    system = DEGREES if measured.in_degrees else crs or PLANE
    costs = _straight(points) if system == PLANE else _great_circle(table, system, points)
    coordinates = [[node, *point] for node, point in zip(nodes, points, strict=True)]
    data = {"problem": "tsp", "costs": costs, "nodes": nodes, "coordinates": coordinates}
    lines = {key: [line for line, _ in table.rows] for key in ("costs", "nodes", "coordinates")}
    document = Document(data, lines, counted=table.counted)
    source = document.source
    source.crs = system
    source.unit = None if system == PLANE else "m"
    source.stops = _stops(table, nodes, measured)
    if times := time_columns.suspects(table, options):
        remedy = "they need a network, with this table as its --stops"
        document.doubts.append(time_columns.doubt_of(table, times, remedy))
    if on_map.in_degrees and not measured.in_degrees:
        source.places = {v: xy for v, xy in zip(nodes, on_map.points, strict=True) if xy}
    if source.places or (crs is None and projections.look_like_degrees(points)):
        source.crs = DEGREES
    if crs is None and system != source.crs:
        document.doubts.append(
            "the table seems to hold degrees of longitude and latitude, but distances are by x and "
            f"y on a plane; give --crs {DEGREES} for great-circle metres, or --crs {PLANE}"
        )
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
