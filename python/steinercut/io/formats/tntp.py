"""The network files of Transportation Networks for Research, whose links are one-way."""

import re
from typing import Any

from ...base.errors import InputError, shown, suggestion
from ..document import Document
from ..document.access import Access
from ..options import wants_times
from .syntax import text as words

# Files title these differently, but all have them in this order after the two nodes.
COLUMNS = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll")
_METADATA = re.compile(r"<([^>]*)>\s*(.*)")


def read(text: str, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    timed = wants_times(options)
    names = [options.pop("weight", "length"), options.pop("time", "time" if timed else None)]
    columns = [_column(name) for name in names if name]
    document = Document({"problem": "stsp", "edges": [], "directed": True})
    declared: dict[str, int] = {}
    links: list[list[str]] = []
    line = 0
    for line, content in words.numbered_lines(text):
        if match := _METADATA.match(content):
            key = match[1].upper()
            if key in ("NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE"):
                declared[key] = words.count(match[2], key.lower(), line)
        elif not content.startswith(("~", "#")) and (cells := content.split(";")[0].split()):
            if "NUMBER OF NODES" not in declared:
                cause = "expected <NUMBER OF NODES> before this; a network's file ends in _net.tntp"
                raise InputError(cause, line=line)
            if len(cells) <= max(columns):
                expected = " ".join(["tail", "head", *COLUMNS][: max(columns) + 1])
                raise InputError(f"expected '{expected}', not {shown(content)}", line=line)
            ends = [words.node(cell, declared["NUMBER OF NODES"], line) for cell in cells[:2]]
            # The nodes below the first through node are zones, where trips only begin and end.
            if min(ends) < declared.get("FIRST THRU NODE", 0):
                document.edge_access[len(document.data["edges"])] = Access.LOCAL
            amounts = [words.number(cells[at], COLUMNS[at - 2], line) for at in columns]
            document.add("edges", [*ends, *amounts], line)
            links.append(cells[2:])
    found = len(document.data["edges"])
    if found != declared.get("NUMBER OF LINKS", found):
        cause = f"the file declares {declared['NUMBER OF LINKS']} links but lists {found}"
        raise InputError(f"{cause}; is it cut off?", line=line)
    document.has_zones = True
    document.edge_rows = list(range(found))
    document.row_attributes = lambda row: dict(
        zip((*COLUMNS, "link_type"), links[row], strict=False)
    )
    return document


def _column(name: Any) -> int:
    name = "free_flow_time" if name == "time" else name
    if name not in COLUMNS:
        raise InputError(f"TNTP has no column {shown(name)}; {suggestion(name, COLUMNS)}")
    return 2 + COLUMNS.index(name)
