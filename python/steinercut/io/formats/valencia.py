"""The arc-routing format of the University of Valencia: postman problems, and capacitated ones."""

import re
from typing import Any, NamedTuple

from ...base.errors import InputError, shown
from ..document import Document
from ..streets.projections import PLANE
from .syntax import text as words

# The cost of a direction that does not exist.
_CLOSED = 99_999_999
_LINK = re.compile(r"\(\s*([^\s,]+)\s*,\s*([^\s)]+)\s*\)\s*coste?\s+(\S+)(?:\s+(\S+))?", re.I)
_DEMAND = re.compile(r"\s+demanda\s+(\S+)$", re.I)
_FLEET = re.compile(r"(DEPOSITO|CAPACIDAD)\s*:\s*(.*)", re.I)
# Published files have lost the first letter of some words.
_LIST = re.compile(r"\w*ISTA_ARISTAS_(NO)?REQ\b", re.I)
_COUNT = re.compile(r"\w*(ERTICES|RISTAS_REQ|RISTAS_NOREQ)\s*:\s*(.*)", re.I)
_NAME = re.compile(r"\w*OMBRE\s*:\s*(.+)", re.I)


class _Link(NamedTuple):
    ends: list[int]
    along: float
    # None if the line has one cost only.
    against: float | None
    required: bool
    line: int
    demand: float | None


def read(text: str) -> Document:
    reader = _Reader()
    for line, content in words.numbered_lines(text):
        reader.take(content, line)
    return reader.finished()


class _Reader:
    def __init__(self) -> None:
        self._document = Document({"problem": "stsp", "edges": []})
        self._declared: dict[str, int] = {}
        self._links: list[_Link] = []
        self._fleet: dict[str, float] = {}
        # Whether the current list is that of the required links; None before the first.
        self._required: bool | None = None
        self._in_coordinates = False
        self._line = 0

    def take(self, content: str, line: int) -> None:
        """Any other line is a remark."""
        self._line = line
        if heading := _LIST.match(content):
            self._required = not heading[1]
        elif count := _COUNT.match(content):
            self._declared[count[1].upper()] = words.count(count[2], "count", line)
        elif name := _NAME.match(content):
            self._document.data["name"] = name[1]
        elif content.startswith("("):
            self._links.append(self._link(content))
        elif content.upper().startswith("COORDENADAS"):
            self._in_coordinates = True
        elif setting := _FLEET.match(content):
            self._fleet[setting[1].upper()] = words.number(setting[2], setting[1].lower(), line)
        elif self._in_coordinates and words.is_number(content.split()[0]):
            self._place(content)

    def finished(self) -> Document:
        self._check_counts()
        document = self._document
        directed = any(link.against not in (None, link.along) for link in self._links)
        for link in self._links:
            self._add(link, directed)
        document.data["directed"] = directed
        document.source.crs = PLANE
        if self._fleet or any(link.demand is not None for link in self._links):
            self._make_fleet()
        return document

    def _make_fleet(self) -> None:
        """VEHICULOS is the least number that the demand needs, and no limit."""
        document = self._document
        for key in sorted({"DEPOSITO", "CAPACIDAD"} - set(self._fleet)):
            raise InputError(f"{key} is missing; is the file cut off?", line=self._line)
        required = (link for link in self._links if link.required)
        document.data |= {"problem": "fleet", "jobs": []}
        for link, edges in zip(required, document.data.pop("required_edges", []), strict=True):
            if link.demand is None:
                raise InputError("a required link lacks its 'demanda'", line=link.line)
            own = edges if isinstance(edges, list) else [edges]
            document.add("jobs", {"edges": own, "delivery": link.demand}, link.line)
        vehicle = {"start": self._fleet["DEPOSITO"], "capacity": self._fleet["CAPACIDAD"]}
        document.data["vehicles"] = [{**vehicle, "count": None}]

    def _link(self, content: str) -> _Link:
        line = self._line
        loaded = _DEMAND.search(content)
        demand = words.number(loaded[1], "demand", line) if loaded else None
        found = _LINK.fullmatch(_DEMAND.sub("", content))
        if self._required is None:
            raise InputError("a link comes before LISTA_ARISTAS_REQ", line=line)
        if not found:
            raise InputError(f"expected '(u, v) coste c_uv c_vu', not {shown(content)}", line=line)
        ends = [self._node(found[1]), self._node(found[2])]
        along = words.number(found[3], "cost", line)
        against = words.number(found[4], "cost", line) if found[4] else None
        if self._links and (against is None) != (self._links[0].against is None):
            raise InputError("some links have one cost and some two; is it cut off?", line=line)
        return _Link(ends, along, against, self._required, line, demand)

    def _place(self, content: str) -> None:
        node, *axes = content.split()
        if len(axes) != 2:
            raise InputError(f"expected 'node x y', not {shown(content)}", line=self._line)
        place = [words.number(axis, "coordinate", self._line) for axis in axes]
        self._document.add("coordinates", [self._node(node), *place], self._line)

    def _node(self, word: str) -> int:
        if "ERTICES" not in self._declared:
            raise InputError("a node is named before the VERTICES line", line=self._line)
        return words.node(word, self._declared["ERTICES"], self._line)

    def _check_counts(self) -> None:
        for key, required in (("RISTAS_REQ", True), ("RISTAS_NOREQ", False)):
            found = sum(link.required == required for link in self._links)
            if found != self._declared.get(key, found):
                kind = "required" if required else "other"
                cause = f"the file declares {self._declared[key]} {kind} links but lists {found}"
                raise InputError(f"{cause}; is it cut off?", line=self._line)

    def _add(self, link: _Link, directed: bool) -> None:
        document = self._document
        (u, v) = link.ends
        first = len(document.data["edges"])
        arcs: list[list[Any]] = [[u, v, link.along], [v, u, link.against]]
        for arc in arcs if directed else arcs[:1]:
            if arc[2] != _CLOSED:
                document.add("edges", arc, link.line)
        positions = list(range(first, len(document.data["edges"])))
        if link.required and not positions:
            raise InputError("a required link is closed in both directions", line=link.line)
        if link.required:
            document.add("required_edges", positions if positions[1:] else first, link.line)
