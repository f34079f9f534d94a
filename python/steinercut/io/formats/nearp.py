"""The NEARP files of SINTEF: capacitated routing over nodes, edges and arcs."""

import re

from ...base.errors import InputError, shown
from ..document import Document
from .syntax import text as words

MARK = re.compile(r"^[ \t]*#Required N[ \t]*:", re.MULTILINE)
_SETTING = re.compile(r"([#A-Za-z][A-Za-z ]*):\s*(.*)")
_ITEM = re.compile(r"(N|E|A|NrE|NrA)(\d+)\s+(.*)")
_CELLS = {"N": "demand service", "E": "from to cost demand service", "NrE": "from to cost"}
_CELLS |= {"A": _CELLS["E"], "NrA": _CELLS["NrE"]}
# The kinds of item that each count covers.
_COUNTS = {
    "#Required N": ("N",),
    "#Required E": ("E",),
    "#Required A": ("A",),
    "#Edges": ("E", "NrE"),
    "#Arcs": ("A", "NrA"),
}


def read(text: str) -> Document:
    """The published values leave out the cost of service, which is the same in every plan."""
    document = Document({"problem": "fleet", "edges": [], "directed": True, "jobs": []})
    settings: dict[str, tuple[int, str]] = {}
    kinds = []
    line = 0
    for line, content in words.numbered_lines(text):
        if item := _ITEM.fullmatch(content):
            _add(document, item[1], int(item[2]), item[3].split(), line)
            kinds.append(item[1])
        elif setting := _SETTING.fullmatch(content):
            settings[setting[1].strip()] = line, setting[2].strip()

    def value(key: str) -> float:
        if key not in settings:
            raise InputError(f"{key!r} is missing")
        return words.number(settings[key][1], key, settings[key][0])

    for key, own in _COUNTS.items():
        if (found := sum(map(kinds.count, own))) != value(key):
            cause = f"the file declares {key} {value(key)}, but lists {found}"
            raise InputError(f"{cause}; is it cut off?", line=line)
    count = value("#Vehicles")
    vehicle = {"start": value("Depot Node"), "count": count if count > 0 else None}
    document.add("vehicles", vehicle | {"capacity": value("Capacity")}, settings["Capacity"][0])
    if "Name" in settings:
        document.data["name"] = settings["Name"][1]
    return document


def _add(document: Document, kind: str, number: int, cells: list[str], line: int) -> None:
    titles = _CELLS[kind].split()
    if len(cells) != len(titles):
        raise InputError(f"expected '{_CELLS[kind]}', not {shown(' '.join(cells))}", line=line)
    values = {
        title: words.number(cell, title, line) for title, cell in zip(titles, cells, strict=True)
    }
    if kind == "N":
        document.add("jobs", {"node": number, "delivery": values["demand"]}, line)
        return
    first = len(document.data["edges"])
    document.add("edges", [values["from"], values["to"], values["cost"]], line)
    if kind.endswith("E"):
        document.add("edges", [values["to"], values["from"], values["cost"]], line)
    if "demand" in values:
        edges = list(range(first, len(document.data["edges"])))
        document.add("jobs", {"edges": edges, "delivery": values["demand"]}, line)
