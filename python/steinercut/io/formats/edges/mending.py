"""Lines whose ends lie on another line, or just miss one, as drawings often have them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from ....base.arrays import Ints, Reals
from ....problems.source import Point
from ...streets.index import nearest_points
from .levels import GROUND, Levels
from .lines import Drawing

# A dead end this near to another line, in metres, is more likely a slip of the drawing.
_SUSPECT_METRES = 2
# On a plane of unknown scale, that is at most this share of a usual line.
_SUSPECT_SHARE = 0.02
# The search's cells are this share of the mean segment wide, which keeps few segments in each.
_CELL_SHARE = 0.25
_POINTS_AT_ONCE = 20_000


@dataclass(frozen=True)
class _Near:
    """An end, and the nearest place on a line that it is not a point of."""

    end: Point
    line: int
    step: int
    share: float
    distance: float


def mend(
    drawing: Drawing, is_open: list[bool], levels: Levels | None, within: float | None
) -> list[str]:
    """Join each end to a line that it lies on, or misses by at most `within`. Returns doubts.

    Only the rows that are open count, since a street that ends at a fence should stay as it is.
    """
    reach = max(within or 0, 2 * drawing.resolution)
    usual = float(np.median([sum(steps) for row in drawing.steps for steps in row]))
    suspect = _SUSPECT_METRES if drawing.unit else min(_SUSPECT_METRES, _SUSPECT_SHARE * usual)
    lines = _Lines(drawing, is_open)
    if lines.gather_ends(reach):
        lines = _Lines(drawing, is_open)
    found = [
        near
        for near in lines.nearest_to_ends(max(reach, suspect))
        if not (levels and lines.passes_over(near, levels))
    ]
    lines.attach([near for near in found if near.distance <= reach])
    misses = [near for near in found if near.distance > reach and lines.is_dead_end(near.end)]
    if not misses or within is not None:
        return []
    widest = max(near.distance for near in misses)
    first = f"{drawing.table.counted} {drawing.table.rows[lines.row_at(misses[0].end)][0]}"
    return [
        f"{len(misses)} lines end within {widest:.2g} {drawing.unit or 'units'} of another without "
        f"meeting it, first at {first}; --join-within {suspect:g} joins them, and 0 does not"
    ]


class _Lines:
    """The lines of all rows in one list. A point stands for all that agree with it when rounded."""

    def __init__(self, drawing: Drawing, is_open: list[bool]) -> None:
        self._drawing = drawing
        self._rows = [row for row, lines in enumerate(drawing.lines) if is_open[row] for _ in lines]
        self._drawn = [line for row in dict.fromkeys(self._rows) for line in drawing.lines[row]]
        self._lines = [list(map(drawing.key, line)) for line in self._drawn]
        self._lines_at: dict[Point, list[int]] = defaultdict(list)
        for number, line in enumerate(self._lines):
            for point in line:
                self._lines_at[point].append(number)
        self._ends = list(dict.fromkeys(line[at] for line in self._lines for at in (0, -1)))

    def row_at(self, end: Point) -> int:
        return self._rows[self._lines_at[end][0]]

    def is_dead_end(self, end: Point) -> bool:
        return len(self._lines_at[end]) == 1

    def passes_over(self, near: _Near, levels: Levels) -> bool:
        """Whether the line is a bridge or a tunnel, and the end is not at its level."""
        own = self.row_at(near.end)
        other = self._rows[near.line]
        if not levels.are_of_ends:
            return levels.starts[other] not in (GROUND, levels.starts[own])
        is_start = self._lines[self._lines_at[near.end][0]][0] == near.end
        return levels.inside(other) != (levels.starts if is_start else levels.ends)[own]

    def gather_ends(self, reach: float) -> bool:
        """Move ends that are near each other to the one with the most lines. True if any moved."""
        if not self._ends:
            return False
        ends = sorted(self._ends, key=lambda end: -len(self._lines_at[end]))
        places = self._drawing.flattened(ends)
        moves: dict[Point, Point] = {}
        centres = set()
        for first, second, _, _ in sorted(_pairs_within(places, places, places, reach)):
            if first == second:
                continue
            centre = ends[first]
            end = ends[second]
            are_one_line = not set(self._lines_at[centre]).isdisjoint(self._lines_at[end])
            if not are_one_line and centre not in moves and end not in centres:
                moves.setdefault(end, centre)
                centres.add(centre)
        self._redraw(moves, {})
        return bool(moves)

    def nearest_to_ends(self, reach: float) -> Iterator[_Near]:
        steps = [(at, step) for at, line in enumerate(self._lines) for step in range(len(line) - 1)]
        if not steps:
            return
        flattened = self._drawing.flattened
        starts = flattened([point for line in self._lines for point in line[:-1]])
        stops = flattened([point for line in self._lines for point in line[1:]])
        best: dict[Point, _Near] = {}
        for at, segment, share, distance in _pairs_within(
            flattened(self._ends), starts, stops, reach
        ):
            end = self._ends[at]
            (line, step) = steps[segment]
            if line in self._lines_at[end] or (end in best and best[end].distance <= distance):
                continue
            if not self._is_joined_nearby(end, line, 2 * reach):
                best[end] = _Near(end, line, step, share, distance)
        yield from best.values()

    def attach(self, found: list[_Near]) -> None:
        """Move each end onto its line, which gets a point there."""
        moves: dict[Point, Point] = {}
        added: dict[tuple[int, int], list[tuple[float, Point]]] = defaultdict(list)
        for near in found:
            start, stop = np.array(self._lines[near.line][near.step : near.step + 2])
            x, y = (start + near.share * (stop - start)).tolist()
            is_on_line = near.distance <= 2 * self._drawing.resolution
            moves[near.end] = near.end if is_on_line else (x, y)
            added[near.line, near.step].append((near.share, moves[near.end]))
        self._redraw(moves, added)

    def _is_joined_nearby(self, end: Point, line: int, reach: float) -> bool:
        """Whether a line at this end meets the other one close by, as a short stub does."""
        shared = [
            point
            for own in self._lines_at[end]
            for point in self._lines[own]
            if line in self._lines_at[point]
        ]
        places = self._drawing.flattened([end, *shared])
        return bool((np.linalg.norm(places[1:] - places[0], axis=1) <= reach).any())

    def _redraw(
        self, moves: dict[Point, Point], added: dict[tuple[int, int], list[tuple[float, Point]]]
    ) -> None:
        if not moves:
            return
        rows: dict[int, list[list[Point]]] = defaultdict(list)
        for number, (line, keys) in enumerate(zip(self._drawn, self._lines, strict=True)):
            points = []
            for step, (point, key) in enumerate(zip(line, keys, strict=True)):
                points.append(moves.get(key, point))
                points += [new for _, new in sorted(added.get((number, step), ()))]
            rows[self._rows[number]].append(points)
        self._drawing.redraw(rows)


def _pairs_within(
    points: Reals, starts: Reals, stops: Reals, reach: float
) -> Iterator[tuple[int, int, float, float]]:
    """Yield each point and segment that are near, the share of it that is nearest, and how near.

    Each segment is noted in the cells of a grid along it, and each point looks in nine cells.
    """
    lengths = np.linalg.norm(stops - starts, axis=1)
    width = max(2 * reach, _CELL_SHARE * float(lengths.mean()))
    counts = 1 + np.ceil(lengths / width).astype(int)
    segments = np.repeat(np.arange(len(starts)), counts)
    shares = _ranks(counts) / np.maximum(counts - 1, 1)[segments]
    cells = _cells(starts[segments] + shares[:, None] * (stops - starts)[segments], width)
    order = np.argsort(cells, kind="stable")
    cells = cells[order]
    segments = segments[order]
    for first in range(0, len(points), _POINTS_AT_ONCE):
        batch = points[first : first + _POINTS_AT_ONCE]
        around = np.concatenate(
            [
                _cells(batch + width * np.array(step), width)
                for step in product((-1, 0, 1), repeat=2)
            ]
        )
        lows, highs = (np.searchsorted(cells, around, side) for side in ("left", "right"))
        point = first + np.repeat(np.arange(len(around)) % len(batch), highs - lows)
        segment = segments[np.repeat(lows, highs - lows) + _ranks(highs - lows)]
        point, segment = np.divmod(np.unique(point * len(starts) + segment), len(starts))
        distance, share = nearest_points(starts[segment], (stops - starts)[segment], points[point])
        near = distance <= reach
        yield from zip(
            *(part[near].tolist() for part in (point, segment, share, distance)), strict=True
        )


def _cells(points: Reals, width: float) -> Ints:
    """Cells that are far apart may share a number, which only adds candidates."""
    x, y = (np.floor(points / width) % 2**31).astype(np.int64).T
    return np.asarray(x * 2**31 + y)


def _ranks(counts: Ints) -> Ints:
    """Return 0, 1, 0, 1, 2 for the counts 2 and 3."""
    return np.asarray(np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts))
