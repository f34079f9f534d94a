"""Reading any supported file or graph. The content decides the format, not the file's name."""

import os
import re
import warnings
from pathlib import Path
from typing import Any

from .._errors import InputError
from .._result import Result
from ..problems import from_dict
from ..problems.instance import Instance
from . import (
    attributed,
    dimacs,
    edge_table,
    graphml,
    json_file,
    matrix_table,
    osm,
    sndlib,
    steinlib,
    table,
    text,
    tsplib,
    workbook,
    xml_file,
)
from .document import Document, errors_in
from .options import given_options, implied_problem
from .pose import pose


def _line_like(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"^[ \t]*(?:{pattern})", re.IGNORECASE | re.MULTILINE)


_PLAIN_FORMATS = (
    (_line_like(r"33D32945|section[ \t]+(graph|comment)\b"), steinlib.read),
    (_line_like(r"dimension[ \t]*:?[ \t]*\d|type[ \t]*:[ \t]*\w*(tsp|op)\b"), tsplib.read),
    (_line_like(r"p[ \t]+sp[ \t]"), dimacs.read),
)
_SNDLIB = _line_like(r"\?SNDlib|nodes[ \t]*\([ \t]*$")
_TITLES = edge_table.TITLES + matrix_table.TITLES
_XML = re.compile(r"\s*<(\?xml|!|graphml|osm|network)")


def read(path: str | os.PathLike[str], **options: Any) -> Instance:
    """Read an instance; raise InputError, with the file and line, if that is not possible.

    The options are those of the command line, such as `problem`, `required`, `depot` and `weight`.
    They replace what the file says.
    """
    with errors_in(path):
        options = given_options(options)
        document = _parse(Path(path), options)
    document.data.setdefault("name", Path(path).name.split(".")[0])
    with errors_in(path, document):
        return _instance(document, options, f"{os.fspath(path)}: ")


def from_graph(graph: Any, **options: Any) -> Instance:
    """Make an instance from a networkx graph or a SciPy sparse matrix, with the options of `read`.

    `weight` is "length" for an OSMnx graph and "weight" for any other. A stop may be a node or a
    pair of longitude and latitude.
    """
    options = given_options(options)
    if hasattr(graph, "is_multigraph"):
        document = attributed.from_networkx(
            graph, options.pop("weight", None), options.pop("time", None)
        )
    elif hasattr(graph, "tocoo"):
        document = attributed.from_sparse(graph)
    else:
        raise TypeError(
            f"expected a networkx graph or a SciPy sparse matrix, not {type(graph).__name__}"
        )
    return _instance(document, options, "")


def read_result(path: str | os.PathLike[str]) -> Result:
    with errors_in(path):
        document = json_file.read(text.decode(text.read_bytes(Path(path))))
    with errors_in(path, document):
        return Result.from_dict(document.data)


def _instance(document: Document, options: dict[str, Any], prefix: str) -> Instance:
    pose(document, options)
    instance = from_dict(document.data)
    instance._source = document.source
    for doubt in document.doubts:
        warnings.warn(prefix + doubt, stacklevel=3)
    return instance


def _parse(path: Path, options: dict[str, Any]) -> Document:
    """Takes the options that a reader uses out of `options`."""
    raw = text.read_bytes(path)
    if workbook.is_workbook(raw):
        return _from_table(table.from_workbook(raw, _TITLES), options)
    content = text.decode(raw)
    del raw
    start = content[:50_000]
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


def _from_table(found: table.Table, options: dict[str, Any]) -> Document:
    if implied_problem(options) in ("tsp", "ring-star") or (
        matrix_table.holds_points(found) and found.find(edge_table.HEADS) is None
    ):
        return matrix_table.read(found)
    timed = implied_problem(options) == "time-windows"
    return edge_table.read(found, options.pop("weight", None), options.pop("time", None), timed)


def _from_xml(content: str, options: dict[str, Any]) -> Document:
    if re.search(r"<osm[\s>]", content[:50_000]):
        return osm.read(content, options.pop("weight", None), options.pop("time", None))
    root = xml_file.parse(content.lstrip())
    if root.tag == "graphml":
        return graphml.read(root, options.pop("weight", None), options.pop("time", None))
    if root.tag == "network":
        return sndlib.document_of(sndlib.from_xml(root), options)
    raise InputError(f"expected GraphML, OpenStreetMap or SNDlib, not <{root.tag}>", line=root.line)
