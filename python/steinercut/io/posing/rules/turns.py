"""The turns that a user gives: by three nodes, or by two edges."""

import os
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ....base.errors import InputError, shown
from ....problems.fields import is_closed, numbers
from ...document import counting, errors_in
from ...formats.syntax import records, table_file, text
from ...formats.syntax.table import Table
from .finding import POSITION, EdgeFinder

_NODES = (("from", "from_node", "u"), ("via", "via_node", "node"), ("to", "to_node", "w"))
# The titles of the two edges, by what they are matched with.
_EDGES = {
    "edge": (("from_edge", "edge", "from_link"), ("to_edge", "next_edge", "to_link")),
    "way": (("from_way",), ("to_way",)),
    POSITION: (("from_position",), ("to_position",)),
}
_COSTS = ("cost", "penalty", "turn_cost")
_TITLES = [
    *(title for columns in (_NODES, *_EDGES.values()) for titles in columns for title in titles),
    *_COSTS,
]
_FORBIDDEN = ("", "forbidden", "no", "null", "none")

Pair = tuple[int, int]


class FoundTurns(dict[Pair, float | None]):
    """The result of `given_turns`, which may be given again on the same network."""


class _Turn(NamedTuple):
    text: str
    pairs: list[Pair]
    cost: Any
    line: int | None


def given_turns(given: Any, finder: EdgeFinder) -> FoundTurns:
    """Return the cost of each pair of edges; None if it is forbidden."""
    if isinstance(given, FoundTurns):
        return given
    if records.is_frame(given):
        with errors_in("the frame of turns"), counting("row"):
            return _costs(_in_table(records.from_frame(given), finder))
    if isinstance(given, str | os.PathLike):
        with errors_in(given):
            return _costs(_in_table(table_file.from_file(Path(given), _TITLES), finder))
    if not isinstance(given, Iterable):
        raise InputError(f"the turns are a file, a frame or records, not {shown(given)}")
    given = given.tolist() if isinstance(given, np.ndarray) else given
    return _costs(_of_record(record, finder) for record in given)


def _costs(turns: Iterable[_Turn]) -> FoundTurns:
    costs = FoundTurns()
    for turn in turns:
        if not turn.pairs:
            raise InputError(f"the network has no turn {turn.text}", line=turn.line)
        try:
            is_forbidden = turn.cost is None or is_closed(turn.cost)
            cost = None if is_forbidden else numbers([turn.cost], "turn's cost", ())[0]
        except InputError as error:
            raise InputError(error.cause, line=turn.line) from None
        if any(costs.setdefault(pair, cost) != cost for pair in turn.pairs):
            raise InputError(f"the turn {turn.text} has two different costs", line=turn.line)
    return costs


def _of_record(record: Any, finder: EdgeFinder) -> _Turn:
    match record:
        case [tail, via, head, cost]:
            return _by_nodes(finder, [tail, via, head], cost, None)
        case [edge, after, cost]:
            return _by_edges(finder, POSITION, [edge, after, ""], cost, None)
    raise InputError(
        f"a turn is [from, via, to, cost] or [edge, next_edge, cost], not {shown(record)}"
    )


def _in_table(table: Table, finder: EdgeFinder) -> Iterator[_Turn]:
    if not table.header:
        raise InputError("expected a header such as 'from,via,to,cost'", line=table.header_line)
    rests = list(zip(_cost_column(table), (line for line, _ in table.rows), strict=True))
    for kind, titles in _EDGES.items():
        if all(table.find(names) is not None for names in titles):
            attribute = finder.id_attribute(kind)
            via = table.find(_NODES[1])
            ids = ([cell for _, cell in table.cells(table.column(t, kind), kind)] for t in titles)
            vias = [""] * len(rests) if via is None else table.texts(via)
            for *cells, rest in zip(*ids, vias, rests, strict=True):
                yield _by_edges(finder, attribute, cells, *rest)
            return
    hint = "; or name the edges, under 'from_edge' and 'to_edge'"
    labels = [table.labels(table.column(names, f"{names[0]} node", hint)) for names in _NODES]
    for *nodes, rest in zip(*labels, rests, strict=True):
        yield _by_nodes(finder, nodes, *rest)


def _cost_column(table: Table) -> list[float | None]:
    """A table with no column for costs lists forbidden turns, unless another might hold them."""
    column = table.find(_COSTS)
    if column is None:
        own = {table.find([title]) for title in _TITLES}
        for other in sorted(set(range(len(table.header))) - own):
            if any(text.is_number(cell.replace(",", ".")) for cell in table.texts(other)):
                cause = f"no column is called 'cost', but {shown(table.header[other])} has numbers"
                fix = "rename it, or add an empty 'cost' to forbid the turns"
                raise InputError(f"{cause}; {fix}", line=table.header_line)
        return [None] * len(table.rows)
    cells = list(zip((line for line, _ in table.rows), table.texts(column), strict=True))
    priced = [cell for cell in cells if not _forbids(cell[1])]
    values = iter(table.parse(priced, "cost"))
    return [None if _forbids(cell) else next(values) for _, cell in cells]


def _forbids(cell: str) -> bool:
    return cell.lower() in _FORBIDDEN or text.is_infinite(cell)


def _by_nodes(finder: EdgeFinder, nodes: list[Any], cost: Any, line: int | None) -> _Turn:
    tail, via, head = map(finder.label, nodes)
    pairs = _meeting(finder, finder.from_to(tail, via), finder.from_to(via, head))
    return _Turn(f"from {shown(tail)} via {shown(via)} to {shown(head)}", pairs, cost, line)


def _by_edges(
    finder: EdgeFinder, attribute: str, cells: list[Any], cost: Any, line: int | None
) -> _Turn:
    """`cells` are two ids, and the node between them or an empty text."""
    network = finder.network
    (first, second, via) = cells
    before = finder.having(attribute, first)
    after = finder.having(attribute, second)
    pairs = _meeting(finder, before, after)
    if before == after:
        pairs = [(a, b) for a, b in pairs if network.tails[a] == network.heads[b]]
    words = f"from {attribute} {first} to {attribute} {second}"
    if via:
        labels = network.nodes.labels
        pairs = [(a, b) for a, b in pairs if labels[network.heads[a]] == finder.label(via)]
        words += f" via {via}"
    return _Turn(words, pairs, cost, line)


def _meeting(finder: EdgeFinder, before: list[int], after: list[int]) -> list[Pair]:
    tails = finder.network.tails
    heads = finder.network.heads
    return [(a, b) for a, b in product(before, after) if heads[a] == tails[b]]
