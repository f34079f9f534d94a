"""Streets that a table, frame or layer draws as lines."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np

from ... import _core
from ..._errors import InputError
from ...problems.source import Point
from ..document import Document
from ..streets import profiles, projections
from ..streets.earth import metres_between
from ..streets.profiles import Access
from ..streets.projections import DEGREES, PLANE
from .directions import Directions
from .syntax.table import Table

# Stands in for the title of a column, where the costs are measured on the lines.
MEASURED = ""
# Points are one if they agree to a centimetre, in degrees and in metres.
_DEGREE_DIGITS, _METRE_DIGITS = 7, 2
# A line's end may lie this share of the drawing's width from the node that it names.
_STRAY = 1e-3


def drawing_of(table: Table, options: dict[str, Any]) -> "Drawing | None":
    if not table.find_shapes() or not table.shapes:
        return None
    lines = [shape.parts if shape and shape.kind == "linestring" else [] for shape in table.shapes]
    if not any(lines):
        return None
    return Drawing(table, lines, options.pop("crs", None) or table.crs)


@dataclass
class Drawing:
    table: Table
    # For each row, its lines; none if it has another geometry.
    lines: list[list[list[Point]]]
    crs: str | None

    @property
    def unit(self) -> str | None:
        return None if self._system == PLANE else "m"

    def lengths(self) -> list[Any]:
        return [
            round(sum(map(sum, row)), self._length_digits) if row else None for row in self._steps
        ]

    def places_of(self, ends: Sequence[tuple[Hashable, Hashable]]) -> dict[Hashable, Point] | None:
        """Return where the named nodes lie, or None if the lines do not agree on that."""
        drawn = [(pair, row) for pair, row in zip(ends, self.lines, strict=True) if row]
        votes: dict[Hashable, Counter[Point]] = defaultdict(Counter)
        for (u, v), row in drawn:
            # A line may be drawn against its row, so each end counts a little for the other node.
            for node, own, other in ((u, row[0][0], row[-1][-1]), (v, row[-1][-1], row[0][0])):
                votes[node][own] += 101
                votes[node][other] += 100
        places = {node: max(count, key=count.__getitem__) for node, count in votes.items()}
        for (u, v), row in drawn:
            for leaf, other in ((u, v), (v, u)):
                if places[leaf] == places[other] and votes[leaf].total() == 201:
                    places[leaf] = row[-1][-1] if places[other] == row[0][0] else row[0][0]
        near = _STRAY * np.ptp(self._points, axis=0).max()
        fitting = sum(_fits(places[u], places[v], row, near) for (u, v), row in drawn)
        return places if fitting >= 0.9 * len(drawn) else None

    def shapes_of(self, rows: list[int]) -> dict[int, list[Point]]:
        joined = [list(chain.from_iterable(row)) for row in self.lines]
        return {edge: joined[at] for edge, at in enumerate(rows) if len(joined[at]) > 2}

    def network(self, ways: Directions, directed: bool, profile: str | None) -> Document:
        """Join the lines wherever they share a point. The nodes are numbered from 0."""
        document = Document({"problem": "stsp", "edges": []})
        access = self._access(profile)
        directed |= any(along != against for along, against in access)
        numbers: dict[Point, int] = {}
        coordinates, rows = [], []
        for at, line, share in self._pieces():
            for point in (line[0], line[-1]):
                if numbers.setdefault(self._key(point), len(numbers)) == len(coordinates):
                    coordinates.append([len(coordinates), *point])
            u, v = (numbers[self._key(point)] for point in (line[0], line[-1]))
            # Tags that exempt a mode from a one-way rule open what the column `oneway` closes.
            along = ways.along[at] or (ways.against[at] if access else None)
            against = ways.against[at] or (ways.along[at] if access else None)
            arcs = [(u, v, along), (v, u, against)][: 1 + directed]
            for (tail, head, amounts), rule in zip(
                arcs, access[at] if access else _OPEN, strict=False
            ):
                if amounts and rule:
                    position = len(document.data["edges"])
                    document.add("edges", [tail, head, *_shares(amounts, share)], at + 1)
                    document.source.shapes[position] = line
                    document.local_edges.update([position] if rule == Access.LOCAL else [])
                    rows.append(at)
        document.lines["edges"] = [self.table.rows[at][0] for at in rows]
        document.data |= {"coordinates": coordinates, "directed": directed}
        if self.table.keys is not None:
            document.source.edge_keys = [self.table.keys[at] for at in rows]
        document.doubts += self._doubts(document.data["edges"], len(coordinates))
        return document

    def _access(self, profile: str | None) -> list[tuple[Access, Access]]:
        """Lines that have OpenStreetMap's tags get its rules."""
        table = self.table
        if "highway" not in table.header:
            if profile:
                raise InputError("--profile needs OpenStreetMap's tags, and there is no 'highway'")
            return []
        rules = profiles.BY_NAME[profile or "drive"]
        tags = (
            {k: v for k, v in zip(table.header, row, strict=False) if v} for _, row in table.rows
        )
        access = list(map(rules.way_access, tags))
        if not any(map(any, access)):
            raise InputError(f"no line is open to the profile {rules.name}; try --profile all")
        return access

    def _pieces(self) -> Iterator[tuple[int, list[Point], float]]:
        """Yield each stretch between junctions, with its row and its share of the row's length."""
        uses = Counter(map(self._key, chain.from_iterable(chain.from_iterable(self.lines))))
        for at, (row, steps) in enumerate(zip(self.lines, self._steps, strict=True)):
            whole = sum(map(sum, steps))
            for line, lengths in zip(row, steps, strict=True):
                inner = [k for k in range(1, len(line) - 1) if uses[self._key(line[k])] > 1]
                for first, last in pairwise([0, *inner, len(line) - 1]) if lengths else ():
                    yield at, line[first : last + 1], sum(lengths[first:last]) / (whole or 1)

    def _doubts(self, edges: list[list[Any]], node_count: int) -> list[str]:
        doubts = []
        if others := sum(not row for row in self.lines):
            doubts.append(f"{others} {self.table.counted}s have no line, and are left out")
        graph = _core.Graph(node_count, [edge[0] for edge in edges], [edge[1] for edge in edges])
        part = _core.components(graph, np.ones(len(edges)), 0)[graph.tails]
        if len(edges) and 2 * np.bincount(part).max() < len(edges):
            pieces = f"the lines fall into {len(np.unique(part))} separate networks"
            doubts.append(f"{pieces}; two lines join only at a point that both have")
        return doubts

    def _key(self, point: Point) -> Point:
        return round(point[0], self._point_digits), round(point[1], self._point_digits)

    @cached_property
    def _point_digits(self) -> int:
        return _DEGREE_DIGITS if projections.are_degrees(self._points) else _METRE_DIGITS

    @property
    def _length_digits(self) -> int:
        return _DEGREE_DIGITS if self._system == PLANE else 3

    @cached_property
    def _points(self) -> Any:
        return np.array(list(chain.from_iterable(chain.from_iterable(self.lines))), dtype=float)

    @cached_property
    def _system(self) -> str:
        if self.crs or not projections.are_degrees(self._points):
            return self.crs or PLANE
        if projections.look_like_degrees(self._points):
            return DEGREES
        cause = "the lines name no coordinate system, and may be in degrees or on a plane"
        raise InputError(f"{cause}; give --crs {DEGREES} or --crs {PLANE}")

    @cached_property
    def _steps(self) -> list[list[list[float]]]:
        """For each row and each of its lines, the length from each point to the next."""
        if self._system == PLANE:
            steps = np.hypot(*np.diff(self._points, axis=0).T)
        else:
            degrees = projections.to_degrees(self._system, self._points)
            if np.isnan(degrees).any():
                cause = f"the coordinates of the lines do not fit {self._system[:60]}"
                raise InputError(f"{cause}; {projections.HOW_TO_NAME}")
            steps = metres_between(degrees[:-1], degrees[1:])
        lengths, done = steps.tolist(), 0
        rows: list[list[list[float]]] = []
        for row in self.lines:
            rows.append([])
            for line in row:
                rows[-1].append(lengths[done : done + len(line) - 1])
                done += len(line)
        return rows


_OPEN = (Access.OPEN, Access.OPEN)


def _fits(tail: Point, head: Point, row: list[list[Point]], near: float) -> bool:
    first, last = row[0][0], row[-1][-1]
    as_drawn = max(math.dist(tail, first), math.dist(head, last))
    return min(as_drawn, max(math.dist(tail, last), math.dist(head, first))) <= near


def _shares(amounts: Sequence[Any], share: float) -> list[Any]:
    """A part of a line costs its share, to six digits of the whole."""
    if share == 1:
        return list(amounts)
    digits = (max(6 - math.ceil(math.log10(abs(a) or 1)), 0) for a in amounts)
    return [round(a * share, count) for a, count in zip(amounts, digits, strict=True)]
