"""networkx's graphs, OSMnx's among them."""

from collections.abc import Hashable, Iterator
from typing import Any

from ..document import Document
from .attributed import Attributes, Link, document_of


def read(graph: Any, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    weight = options.pop("weight", "length" if "crs" in graph.graph else "weight")
    columns = [weight, *([options.pop("time")] if "time" in options else [])]
    links = _links(graph)
    directed = graph.is_directed()
    if any(map(callable, columns)):
        along = [_with_values(graph, link, columns) for link in links]
        links = iter(along)
        if not directed:
            turned = (
                Link((*link.key[1::-1], *link.key[2:]), link.attributes) for link in _links(graph)
            )
            against = [_with_values(graph, link, columns) for link in turned]
            # A function may tell the two directions of an edge apart.
            directed = any(a.values != b.values for a, b in zip(along, against, strict=True))
            links = iter(along + against if directed else along)
    nodes = dict(graph.nodes(data=True))
    return document_of(nodes, links, graph.graph, directed, columns, options)


def _links(graph: Any) -> Iterator[Link]:
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    return (Link(tuple(key), attributes) for *key, attributes in edges)


def _with_values(graph: Any, link: Link, columns: list[Any]) -> Link:
    u, v = link.key[:2]
    data = (
        _OneOfParallel(next(iter(graph[u][v])), link.attributes)
        if link.key[2:]
        else link.attributes
    )
    link.values = {at: name(u, v, data) for at, name in enumerate(columns) if callable(name)}
    return link


class _OneOfParallel(dict[Hashable, Any]):
    """On a multigraph, networkx hands a weight function the parallel edges by key.

    Here each is handed over alone, since each needs a cost. Its attributes answer by name too.
    """

    def __init__(self, key: Hashable, attributes: Attributes) -> None:
        super().__init__({key: attributes})
        self._attributes = attributes

    def __missing__(self, name: str) -> Any:
        return self._attributes[name]

    def __contains__(self, name: Any) -> bool:
        return super().__contains__(name) or name in self._attributes

    def get(self, name: Any, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401
