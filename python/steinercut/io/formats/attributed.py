"""Graphs whose nodes and edges carry named attributes: networkx's, and GraphML's."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...base.errors import InputError, shown
from ...problems.fields import is_closed
from ...problems.nodes import Nodes
from ...problems.source import Point, Source
from ..document import Document
from ..document.access import Access
from ..streets.one_way import BOTH, CLOSED
from ..streets.projections import DEGREES, PLANE, are_degrees, lines_to_degrees, system_named
from .edges import of_graphs
from .edges.columns import Columns
from .syntax import text
from .syntax.shapes import shape_of

Attributes = Mapping[str, Any]
_DEGREE_AXES = (
    ("lon", "lat"),
    ("longitude", "latitude"),
    ("Longitude", "Latitude"),
    ("lng", "lat"),
)
# The units of the attributes that OSMnx gives a street.
_UNITS = {"length": "m", "travel_time": "s"}
# A shape that starts farther than this from its nodes, in degrees, is in some other system.
_STRAY_DEGREES = 0.001


@dataclass(slots=True)
class Link:
    # The two ends, and the key among parallel edges if the graph has those.
    key: tuple[Hashable, ...]
    attributes: Attributes
    line: int = 0
    # What functions gave for this edge, by their position among the columns.
    values: dict[int, Any] | None = None
    # Whether it runs from the second end of its key to the first.
    is_turned: bool = False


def document_of(
    nodes: Mapping[Hashable, Attributes],
    links: Iterable[Link],
    graph: Attributes,
    directed: bool,
    columns: list[Any],
    options: dict[str, Any],
) -> Document:
    """`columns` gives the cost, and perhaps the time. Takes the options that it uses."""
    document = Document({"problem": "stsp", "edges": [], "nodes": Nodes(nodes)})
    source = document.source
    source.edge_keys = []
    source.crs = options.pop("crs", None) or system_named(graph.get("crs"))
    rows: list[Attributes] = []
    for link, access in _open_links(document, list(links), directed, options):
        for end in link.key[:2]:
            if end not in nodes:
                raise InputError(
                    f"an edge ends at node {shown(end)}, which is not declared", line=link.line
                )
        amounts = [_value(link, at, name) for at, name in enumerate(columns)]
        if any(amount is None or is_closed(amount) for amount in amounts):
            continue
        shape = shape_of(link.attributes.get("geometry"), link.line)
        if shape and shape.kind == "linestring" and len(shape.parts) == 1 < len(shape.parts[0]):
            source.shapes[len(source.edge_keys)] = shape.parts[0]
        if access:
            document.edge_access[len(rows)] = access
        source.edge_keys.append(link.key)
        rows.append(link.attributes)
        ends = link.key[1::-1] if link.is_turned else link.key[:2]
        document.add("edges", [*ends, *amounts], link.line)
    # The two directions of an undirected edge share their attributes.
    first_use: dict[int, int] = {}
    document.edge_rows = [first_use.setdefault(id(row), at) for at, row in enumerate(rows)]
    document.row_attributes = rows.__getitem__
    if "crs" in graph:
        source.unit = _UNITS.get(columns[0])
        source.unit_seconds = 1 if columns[-1] == "travel_time" else None
    _place(document, nodes)
    document.aliases = _aliases(nodes)
    return document


def _open_links(
    document: Document, links: list[Link], directed: bool, options: dict[str, Any]
) -> Iterator[tuple[Link, Access | None]]:
    """Yield the links that their attributes leave open, each with any limit on its access."""
    records = [link.attributes for link in links]
    columns = Columns.of_records(records, [link.line for link in links], options)
    ends = [(link.key[0], link.key[1]) for link in links]
    openings = of_graphs.read(columns, records, ends, directed, options)
    columns.report_to(document)
    directed = directed or not {BOTH, CLOSED}.issuperset(openings.by_row)
    document.data["directed"] = directed
    for row, (link, opening) in enumerate(zip(links, openings.by_row, strict=True)):
        assert opening
        if opening.along:
            yield link, openings.access.get(row)
        if opening.against and directed:
            yield replace(link, is_turned=True), openings.access.get(row)


def _place(document: Document, nodes: Mapping[Hashable, Attributes]) -> None:
    """Maps take longitude and latitude where the nodes have them beside x and y."""
    source = document.source
    first = next(iter(nodes.values()), {})
    projected = source.crs not in (None, DEGREES, PLANE)
    own_axes = ("lon", "lat") if "lon" in first and (projected or "x" not in first) else ("x", "y")
    document.data["coordinates"] = _coordinates(nodes, own_axes) or [
        [node, *known["pos"][:2]] for node, known in nodes.items() if _has_position(known)
    ]
    axes = next((axes for axes in _DEGREE_AXES if all(axis in first for axis in axes)), None)
    if axes is None or (source.crs == DEGREES and "x" in first):
        return
    try:
        places = {node: (float(x), float(y)) for node, x, y in _coordinates(nodes, axes)}
    except (TypeError, ValueError):
        return
    if not are_degrees(list(places.values())):
        return
    source.places = places
    source.grid = source.crs if projected else None
    source.crs = DEGREES
    try:
        source.shapes = _shapes_in_degrees(source, document.data["edges"])
    except (ImportError, InputError) as error:
        source.shapes = {}
        document.doubts.append(f"the streets are drawn straight, since {error}")


def _shapes_in_degrees(source: Source, edges: list[list[Any]]) -> dict[int, list[Point]]:
    shapes = source.shapes
    if source.grid and shapes:
        shapes = lines_to_degrees(source.grid, shapes)

    def fits(line: list[Point], edge: list[Any]) -> bool:
        ends = (source.places[node] for node in edge[:2] if node in source.places)
        return any(math.dist(line[0], end) < _STRAY_DEGREES for end in ends)

    return {edge: line for edge, line in shapes.items() if fits(line, edges[edge])}


def _coordinates(nodes: Mapping[Hashable, Attributes], axes: tuple[str, str]) -> list[list[Any]]:
    return [
        [node, *(_number(known[axis], "coordinate", None) for axis in axes)]
        for node, known in nodes.items()
        if all(axis in known for axis in axes)
    ]


def _aliases(nodes: Mapping[Hashable, Attributes]) -> dict[str, Hashable]:
    """igraph and Gephi number the nodes, and keep what the user calls them in an attribute."""
    names = {node: known.get("name", known.get("label")) for node, known in nodes.items()}
    uses = Counter(name for name in names.values() if isinstance(name, str))
    return {name: node for node, name in names.items() if isinstance(name, str) and uses[name] == 1}


def _has_position(attributes: Attributes) -> bool:
    place = attributes.get("pos", "")
    return not isinstance(place, str) and hasattr(place, "__len__") and len(place) >= 2


def _value(link: Link, column: int, name: Any) -> Any:
    if link.values and column in link.values:
        return link.values[column]
    if link.attributes.get(name) is None:
        there = ", ".join(sorted(str(key) for key in link.attributes if key != name))
        hint = (
            f"its attributes are {there}; choose one with --weight (weight=...)"
            if there
            else "it has none"
        )
        raise InputError(
            f"the edge {shown(link.key)} has no attribute {name!r}: {hint}", line=link.line
        )
    value = link.attributes[name]
    return math.inf if text.is_infinite(value) else _number(value, name, link.line)


def _number(value: Any, noun: str, line: int | None) -> Any:
    return text.number(value.strip(), noun, line) if isinstance(value, str) else value
