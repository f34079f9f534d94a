"""Edge lists in a table, a frame or a layer."""

from collections.abc import Hashable
from typing import Any

from ..._errors import InputError, shown
from ..document import Document
from ..options import implied_problem
from . import directions, lines
from .directions import Directions
from .syntax import text
from .syntax.table import Table

TAILS = ("u", "source", "from", "tail", "node1", "start", "origin", "src", "i", "from_node")
HEADS = ("v", "target", "to", "head", "node2", "end", "destination", "dst", "j", "to_node")
# Transport models name a link's ends like this, and their links run one way.
LINK_TAILS, LINK_HEADS = ("init_node", "from_node_id"), ("term_node", "to_node_id")
COSTS = ("cost", "weight", "length", "distance", "w")
TIMES = ("time", "travel_time", "duration", "free_flow_time")
TITLES = TAILS + HEADS + COSTS + LINK_TAILS + LINK_HEADS


def names_nodes(table: Table) -> bool:
    return None not in (table.find(TAILS + LINK_TAILS), table.find(HEADS + LINK_HEADS))


def read(table: Table, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    weight, time = options.pop("weight", None), options.pop("time", None)
    drawn = lines.drawing_of(table, options)
    ends = _ends(table, weight) if not drawn or names_nodes(table) else None
    places = drawn.places_of(ends) if drawn and ends else None
    if drawn and not places and table.values is not None:
        # Then such titles as "source" or "from" mean something else.
        ends = None
    costs, title = _costs(table, ends, weight, drawn)
    columns, titles = [costs], [title]
    if time or (implied_problem(options) == "time-windows" and table.find(TIMES) is not None):
        times, title = _amounts(table, ends, time or TIMES, "time", "; choose one with --time")
        columns, titles = [costs, times], [*titles, title]
    ways, directed = _ways(table, ends, columns, titles, options)
    if ends:
        document = _between_nodes(table, ends, ways, directed, drawn if places else None)
        document.source.places = places or {}
    else:
        assert drawn
        document = drawn.network(ways, directed, options.pop("profile", None))
    document.counted = table.counted
    if drawn:
        document.source.crs = drawn.crs
        document.source.unit = drawn.unit if titles[0] == lines.MEASURED else None
    return document


Ends = list[tuple[Hashable, Hashable]]


def _ends(table: Table, weight: Any) -> Ends:
    if table.header:
        tail = table.column(TAILS + LINK_TAILS, "first node")
        head = table.column(HEADS + LINK_HEADS, "second node")
    else:
        tail, head = 0, 1
        for line, row in table.rows:
            if len(row) != 3 or weight:
                cause = f"expected a header such as 'u,v,{weight or 'cost'}'"
                other = "" if weight else ", or three columns without one"
                raise InputError(f"{cause}{other}, not {shown(row)}", line=line)
    labels = _whole_again([*table.labels(tail), *table.labels(head)])
    return list(zip(labels[: len(table.rows)], labels[len(table.rows) :], strict=True))


def _whole_again(labels: list[Hashable]) -> list[Hashable]:
    """pandas writes 2.0 for 2 in a column that once had a gap. Beside 2.5, it is a name."""
    distinct = set(labels)
    decimals = [v for v in distinct if isinstance(v, str) and "." in v and text.is_number(v)]
    whole: dict[Hashable, Hashable] = {label: text.whole_label(label) for label in decimals}
    if any(label == twin for label, twin in whole.items()) or distinct.isdisjoint(whole.values()):
        return labels
    return [whole.get(label, label) for label in labels]


def _costs(
    table: Table, ends: Ends | None, weight: Any, drawn: lines.Drawing | None
) -> tuple[list[Any], str]:
    if not table.header and ends:
        return table.costs(2, "cost"), "cost"
    # On bare lines, "weight" may be a lorry's and "length" in degrees: the geometry is safer.
    names = weight or (COSTS if ends else COSTS[:1])
    if drawn and weight in (None, "length") and table.find([weight] if weight else names) is None:
        return drawn.lengths(), lines.MEASURED
    return _amounts(table, ends, names, "cost", "; choose one with --weight")


def _amounts(
    table: Table, ends: Ends | None, given: Any, noun: str, hint: str
) -> tuple[list[Any], str]:
    """`given` is a title, a choice of titles, or a function of an edge."""
    if callable(given):
        pairs = ends or [(None, None)] * len(table.rows)
        return [given(u, v, table.record(at)) for at, (u, v) in enumerate(pairs)], noun
    column = table.column(given if isinstance(given, tuple) else [str(given)], noun, hint)
    return table.costs(column, noun), table.header[column]


def _ways(
    table: Table,
    ends: Ends | None,
    columns: list[list[Any]],
    titles: list[str],
    options: dict[str, Any],
) -> tuple[Directions, bool]:
    """Return what each row costs in each direction, and whether the network is directed."""
    nothing: list[directions.Amounts] = [None] * len(table.rows)
    if options.get("ignore_direction"):
        ways = directions.of_rows(table.without(directions.ONE_WAY), columns, titles)
        either = [a or b for a, b in zip(ways.along, ways.against, strict=True)]
        return Directions(either, either), False
    ways = directions.of_rows(table, columns, titles)
    if not directions.are_given(table):
        one_way = options.get("directed") or table.find(LINK_TAILS) is not None
        return (Directions(ways.along, nothing), True) if one_way else (ways, False)
    if ways.are_alike and not options.get("directed"):
        return ways, False
    if ends and table.find(directions.REVERSE_COSTS) is None and _lists_both_ways(ends, ways):
        pairs = zip(ways.along, ways.against, strict=True)
        return Directions(
            ways.along, [None if along else against for along, against in pairs]
        ), True
    return ways, True


def _lists_both_ways(ends: Ends, ways: Directions) -> bool:
    """OSMnx has a row for each direction of a two-way street, and their times may differ."""
    two_way = {pair for pair, a, b in zip(ends, ways.along, ways.against, strict=True) if a and b}
    return all((v, u) in two_way for u, v in two_way)


def _between_nodes(
    table: Table, ends: Ends, ways: Directions, directed: bool, drawn: lines.Drawing | None
) -> Document:
    document = Document({"problem": "stsp", "edges": [], "directed": directed})
    closed_ends, rows = [], []
    for at, ((u, v), (line, _)) in enumerate(zip(ends, table.rows, strict=True)):
        along, against = ways.along[at], ways.against[at] if directed else None
        for edge in ([u, v, *along] if along else None, [v, u, *against] if against else None):
            if edge:
                document.add("edges", edge, line)
                rows.append(at)
        if not along and not against:
            closed_ends += [u, v]
    document.name_nodes(closed_ends, any_labels=table.values is not None)
    if drawn:
        document.source.shapes = drawn.shapes_of(rows)
    if table.keys is not None:
        document.source.edge_keys = [table.keys[at] for at in rows]
    return document
