"""Graphs whose nodes and edges carry named attributes: networkx's, and GraphML's."""

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..._errors import InputError, shown
from ...problems.nodes import Nodes
from ...problems.source import Point
from ..document import Document
from ..streets.projections import is_geographic
from .syntax import text

Attributes = Mapping[str, Any]


@dataclass(slots=True)
class Link:
    # The two ends, and the key among parallel edges if the graph has those.
    key: tuple[Hashable, ...]
    attributes: Attributes
    line: int = 0


def document_of(
    nodes: Mapping[Hashable, Attributes],
    links: Iterable[Link],
    graph: Attributes,
    directed: bool,
    columns: list[str],
) -> Document:
    """`columns` names the cost, and perhaps the time."""
    document = Document(
        {"problem": "stsp", "edges": [], "nodes": Nodes(nodes), "directed": directed}
    )
    source = document.source
    source.edge_keys = []
    axes = _axes(nodes, graph)
    if "crs" in graph:
        source.geographic = is_geographic(graph["crs"]) or axes != ("x", "y")
    for link in links:
        for end in link.key[:2]:
            if end not in nodes:
                raise InputError(
                    f"an edge ends at node {shown(end)}, which is not declared", line=link.line
                )
        if "geometry" in link.attributes and axes == ("x", "y"):
            source.shapes[len(source.edge_keys)] = _shape(link.attributes["geometry"], link.line)
        source.edge_keys.append(link.key)
        document.add("edges", [*link.key[:2], *(_value(link, name) for name in columns)], link.line)
    document.data["coordinates"] = [
        [node, *(_number(known[axis], "coordinate", None) for axis in axes)]
        for node, known in nodes.items()
        if all(axis in known for axis in axes)
    ] or [[node, *known["pos"][:2]] for node, known in nodes.items() if _has_position(known)]
    return document


def _axes(nodes: Mapping[Hashable, Attributes], graph: Attributes) -> tuple[str, str]:
    first = next(iter(nodes.values()), {})
    projected = "crs" in graph and not is_geographic(graph["crs"])
    return ("lon", "lat") if "lon" in first and (projected or "x" not in first) else ("x", "y")


def _has_position(attributes: Attributes) -> bool:
    place = attributes.get("pos", "")
    return not isinstance(place, str) and hasattr(place, "__len__") and len(place) >= 2


def _value(link: Link, name: str) -> Any:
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
    return _number(link.attributes[name], name, link.line)


def _number(value: Any, noun: str, line: int | None) -> Any:
    return text.number(value.strip(), noun, line) if isinstance(value, str) else value


def _shape(geometry: Any, line: int) -> list[Point]:
    """Read a Shapely line or its well-known text; any other geometry is drawn straight."""
    if getattr(geometry, "geom_type", None) == "LineString":
        return [(x, y) for x, y, *_ in geometry.coords]
    match = re.fullmatch(r"\s*LINESTRING[ Z]*\((.*)\)\s*", str(geometry), re.DOTALL | re.IGNORECASE)
    pairs = [point.split() for point in match[1].split(",")] if match else []
    if any(len(pair) < 2 for pair in pairs):
        raise InputError("a point of the geometry has fewer than two coordinates", line=line)
    return [
        (text.number(x, "coordinate", line), text.number(y, "coordinate", line))
        for x, y, *_ in pairs
    ]
