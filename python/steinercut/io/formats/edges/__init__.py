"""Edges in a table, a frame or a layer: between named nodes, or drawn as lines."""

from collections.abc import Hashable, Mapping
from functools import partial
from itertools import chain
from typing import Any

from ....base.errors import InputError, shown
from ....problems.fields import number
from ...document import Document
from ...options import wants_times
from ..syntax import text
from ..syntax.table import Table
from . import direction_column, directions, joining, levels, mending
from .columns import Columns
from .directions import Directions
from .lines import Drawing
from .openings import Ends
from .reverse_costs import Column

TAILS = ("u", "source", "from", "tail", "node1", "start", "origin", "src", "i", "from_node")
HEADS = ("v", "target", "to", "head", "node2", "end", "destination", "dst", "j", "to_node")
COSTS = ("cost", "weight", "length", "distance", "w")
TIMES = ("time", "travel_time", "duration", "free_flow_time")
_TAILS = TAILS + directions.LINK_TAILS
_HEADS = HEADS + directions.LINK_HEADS
TITLES = _TAILS + _HEADS + COSTS


def are_in(table: Table) -> bool:
    return table.holds_lines() or _names_nodes(table)


def read(table: Table, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    document = Document({"problem": "stsp", "edges": []}, counted=table.counted)
    drawing = Drawing(table, options.pop("crs", table.crs)) if table.holds_lines() else None
    others = Columns.of_table(table, options)
    if drawing:
        ends = _ends_of_lines(document, drawing, others)
    else:
        ends = _ends(table, others, options.get("weight"))
    heights = levels.read(others, options)
    amounts = [_costs(document, table, ends, options.pop("weight", None), drawing)]
    timed = wants_times(options) and table.find(TIMES) is not None
    if time := options.pop("time", TIMES if timed else None):
        amounts.append(_column(table, ends, time, "time", "; choose one with --time"))
    ways = directions.of_rows(table, others, ends, amounts, options)
    if drawing and not ends:
        is_open = [
            bool(there or back) for there, back in zip(ways.along, ways.against, strict=True)
        ]
        document.doubts += mending.mend(drawing, is_open, heights, _join_within(options))
        if amounts[0].is_measured:
            ways = ways.with_costs(drawing.lengths())
        rows = joining.add_lines(document, drawing, ways, heights)
    else:
        if heights and heights.are_of_ends:
            ends = _on_their_levels(document, others, ends, heights)
        rows = _add_edges(document, table, ends, ways)
        document.source.shapes = drawing.shapes_of(rows) if drawing else {}
    others.report_to(document)
    document.data["directed"] = ways.directed
    document.lines["edges"] = [table.rows[row][0] for row in rows]
    document.edge_rows = rows
    document.row_attributes = partial(_attributes, table, others.tags)
    document.edge_access = {
        at: ways.access[row] for at, row in enumerate(rows) if row in ways.access
    }
    document.source.crs = drawing.crs if drawing else None
    document.source.edge_keys = None if table.keys is None else [table.keys[row] for row in rows]
    return document


def _attributes(table: Table, tags: list[Mapping[str, str]], row: int) -> dict[str, Any]:
    own = table.record(row)
    packed = tags[row].items() if tags else ()
    return own | {key: value for key, value in packed if own.get(key) in (None, "")}


def _join_within(options: dict[str, Any]) -> float | None:
    given = options.pop("join_within", None)
    return None if given is None else number(given, "distance of join_within", ())


def _on_their_levels(
    document: Document, others: Columns, ends: Ends, heights: levels.Levels
) -> Ends:
    source = document.source
    ends, source.stand_ins = levels.parted_nodes(others, ends, heights)
    if source.places:
        source.places |= {new: source.places[node] for new, node in source.stand_ins.items()}
    return ends


def _names_nodes(table: Table) -> bool:
    return table.find(_TAILS) is not None and table.find(_HEADS) is not None


def _ends(table: Table, others: Columns, weight: Any = None) -> Ends:
    if table.header:
        tail = table.column(_TAILS, "first node")
        head = table.column(_HEADS, "second node")
        tail, head = _as_driven(table, others, tail, head)
    else:
        tail = 0
        head = 1
        for line, row in table.rows:
            if len(row) != 3 or weight:
                cause = f"expected a header such as 'u,v,{weight or 'cost'}'"
                other = "" if weight else ", or three columns without one"
                raise InputError(f"{cause}{other}, not {shown(row)}", line=line)
    labels = _whole_again([*table.labels(tail), *table.labels(head)])
    return list(zip(labels[: len(table.rows)], labels[len(table.rows) :], strict=True))


def _as_driven(table: Table, others: Columns, tail: int, head: int) -> tuple[int, int]:
    """In OSMnx's undirected graphs u and v are in any order, and `oneway` is about from and to."""
    first = table.find(["from"])
    last = table.find(["to"])
    if first is None or last is None or not direction_column.candidates(others):
        return tail, head
    rows = zip(*map(table.texts, (tail, head, first, last)), strict=True)
    return (first, last) if all({u, v} == {a, b} for u, v, a, b in rows) else (tail, head)


def _whole_again(labels: list[Hashable]) -> list[Hashable]:
    """pandas writes 2.0 for 2 in a column that once had a gap. Beside 2.5, it is a name."""
    distinct = set(labels)
    decimals = [v for v in distinct if isinstance(v, str) and "." in v and text.is_number(v)]
    whole: dict[Hashable, Hashable] = {label: text.whole_label(label) for label in decimals}
    if any(label == twin for label, twin in whole.items()) or distinct.isdisjoint(whole.values()):
        return labels
    return [whole.get(label, label) for label in labels]


def _ends_of_lines(document: Document, drawing: Drawing, others: Columns) -> Ends:
    """Return none if the lines must be joined by their points: "source" may be a surveyor."""
    table = drawing.table
    if not _names_nodes(table):
        return []
    columns = [table.column(names, "node") for names in (_TAILS, _HEADS)]
    is_text = table.values is None
    ends = _ends(table, others) if is_text or all(all(table.texts(c)) for c in columns) else []
    document.source.places = drawing.places_of(ends) if ends else {}
    if document.source.places or is_text:
        return ends
    titles = " and ".join(shown(table.header[column]) for column in columns)
    document.doubts.append(f"{titles} do not name the lines' ends, so lines join where they meet")
    return []


def _costs(
    document: Document, table: Table, ends: Ends, weight: Any, drawing: Drawing | None
) -> Column:
    if ends and not table.header:
        return Column("cost", table.costs(2, "cost"))
    # On bare lines, "weight" may be a lorry's and "length" in degrees: the geometry is safer.
    usual = COSTS if ends else ("cost",)
    if drawing and weight in (None, "length") and table.find([weight] if weight else usual) is None:
        document.source.unit = drawing.unit
        return Column("length", drawing.lengths(), is_measured=True)
    return _column(table, ends, weight or usual, "cost", "; choose one with --weight")


def _column(table: Table, ends: Ends, given: Any, noun: str, hint: str) -> Column:
    """`given` is a title, a choice of titles, or a function of an edge."""
    if callable(given):
        pairs = ends or [(None, None)] * len(table.rows)
        return Column(noun, [given(u, v, table.record(at)) for at, (u, v) in enumerate(pairs)])
    column = table.column(given if isinstance(given, tuple) else [str(given)], noun, hint)
    return Column(table.header[column], table.costs(column, noun))


def _add_edges(document: Document, table: Table, ends: Ends, ways: Directions) -> list[int]:
    """Returns the row of each edge."""
    rows: list[int] = []
    closed_ends: list[Hashable] = []
    for row, (u, v) in enumerate(ends):
        edges = ways.edges(row, u, v)
        document.data["edges"] += edges
        rows += [row] * len(edges)
        closed_ends += [] if edges else [u, v]
    _doubt_lookalikes(document, ends)
    document.name_nodes(closed_ends, any_labels=table.values is not None)
    return rows


def _doubt_lookalikes(document: Document, ends: Ends) -> None:
    labels = set(chain.from_iterable(ends))
    for label in sorted(
        label for label in labels if isinstance(label, str) and not label.isascii()
    ):
        if (twin := text.label(text.plain(label))) != label and twin in labels:
            document.doubts.append(f"the nodes {label!a} and {twin!a} look alike, but are two")
