"""Edge lists in a table."""

from typing import Any

from ..._errors import InputError, shown
from ..document import Document
from .syntax.table import Table

TAILS = ("u", "source", "from", "tail", "node1", "start", "origin", "src", "i", "from_node")
HEADS = ("v", "target", "to", "head", "node2", "end", "destination", "dst", "j", "to_node")
COSTS = ("cost", "weight", "length", "distance", "w")
TIMES = ("time", "travel_time", "duration")
TITLES = TAILS + HEADS + COSTS


def read(table: Table, weight: str | None, time: str | None, timed: bool) -> Document:
    if table.header:
        tail, head = table.column(TAILS, "first node"), table.column(HEADS, "second node")
        cost = table.column([weight] if weight else COSTS, "cost", "; choose one with --weight")
    else:
        tail, head, cost = range(3)
        for line, row in table.rows:
            if len(row) != 3 or weight:
                cause = f"expected a header such as 'u,v,{weight or 'cost'}'"
                other = "" if weight else ", or three columns without one"
                raise InputError(f"{cause}{other}, not {shown(row)}", line=line)
    columns: list[list[Any]] = [table.labels(tail), table.labels(head), table.numbers(cost, "cost")]
    if time or (timed and table.find(TIMES) is not None):
        columns.append(table.numbers(table.column([time] if time else TIMES, "time"), "time"))
    edges = list(map(list, zip(*columns, strict=True)))
    return Document({"problem": "stsp", "edges": edges}, {"edges": [at for at, _ in table.rows]})
