"""SteinLib's STP format, which PACE 2018 uses without the header."""

from ...base.errors import InputError, shown
from ..document import Document
from .syntax import text as words


def read(text: str) -> Document:
    reader = _Reader()
    section = None
    line = 0
    for line, content in words.numbered_lines(text):
        keyword, *values = content.split()
        keyword = keyword.lower()
        if keyword == "section":
            if section:
                raise InputError(f"the {section} section has no END", line=line)
            section = " ".join(values).lower()
        elif keyword == "end":
            section = None
        elif section and not keyword.startswith("#"):
            reader.take(section, keyword, values, line)
    if section:
        raise InputError(f"the file is cut off in its {section} section", line=line)
    return reader.finished(line)


class _Reader:
    def __init__(self) -> None:
        self._document = Document({"problem": "stsp"})
        self._declared: dict[str, int] = {}

    def take(self, section: str, keyword: str, values: list[str], line: int) -> None:
        document = self._document
        match section, keyword, values:
            case "comment", "name", _:
                document.data["name"] = " ".join(values).strip('"')
            case ("graph", "nodes" | "edges", [count]) | ("terminals", "terminals", [count]):
                self._declared[keyword] = words.count(count, f"number of {keyword}", line)
            case "graph", "e", [u, v, cost]:
                edge = [self._node(u, line), self._node(v, line), words.number(cost, "cost", line)]
                document.add("edges", edge, line)
            case "terminals", "t", [node]:
                document.add("required", self._node(node, line), line)
            case "terminals", "root", [node]:
                document.data["depot"] = self._node(node, line)
            case "coordinates", "dd", [node, x, y]:
                place = [words.number(value, "coordinate", line) for value in (x, y)]
                document.add("coordinates", [self._node(node, line), *place], line)
            case "graph", "a" | "arcs", _:
                raise InputError("directed STP files are not supported", line=line)
            case "graph" | "terminals", _, _:
                content = shown(" ".join([keyword.upper(), *values]))
                expected = "'E u v cost'" if section == "graph" else "'T node'"
                raise InputError(f"expected {expected}, not {content}", line=line)

    def finished(self, line: int) -> Document:
        data = self._document.data
        for noun, key in (("edges", "edges"), ("terminals", "required")):
            found = len(data.get(key, []))
            if found != self._declared.get(noun, found):
                cause = f"the file declares {self._declared[noun]} {noun} but lists {found}"
                # People edit the terminals and leave their count; lost edges are damage.
                if noun == "edges":
                    raise InputError(cause, line=line)
                self._document.doubts.append(f"{cause}; the listed ones are used")
        self._document.name_nodes(data.get("required", []))
        return self._document

    def _node(self, word: str, line: int) -> int:
        if "nodes" not in self._declared:
            raise InputError("a node is named before the 'Nodes' line", line=line)
        return words.node(word, self._declared["nodes"], line)
