"""Telling a file's format from its content, and handing it to that format's reader."""

import re
from pathlib import Path
from typing import Any

from ..._errors import InputError
from ..document import Document
from ..options import implied_problem
from . import (
    dimacs,
    edge_table,
    graphml,
    json_file,
    matrix_table,
    osm,
    point_table,
    sndlib,
    steinlib,
    tsplib,
)
from .syntax import table, text, workbook, xml_tree

# Room for a long opening comment, without searching the whole of a large file for each format.
_CHARACTERS_SAMPLED = 50_000


def _line_like(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"^[ \t]*(?:{pattern})", re.IGNORECASE | re.MULTILINE)


_PLAIN_FORMATS = (
    (_line_like(r"33D32945|section[ \t]+(graph|comment)\b"), steinlib.read),
    (_line_like(r"dimension[ \t]*:?[ \t]*\d|type[ \t]*:[ \t]*\w*(tsp|op)\b"), tsplib.read),
    (_line_like(r"p[ \t]+sp[ \t]"), dimacs.read),
)
_SNDLIB = _line_like(r"\?SNDlib|nodes[ \t]*\([ \t]*$")
_TITLES = edge_table.TITLES + point_table.TITLES
_XML = re.compile(r"\s*<(\?xml|!|graphml|osm|network)")


def read_file(path: Path, options: dict[str, Any]) -> Document:
    """Takes the options that a reader uses out of `options`."""
    raw = text.read_bytes(path)
    if workbook.is_workbook(raw):
        return _from_table(table.from_workbook(raw, _TITLES), options)
    content = text.decode(raw)
    del raw
    start = content[:_CHARACTERS_SAMPLED]
    if start.lstrip().startswith(("{", "[")) or path.suffix.lower() == ".json":
        return json_file.read(content)
    if _XML.match(start):
        return _from_xml(content, options)
    if _SNDLIB.search(start):
        return sndlib.document_of(sndlib.from_native(content), options)
    for pattern, reader in _PLAIN_FORMATS:
        if pattern.search(start):
            return reader(content)
    return _from_table(table.from_text(content, _TITLES), options)


def costs_in(found: table.Table) -> Document:
    """Read a table that gives a cost for every pair of nodes, as points or as a matrix."""
    return point_table.read(found) if point_table.holds_points(found) else matrix_table.read(found)


def _from_table(found: table.Table, options: dict[str, Any]) -> Document:
    if implied_problem(options) in ("tsp", "ring-star") or (
        point_table.holds_points(found) and found.find(edge_table.HEADS) is None
    ):
        return costs_in(found)
    timed = implied_problem(options) == "time-windows"
    return edge_table.read(found, options.pop("weight", None), options.pop("time", None), timed)


def _from_xml(content: str, options: dict[str, Any]) -> Document:
    if re.search(r"<osm[\s>]", content[:_CHARACTERS_SAMPLED]):
        return osm.read(content, options.pop("weight", None), options.pop("time", None))
    root = xml_tree.parse(content.lstrip())
    if root.tag == "graphml":
        return graphml.read(root, options.pop("weight", None), options.pop("time", None))
    if root.tag == "network":
        return sndlib.document_of(sndlib.from_xml(root), options)
    raise InputError(f"expected GraphML, OpenStreetMap or SNDlib, not <{root.tag}>", line=root.line)
