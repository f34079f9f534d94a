"""Making a network of lines that name no nodes, by joining them wherever they share a point."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .... import _core
from ....problems.source import Point
from ...document import Document
from ...streets.splitting import shared_out
from .directions import Directions
from .levels import Levels, are_crossing
from .lines import Drawing

# A point, and the level at which a line passes it. Lines meet where they have the same.
Place = tuple[Point, Hashable]


class _Stretch(NamedTuple):
    line: list[Point]
    length: float
    first: Place
    last: Place


def add_lines(
    document: Document, drawing: Drawing, ways: Directions, levels: Levels | None
) -> list[int]:
    """Add an edge for each stretch between junctions, and return the row of each.

    The nodes are numbered from 0, in the order of the lines.
    """
    junctions = _Junctions(drawing, levels)
    edges = document.data["edges"]
    rows = []
    for row in range(len(drawing.lines)):
        stretches = list(junctions.stretches(row))
        ends = np.cumsum([stretch.length for stretch in stretches])
        shares = (ends[:-1] / (ends[-1] or 1)).tolist() if stretches else []
        # The whole row, with 0 for its start and 1 for its end.
        for tail, head, *amounts in ways.edges(row, 0, 1):
            parts = zip(*(shared_out(amount, shares) for amount in amounts), strict=True)
            for (line, _, first, last), part in zip(stretches, parts, strict=False):
                nodes = junctions.node(first, line[0]), junctions.node(last, line[-1])
                document.source.shapes[len(edges)] = line
                edges.append([nodes[tail], nodes[head], *part])
                rows.append(row)
    document.data["coordinates"] = junctions.coordinates
    if others := sum(not lines for lines in drawing.lines):
        document.doubts.append(f"{others} {drawing.table.counted}s have no line, and are left out")
    _doubt_if_in_pieces(document, len(junctions.coordinates))
    return rows


class _Junctions:
    def __init__(self, drawing: Drawing, levels: Levels | None) -> None:
        self._drawing = drawing
        self._places = _places(drawing, levels)
        self._uses = Counter(place for row in self._places for line in row for place in line)
        self._numbers: dict[Place, int] = {}
        self.coordinates: list[list[float]] = []

    def stretches(self, row: int) -> Iterator[_Stretch]:
        """Yield the row's lines, cut at junctions."""
        drawing = self._drawing
        for line, steps, places in zip(
            drawing.lines[row], drawing.steps[row], self._places[row], strict=True
        ):
            inner = [at for at in range(1, len(steps)) if self._uses[places[at]] > 1]
            for first, last in pairwise([0, *inner, len(steps)]) if steps else ():
                length = sum(steps[first:last])
                yield _Stretch(line[first : last + 1], length, places[first], places[last])

    def node(self, place: Place, point: Point) -> int:
        number = self._numbers.setdefault(place, len(self._numbers))
        if number == len(self.coordinates):
            self.coordinates.append([number, *point])
        return number


def _places(drawing: Drawing, levels: Levels | None) -> list[list[list[Place]]]:
    """Return the place of each point, by row and line."""
    if levels is None:
        return [[[(drawing.key(p), None) for p in line] for line in row] for row in drawing.lines]
    places: list[list[list[Place]]] = []
    for row, lines in enumerate(drawing.lines):
        own = [[(drawing.key(point), levels.inside(row)) for point in line] for line in lines]
        if own:
            own[0][0] = own[0][0][0], levels.starts[row]
            own[-1][-1] = own[-1][-1][0], levels.ends[row]
        places.append(own)
    if levels.are_of_ends:
        return places
    crossings = _crossings([line for row in places for line in row])
    return [
        [[(point, level if point in crossings else None) for point, level in line] for line in row]
        for row in places
    ]


def _crossings(lines: list[list[Place]]) -> set[Point]:
    arms: dict[Point, dict[Point, Hashable]] = defaultdict(dict)
    for line in lines:
        for (start, level), (end, _) in pairwise(line):
            if start != end:
                arms[start][end[0] - start[0], end[1] - start[1]] = level
                arms[end][start[0] - end[0], start[1] - end[1]] = level
    return {point for point, own in arms.items() if len(own) >= 4 and are_crossing(own)}


def _doubt_if_in_pieces(document: Document, node_count: int) -> None:
    if not (edges := document.data["edges"]):
        return
    graph = _core.Graph(node_count, [edge[0] for edge in edges], [edge[1] for edge in edges])
    part = _core.components(graph, np.ones(len(edges)), 0)[graph.tails]
    if 2 * np.bincount(part).max() < len(edges):
        pieces = f"the lines fall into {len(np.unique(part))} separate networks"
        document.doubts.append(
            f"{pieces}; two lines join only at a point that both have, or where one ends on the "
            "other, and --join-within closes gaps"
        )
