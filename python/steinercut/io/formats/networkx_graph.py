"""networkx's graphs, OSMnx's among them."""

from typing import Any

from ..document import Document
from .attributed import Link, document_of


def read(graph: Any, weight: str | None, time: str | None) -> Document:
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    links = (Link(tuple(key), attributes) for *key, attributes in edges)
    weight = weight or ("length" if "crs" in graph.graph else "weight")
    columns = [weight, time] if time else [weight]
    return document_of(
        dict(graph.nodes(data=True)), links, graph.graph, graph.is_directed(), columns
    )
