"""Tables whose cells are values already: GeoJSON's features, a layer's, and a frame's rows."""

from collections.abc import Mapping, Sequence
from typing import Any

from ....base.errors import InputError
from ...document import counting
from ...streets.projections import DEGREES, system_named
from .shapes import is_shape, shape_of
from .table import Table
from .workbook import cell_text


def table_of(
    header: Sequence[Any],
    records: Sequence[Sequence[Any]],
    geometries: Sequence[Any] | None,
    crs: object,
    counted: str,
) -> Table:
    if not len(records):
        raise InputError(f"there are no {counted}s")
    rows = [(line, list(map(cell_text, record))) for line, record in enumerate(records, 1)]
    table = Table(list(map(str, header)), 0, rows, ",", values=records, counted=counted)
    table.crs = system_named(crs)
    with counting(counted):
        if geometries is None:
            table.read_shapes()
        else:
            table.shapes = [shape_of(shape, line) for line, shape in enumerate(geometries, 1)]
    if not header and not any(table.shapes):
        raise InputError(f"the {counted}s have neither a geometry nor a column")
    return table


def is_geojson(data: Mapping[str, Any]) -> bool:
    return data.get("type") in ("FeatureCollection", "Feature")


def from_geojson(data: Mapping[str, Any]) -> Table:
    features = data.get("features") if data["type"] == "FeatureCollection" else [data]
    if not isinstance(features, list) or not all(
        isinstance(feature, dict) and isinstance(feature.get("properties"), dict | None)
        for feature in features
    ):
        raise InputError("the features must be a list of objects, and their properties objects")
    known = [feature.get("properties") or {} for feature in features]
    header = list(dict.fromkeys(key for properties in known for key in properties))
    records = [[properties.get(key) for key in header] for properties in known]
    geometries = [feature.get("geometry") for feature in features]
    return table_of(header, records, geometries, _named_system(data.get("crs")), "feature")


def _named_system(crs: Any) -> object:
    """GeoJSON of before RFC 7946 may name a system, and QGIS still does."""
    if crs is None:
        return DEGREES
    properties = crs.get("properties") if isinstance(crs, dict) else None
    if not isinstance(properties, dict):
        return crs
    return properties.get("name") or properties.get("code") or crs


def is_frame(value: Any) -> bool:
    return hasattr(value, "reset_index") and hasattr(value, "isna")


def from_frame(frame: Any) -> Table:
    """The levels of an index that have names, as OSMnx's u, v and key do, count as columns."""
    crs = getattr(frame, "crs", None)
    if frame.ndim == 1:
        frame = frame.to_frame(frame.name or "node")
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(level=levels) if levels else frame
    header = []
    columns = []
    geometries = None
    for at, title in enumerate(frame.columns):
        column = frame.iloc[:, at]
        pairs = zip(column.tolist(), column.isna().tolist(), strict=True)
        values = [None if missing else value for value, missing in pairs]
        first = next((value for value in values if value is not None), None)
        if isinstance(first, str) or not is_shape(first):
            header.append(title)
            columns.append(values)
        elif geometries is None or title == getattr(frame, "geometry", column).name:
            geometries = values
    records = list(zip(*columns, strict=True)) if columns else [()] * len(frame)
    return table_of(header, records, geometries, crs, "row")
