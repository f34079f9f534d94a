"""The shortest-path format of the ninth DIMACS challenge, whose arcs are one-way."""

from ...base.errors import InputError, shown
from ..document import Document
from .syntax import text as words


def read(text: str) -> Document:
    document = Document({"problem": "stsp", "edges": [], "directed": True})
    node_count = arc_count = None
    line = 0
    for line, content in words.numbered_lines(text):
        match content.lower().split():
            case ["p", "sp", nodes, arcs] if node_count is None:
                node_count = words.count(nodes, "number of nodes", line)
                arc_count = words.count(arcs, "number of arcs", line)
            case ["a", u, v, cost] if node_count is not None:
                ends = [words.node(end, node_count, line) for end in (u, v)]
                document.add("edges", [*ends, words.number(cost, "cost", line)], line)
            case [first, *_] if first[0] not in "c#":
                expected = "p sp nodes arcs" if node_count is None else "a u v cost"
                raise InputError(f"expected '{expected}', not {shown(content)}", line=line)
    if (found := len(document.data["edges"])) != arc_count:
        raise InputError(
            f"the file declares {arc_count} arcs but lists {found}; is it cut off?", line=line
        )
    return document
