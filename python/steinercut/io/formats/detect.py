"""Telling a file's format from its content, and handing it to that format's reader."""

import re
import tempfile
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ..._errors import InputError
from ..document import Document, counting
from ..options import implied_problem
from . import (
    dimacs,
    edges,
    graphml,
    json_file,
    matrix_table,
    osm,
    osrm,
    point_table,
    positions,
    sndlib,
    steinlib,
    tntp,
    tsplib,
    valencia,
)
from .osm import extract, pbf
from .syntax import layers, records, table_file, text, workbook, xml_tree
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
)
_SNDLIB = _line_like(r"\?SNDlib|nodes[ \t]*\([ \t]*$")
_TNTP = _line_like(r"<(number of (zones|nodes|links)|end of metadata)>")
_TITLES = edges.TITLES + positions.TITLES
_XML = re.compile(r"\s*<(\?xml|!|graphml|osm|network)")


def read_file(path: Path, options: dict[str, Any]) -> Document:
    """Takes the options that a reader uses out of `options`."""
    if pbf.is_pbf(text.first_bytes(path)):
        return osm.read(extract.from_pbf(path), options)
    raw = text.read_bytes(path)
    if pbf.is_pbf(raw):
        return _from_packed_pbf(raw, options)
    if layers.holds_layers(raw):
        return from_table(layers.read(path, raw, "LineString", options.pop("layer", None)), options)
    if workbook.is_workbook(raw):
        return from_table(table_file.from_workbook(raw, _TITLES), options)
    content = text.decode(raw)
    del raw
    start = content[:_CHARACTERS_SAMPLED]
    if start.lstrip().startswith(("{", "[")) or path.suffix.lower() == ".json":
        return _from_json(json_file.read(content), options)
    if _XML.match(start):
        return _from_xml(content, options)
    if _TNTP.search(start):
        return tntp.read(content, options)
    if _SNDLIB.search(start):
        return sndlib.document_of(sndlib.from_native(content), options)
    for pattern, reader in _PLAIN_FORMATS:
        if pattern.search(start):
            return reader(content)
    return from_table(table_file.from_text(content, _TITLES), options)


def read_points(path: Path, titles: Collection[str], layer: str | None) -> Table:
    """Read a table, or the points of GeoJSON or of a layer."""
    raw = text.read_bytes(path)
    if layers.holds_layers(raw):
        return layers.read(path, raw, "Point", layer)
    if workbook.is_workbook(raw):
        return table_file.from_workbook(raw, titles)
    content = text.decode(raw)
    if not re.match(r'\s*\{\s*"', content):
        return table_file.from_text(content, titles)
    if not records.is_geojson(data := json_file.read(content).data):
        raise InputError("expected a table, or GeoJSON features")
    return records.from_geojson(data)


def costs_in(found: Table, options: dict[str, Any]) -> Document:
    """Read a table that gives a cost for every pair of nodes, as points or as a matrix."""
    if not matrix_table.is_labelled(found) and point_table.holds_points(found):
        return point_table.read(found, options)
    return matrix_table.read(found)


def from_table(found: Table, options: dict[str, Any]) -> Document:
    with counting(found.counted):
        wants_matrix = implied_problem(options) in ("tsp", "ring-star") and not found.holds_lines()
        if wants_matrix or matrix_table.seems_to_be(found):
            return costs_in(found, options)
        if not edges.are_in(found) and point_table.holds_points(found):
            return point_table.read(found, options)
        return edges.read(found, options)


def _from_packed_pbf(content: bytes, options: dict[str, Any]) -> Document:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "map.pbf")).write_bytes(content)
        return osm.read(extract.from_pbf(path), options)


def _from_json(document: Document, options: dict[str, Any]) -> Document:
    if records.is_geojson(document.data):
        return from_table(records.from_geojson(document.data), options)
    return osrm.read(document, options) if osrm.is_reply(document.data) else document


def _from_xml(content: str, options: dict[str, Any]) -> Document:
    if re.search(r"<osm[\s>]", content[:_CHARACTERS_SAMPLED]):
        return osm.read(extract.from_xml(content), options)
    root = xml_tree.parse(content.lstrip())
    if root.tag == "graphml":
        return graphml.read(root, options)
    if root.tag == "network":
        return sndlib.document_of(sndlib.from_xml(root), options)
    raise InputError(f"expected GraphML, OpenStreetMap or SNDlib, not <{root.tag}>", line=root.line)
