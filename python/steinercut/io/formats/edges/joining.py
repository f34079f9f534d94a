"""Making a network of lines that name no nodes, by joining them wherever they share a point."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, pairwise

import numpy as np

from .... import _core
from ....problems.source import Point
from ...document import Document
from ...streets.projections import are_degrees
from ...streets.splitting import shared_out
from .directions import Directions
from .lines import Drawing

# Points are one if they agree to a centimetre, in degrees or in metres.
_DEGREE_DIGITS, _METRE_DIGITS = 7, 2


def add_lines(document: Document, drawing: Drawing, ways: Directions) -> list[int]:
    """Add an edge for each stretch between junctions, and return the row of each.

    The nodes are numbered from 0, in the order of the lines.
    """
    junctions = _Junctions(drawing)
    edges, rows = document.data["edges"], []
    for row in range(len(drawing.lines)):
        stretches = list(junctions.stretches(row))
        ends = np.cumsum([length for _, length in stretches])
        shares = (ends[:-1] / (ends[-1] or 1)).tolist() if stretches else []
        # The whole row, with 0 for its start and 1 for its end.
        for tail, head, *amounts in ways.edges(row, 0, 1):
            parts = zip(*(shared_out(amount, shares) for amount in amounts), strict=True)
            for (line, _), part in zip(stretches, parts, strict=False):
                nodes = junctions.node(line[0]), junctions.node(line[-1])
                document.source.shapes[len(edges)] = line
                edges.append([nodes[tail], nodes[head], *part])
                rows.append(row)
    document.data["coordinates"] = junctions.coordinates
    if others := sum(not lines for lines in drawing.lines):
        document.doubts.append(f"{others} {drawing.table.counted}s have no line, and are left out")
    _doubt_if_in_pieces(document, len(junctions.coordinates))
    return rows


class _Junctions:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._digits = _DEGREE_DIGITS if are_degrees(drawing.points) else _METRE_DIGITS
        self._uses = Counter(
            map(self._key, chain.from_iterable(chain.from_iterable(drawing.lines)))
        )
        self._numbers: dict[Point, int] = {}
        self.coordinates: list[list[float]] = []

    def stretches(self, row: int) -> Iterator[tuple[list[Point], float]]:
        """Yield the row's lines, cut at junctions, with their lengths."""
        for line, steps in zip(self._drawing.lines[row], self._drawing.steps[row], strict=True):
            inner = [at for at in range(1, len(steps)) if self._uses[self._key(line[at])] > 1]
            for first, last in pairwise([0, *inner, len(steps)]) if steps else ():
                yield line[first : last + 1], sum(steps[first:last])

    def node(self, point: Point) -> int:
        number = self._numbers.setdefault(self._key(point), len(self._numbers))
        if number == len(self.coordinates):
            self.coordinates.append([number, *point])
        return number

    def _key(self, point: Point) -> Point:
        return round(point[0], self._digits), round(point[1], self._digits)


def _doubt_if_in_pieces(document: Document, node_count: int) -> None:
    if not (edges := document.data["edges"]):
        return
    graph = _core.Graph(node_count, [edge[0] for edge in edges], [edge[1] for edge in edges])
    part = _core.components(graph, np.ones(len(edges)), 0)[graph.tails]
    if 2 * np.bincount(part).max() < len(edges):
        pieces = f"the lines fall into {len(np.unique(part))} separate networks"
        document.doubts.append(f"{pieces}; two lines join only at a point that both have")
