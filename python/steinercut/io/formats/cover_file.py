"""A file that says which streets to cover: polygons, or a table of edges."""

import re
from collections.abc import Collection
from pathlib import Path

from ...base.errors import InputError
from . import json_file
from .syntax import layers, records, shapes, table_file, text, workbook
from .syntax.table import Table

_POLYGON = re.compile(r"^[ \t\"]*(?:SRID=\d+;)?\s*(?:MULTI)?POLYGON\s*Z?M?\s*\(", re.I | re.M)


def read(path: Path, titles: Collection[str], layer: str | None) -> Table:
    raw = text.read_bytes(path)
    if layers.holds_layers(raw):
        return layers.read(path, raw, "Polygon", layer)
    if workbook.is_workbook(raw):
        return table_file.from_workbook(raw, titles)
    content = text.decode(raw)
    if _POLYGON.match(content.lstrip()):
        return from_well_known_text(content)
    if not content.lstrip().startswith("{"):
        return table_file.from_text(content, titles)
    data = json_file.read(content).data
    if data.get("type") in ("Polygon", "MultiPolygon"):
        data = {"type": "Feature", "geometry": data, "crs": data.get("crs")}
    if not records.is_geojson(data):
        raise InputError("expected a table of edges, or a polygon in GeoJSON")
    return records.from_geojson(data)


def from_well_known_text(content: str) -> Table:
    """Each polygon starts a line, and may take several."""
    starts = [found.start() for found in _POLYGON.finditer(content)] or [0]
    polygons = []
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        polygon = content[start:end].strip().strip('"')
        if not shapes.is_shape(polygon) or polygon.count("(") != polygon.count(")"):
            line = content.count("\n", 0, start) + 1
            raise InputError("not a polygon in well-known text; is it cut off?", line=line)
        polygons.append(polygon)
    system = shapes.system_of(polygons[0])
    return records.table_of([], [()] * len(polygons), polygons, system, "polygon")
