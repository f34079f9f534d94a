"""Telling a file's format from its content, and handing it to that format's reader."""

import re
import tempfile
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any

from ...base.errors import InputError
from ..document import Document, Reader, counting
from ..options import implied_problem
from . import (
    dimacs,
    edges,
    fleet_tables,
    graphml,
    json_file,
    matrix_gaps,
    matrix_reply,
    matrix_table,
    nearp,
    osm,
    point_table,
    positions,
    sndlib,
    steinlib,
    tntp,
    tsplib,
    valencia,
    vroom,
)
from .osm import extract, pbf
from .syntax import layers, records, table_file, text, waypoints, workbook, xml_tree
from .syntax.table import Table

# Room for a long opening comment, without searching the whole of a large file for each format.
_CHARACTERS_SAMPLED = 50_000


def _line_like(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"^[ \t]*(?:{pattern})", re.IGNORECASE | re.MULTILINE)


_PLAIN_FORMATS = (
    (_line_like(r"33D32945|section[ \t]+(graph|comment)\b"), steinlib.read),
    (_line_like(r"dimension[ \t]*:?[ \t]*\d|type[ \t]*:[ \t]*\w*(tsp|op)\b"), tsplib.read),
    (_line_like(r"p[ \t]+sp[ \t]"), dimacs.read),
    (_line_like(r"\w*ista_aristas_(no)?req\b"), valencia.read),
    (nearp.MARK, nearp.read),
    (fleet_tables.SOLOMON, fleet_tables.solomon),
    (fleet_tables.CORDEAU, fleet_tables.cordeau),
    (fleet_tables.LI_AND_LIM, fleet_tables.li_and_lim),
)
_SNDLIB = _line_like(r"\?SNDlib|nodes[ \t]*\([ \t]*$")
_TNTP = _line_like(r"<(number of (zones|nodes|links)|end of metadata)>")
_TITLES = edges.TITLES + positions.TITLES
_XML = re.compile(r"\s*<(\?xml|!|graphml|osm|network|gpx|kml)")
# A table's title may begin with a bracket too.
_JSON = re.compile(r"""\s*(\{\s*["}]|\[\s*(\{\s*"|\[\s*[-\d"\[]|[-\d.\s,]*\]\s*\Z))""")


def reader_of(path: Path, options: dict[str, Any]) -> Reader:
    """Load a file. The reader needs it no more. Takes "layer" out of `options` if it has layers."""
    if pbf.is_pbf(text.first_bytes(path)):
        return partial(osm.read, extract.from_pbf(path))
    raw = text.read_bytes(path)
    if pbf.is_pbf(raw):
        return partial(osm.read, _unpacked_pbf(raw))
    if layers.holds_layers(raw):
        return partial(from_table, layers.read(path, raw, "LineString", options.pop("layer", None)))
    raw = waypoints.unzipped_kml(raw) or raw
    if workbook.is_workbook(raw):
        sheet = options.pop("layer", None)
        return partial(from_table, table_file.from_workbook(raw, _TITLES, sheet, "--layer"))
    content = text.decode(raw)
    del raw
    start = content[:_CHARACTERS_SAMPLED]
    if _JSON.match(start) or path.suffix.lower() in (".json", ".geojson"):
        return partial(_from_json, content)
    if _XML.match(start):
        return _reader_of_xml(content)
    if _TNTP.search(start):
        return partial(tntp.read, content)
    if _SNDLIB.search(start):
        return partial(sndlib.document_of, sndlib.from_native(content))
    for pattern, read_plain in _PLAIN_FORMATS:
        if pattern.search(start):
            return partial(_without_options, read_plain, content)
    return partial(from_table, table_file.from_text(content, _TITLES))


def read_points(path: Path, titles: Collection[str], layer: str | None) -> Table:
    """Read a table, or the points of GeoJSON, GPX, KML or a layer."""
    raw = text.read_bytes(path)
    if layers.holds_layers(raw):
        return layers.read(path, raw, "Point", layer)
    raw = waypoints.unzipped_kml(raw) or raw
    if workbook.is_workbook(raw):
        return table_file.from_workbook(raw, titles, layer, "--stops-layer")
    content = text.decode(raw)
    if _XML.match(content):
        root = xml_tree.parse(content.lstrip())
        if root.tag not in waypoints.ROOTS:
            raise InputError(f"expected a table, GPX or KML, not <{root.tag}>", line=root.line)
        return waypoints.read(root, wants_lines=False)
    if not re.match(r'\s*\{\s*"', content):
        return table_file.from_text(content, titles)
    if not records.is_geojson(data := json_file.read(content).data):
        raise InputError("expected a table, or GeoJSON features")
    return records.from_geojson(data)


def costs_in(found: Table, options: dict[str, Any]) -> Document:
    """Read a table that gives a cost for every pair of nodes, as points or as a matrix."""
    if not matrix_table.is_labelled(found) and point_table.holds_points(found):
        return point_table.read(found, options)
    document = matrix_table.read(found)
    matrix_gaps.review(document, options)
    return document


def from_table(found: Table, options: dict[str, Any]) -> Document:
    with counting(found.counted):
        wants_matrix = implied_problem(options) in ("tsp", "ring-star") and not found.holds_lines()
        if wants_matrix or matrix_table.seems_to_be(found):
            document = costs_in(found, options)
        elif not edges.are_in(found) and point_table.holds_points(found):
            document = point_table.read(found, options)
        else:
            document = edges.read(found, options)
    document.doubts += found.doubts
    return document


def _without_options(
    read_plain: Callable[[str], Document], content: str, options: dict[str, Any]
) -> Document:
    return read_plain(content)


def _unpacked_pbf(content: bytes) -> extract.Extract:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "map.pbf")
        path.write_bytes(content)
        return extract.from_pbf(path)


def _from_json(content: str, options: dict[str, Any]) -> Document:
    document = json_file.read(content)
    if records.is_geojson(document.data):
        return from_table(records.from_geojson(document.data), options)
    if vroom.is_request(document.data):
        return vroom.on_matrices(document)
    if matrix_reply.is_reply(document.data):
        document = matrix_reply.read(document, options)
        matrix_gaps.review(document, options)
    return document


def _reader_of_xml(content: str) -> Reader:
    if re.search(r"<osm[\s>]", content[:_CHARACTERS_SAMPLED]):
        return partial(osm.read, extract.from_xml(content))
    root = xml_tree.parse(content.lstrip())
    if root.tag == "graphml":
        return partial(graphml.read, root)
    if root.tag == "network":
        return partial(sndlib.document_of, sndlib.from_xml(root))
    if root.tag in waypoints.ROOTS:
        return partial(from_table, waypoints.read(root, wants_lines=True))
    cause = f"expected GraphML, OpenStreetMap, SNDlib, GPX or KML, not <{root.tag}>"
    raise InputError(cause, line=root.line)
