"""GraphML, as OSMnx and networkx save it."""

from collections import Counter
from collections.abc import Hashable
from typing import Any

from ...base.errors import InputError
from ..document import Document
from .attributed import Attributes, Link, document_of
from .syntax import text
from .syntax.xml_tree import Element


def read(root: Element, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    graphs = list(root.all("graph"))
    if len(graphs) != 1 or any(graphs[0].all("node", "graph")) or any(graphs[0].all("hyperedge")):
        raise InputError("expected one graph, with no nested graph or hyperedge", line=root.line)
    graph = graphs[0]
    keys = list(root.all("key"))
    names = {key["id"]: key.attributes.get("attr.name", key["id"]) for key in keys}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
    for key in keys:
        for tag, values in defaults.items():
            if key.attributes.get("for", "all") in (tag, "all"):
                values.update((names[key["id"]], default.text) for default in key.all("default"))

    def attributes(element: Element) -> dict[str, str]:
        given = {names.get(data["key"], data["key"]): data.text for data in element.all("data")}
        return defaults[element.tag] | given

    nodes: dict[Hashable, Attributes] = {
        text.label(n["id"]): attributes(n) for n in graph.all("node")
    }
    by_default = graph.attributes.get("edgedefault", "directed") == "directed"
    one_way = [
        edge.attributes.get("directed", str(by_default)).lower() in ("true", "1")
        for edge in graph.all("edge")
    ]
    directed = any(one_way)
    links = []
    seen = Counter[tuple[Hashable, Hashable]]()
    for edge, only_forwards in zip(graph.all("edge"), one_way, strict=True):
        ends = (text.label(edge["source"]), text.label(edge["target"]))
        known = attributes(edge)
        # OSMnx keeps the key among parallel edges in the id, and older versions in an attribute.
        key_text = known.get("key") or edge.attributes.get("id") or str(seen[ends])
        seen[ends] += 1
        links.append(Link((*ends, text.label(key_text)), known, edge.line))
        if directed and not only_forwards:
            links.append(Link((*ends[::-1], text.label(key_text)), known, edge.line))
    # OSMnx calls the cost length, and networkx and igraph call it weight.
    there = links[0].attributes if links else {}
    weight = options.pop(
        "weight", "weight" if "weight" in there and "length" not in there else "length"
    )
    columns = [weight, *([options.pop("time")] if "time" in options else [])]
    if any(map(callable, columns)):
        raise InputError("a function as the weight needs a graph: read the file with networkx")
    return document_of(nodes, links, attributes(graph), directed, columns, options)
