"""The lines of a table's rows: how long they are, and where their ends lie."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable
from functools import cached_property
from itertools import chain, islice

import numpy as np

from ....base.arrays import Reals
from ....base.errors import InputError, shown
from ....problems.source import Point
from ...streets import projections
from ...streets.earth import metres_between
from ...streets.projections import DEGREES, PLANE
from ..syntax.table import Table
from .openings import Ends

# Lengths are kept to a millimetre, or to this many decimals where their unit is unknown.
_METRE_DIGITS = 3
_PLANE_DIGITS = 7
# Points are one if they agree to a centimetre, in degrees or in metres.
_SAME_DEGREE_DIGITS = 7
_SAME_METRE_DIGITS = 2
# A line's end may lie this share of the drawing's width from the node that it names.
_STRAY = 1e-3
# Unless this share of the lines do, the columns are not those of nodes.
_LEAST_FITTING = 0.9


class Drawing:
    def __init__(self, table: Table, crs: str | None) -> None:
        self.table = table
        self.crs = crs
        # For each row, its lines; none if it has another geometry.
        self.lines = [s.parts if s and s.kind == "linestring" else [] for s in table.shapes]

    @property
    def unit(self) -> str | None:
        return None if self._system == PLANE else "m"

    @cached_property
    def points(self) -> Reals:
        return np.array(list(chain.from_iterable(chain.from_iterable(self.lines))), dtype=float)

    @cached_property
    def steps(self) -> list[list[list[float]]]:
        """For each row and each of its lines, the length from each point to the next."""
        if self._system == PLANE:
            steps = np.hypot(*np.diff(self.points, axis=0).T)
        else:
            degrees = projections.to_degrees(self._system, self.points)
            if np.isnan(degrees).any():
                cause = f"the coordinates of the lines do not fit {shown(self._system)}"
                raise InputError(f"{cause}; {projections.HOW_TO_NAME}")
            steps = metres_between(degrees[:-1], degrees[1:])
        # The step from one line's last point to the next line's first is taken and dropped.
        rest = iter(steps.tolist())
        return [
            [list(islice(rest, len(line)))[: len(line) - 1] for line in row] for row in self.lines
        ]

    def redraw(self, rows: dict[int, list[list[Point]]]) -> None:
        self.lines = [rows.get(row, lines) for row, lines in enumerate(self.lines)]
        for measured in ("points", "steps"):
            vars(self).pop(measured, None)

    def key(self, point: Point) -> Point:
        """Return the same for points that count as one."""
        return round(point[0], self._digits), round(point[1], self._digits)

    @property
    def resolution(self) -> float:
        """How far apart two such points may be, in the unit of the lengths."""
        return float(10.0**-self._digits * self._stretch.max())

    def flattened(self, points: list[Point]) -> Reals:
        """Return points on a plane on which short distances are about right."""
        offsets = np.array(points, dtype=float) - self.points[0]
        if self._system == DEGREES:
            offsets[:, 0] = (offsets[:, 0] + 180) % 360 - 180
        return np.asarray(offsets * self._stretch)

    def lengths(self) -> list[float | None]:
        digits = _PLANE_DIGITS if self._system == PLANE else _METRE_DIGITS
        return [round(sum(map(sum, row)), digits) if row else None for row in self.steps]

    def shapes_of(self, rows: list[int]) -> dict[int, list[Point]]:
        """Return the shapes of the edges that come from these rows."""
        joined = [list(chain.from_iterable(row)) for row in self.lines]
        return {edge: joined[row] for edge, row in enumerate(rows) if len(joined[row]) > 2}

    def places_of(self, ends: Ends) -> dict[Hashable, Point]:
        """Return where the named nodes lie, or nothing if the lines do not agree on that.

        A line may be drawn against its row, so a node lies where most of its lines have an end.
        """
        rows = zip(ends, self.lines, strict=True)
        drawn = [(u, v, row[0][0], row[-1][-1]) for (u, v), row in rows if row]
        votes: dict[Hashable, Counter[Point]] = defaultdict(Counter)
        for u, v, first, last in drawn:
            # Of equal counts the first wins, which is the end as drawn.
            votes[u].update([first, last])
            votes[v].update([last, first])
        places = {node: max(count, key=count.__getitem__) for node, count in votes.items()}
        for u, v, first, last in drawn:
            for dead_end, other in ((u, v), (v, u)):
                if places[dead_end] == places[other] and len(votes[dead_end]) == 2:
                    places[dead_end] = last if places[other] == first else first
        near = _STRAY * np.ptp(self.points, axis=0).max()
        fitting = sum(
            all(
                min(math.dist(end, places[node]) for node in nodes) <= near for end in (first, last)
            )
            for *nodes, first, last in drawn
        )
        return places if fitting >= _LEAST_FITTING * len(drawn) else {}

    @cached_property
    def _digits(self) -> int:
        return _SAME_DEGREE_DIGITS if projections.are_degrees(self.points) else _SAME_METRE_DIGITS

    @cached_property
    def _stretch(self) -> Reals:
        """The length of a unit on each axis, in the middle of the drawing."""
        if self._system == PLANE:
            return np.ones(2)
        step = 10.0 ** (2 - self._digits)
        middle = np.median(self.points, axis=0)
        corners = projections.to_degrees(self._system, [middle, *(middle - step * np.eye(2))])
        return np.nan_to_num(metres_between(corners[0], corners[1:]) / step, nan=1)

    @cached_property
    def _system(self) -> str:
        if self.crs or not projections.are_degrees(self.points):
            return self.crs or PLANE
        if projections.look_like_degrees(self.points):
            return DEGREES
        cause = "the lines name no coordinate system, and may be in degrees or on a plane"
        raise InputError(f"{cause}; give --crs {DEGREES} or --crs {PLANE}")
