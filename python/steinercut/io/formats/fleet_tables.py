"""The fleet benchmarks that are plain rows of numbers: Solomon's, Cordeau's, and Li and Lim's."""

import math
import re
from collections.abc import Callable
from typing import Any

from ...base.errors import InputError, shown
from ..document import Document
from ..streets.projections import PLANE
from .syntax import text as words
from .syntax.limits import MOST_MATRIX_NODES

_NUMBER = r"-?\d+(?:\.\d*)?"


def _line_of(count: str) -> str:
    return rf"[ \t]*(?:{_NUMBER}[ \t]+){{{count}}}{_NUMBER}[ \t]*\r?\n\s*"


SOLOMON = re.compile(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY", re.IGNORECASE | re.MULTILINE)
CORDEAU = re.compile(rf"\A\s*(?=[0-7][ \t]){_line_of('3')}(?:{_line_of('1')})+{_line_of('6,')}")
LI_AND_LIM = re.compile(rf"\A\s*{_line_of('2')}(?=0[ \t]){_line_of('8')}")
# Of Cordeau's types, the one with several depots, and the same with windows.
_DEPOTS = 2
_DEPOTS_AND_WINDOWS = 6

Row = tuple[int, list[Any]]


def solomon(text: str) -> Document:
    """Distances are cut to one decimal, as in the published optima."""
    name, *rest = words.numbered_lines(text)
    rows = [_row(line, content) for line, content in rest if re.match(r"[-\d]", content)]
    count, capacity = _cells(rows, 0, "number capacity")
    places = [_cells(rows, at, "number x y demand ready due service") for at in _after(rows, 1)]
    document = _on_points(places, lambda distance: 10 * distance // 1 / 10)
    for (line, _), (node, _, _, load, *window, service) in zip(rows[2:], places[1:], strict=True):
        job = {"node": node, "delivery": load, "windows": [window], "service": service}
        document.add("jobs", job, line)
    depot = places[0]
    vehicle = {"start": depot[0], "count": count, "capacity": capacity, "shift": depot[4:6]}
    document.add("vehicles", vehicle, rows[0][0])
    document.data["name"] = name[1]
    return document


def cordeau(text: str) -> Document:
    rows = [_row(*numbered) for numbered in words.numbered_lines(text)]
    kind, count, customers, depots = _cells(rows, 0, "type vehicles customers depots")
    if kind not in (_DEPOTS, _DEPOTS_AND_WINDOWS):
        cause = (
            f"of Cordeau's types we read {_DEPOTS} and {_DEPOTS_AND_WINDOWS}, with several depots"
        )
        raise InputError(f"{cause}, and this is {kind}", line=rows[0][0])
    if not (isinstance(depots, int) and depots > 0 and len(rows) == 1 + customers + 2 * depots):
        cause = f"the file declares {customers} customers and {depots} depots"
        raise InputError(f"{cause}, but has {len(rows)} rows; is it cut off?", line=rows[-1][0])
    placed = rows[1 + depots :]
    places = [
        _cells(placed, at, "number x y service demand", or_more=True) for at in _after(placed, 0)
    ]
    document = _on_points(places, float)
    windows = [place[-2:] if kind == _DEPOTS_AND_WINDOWS else None for place in places]
    for (line, _), place, window in zip(placed[:customers], places, windows, strict=False):
        job = {"node": place[0], "delivery": place[4], "service": place[3]}
        document.add("jobs", job | {"windows": window and [window]}, line)
    for depot in range(depots):
        longest, capacity = _cells(rows, 1 + depot, "duration capacity")
        shift = windows[customers + depot] or [0, longest or None]
        if shift[1] and 0 < longest < shift[1] - shift[0]:
            cause = "a limit on a route's duration, with a start at any time, is not supported"
            raise InputError(cause, line=rows[1 + depot][0])
        vehicle = {"start": places[customers + depot][0], "count": count, "capacity": capacity}
        document.add("vehicles", vehicle | {"shift": shift}, rows[1 + depot][0])
    return document


def li_and_lim(text: str) -> Document:
    rows = [_row(*numbered) for numbered in words.numbered_lines(text)]
    count, capacity, _ = _cells(rows, 0, "vehicles capacity speed")
    titles = "number x y demand ready due service pickup delivery"
    places = [_cells(rows, at, titles) for at in _after(rows, 1)]
    document = _on_points(places, float)
    jobs = {place[0]: (at, place) for at, place in enumerate(places[1:])}
    for (line, _), (node, _, _, load, *window, service, first, second) in zip(
        rows[2:], places[1:], strict=True
    ):
        document.add("jobs", {"node": node, "windows": [window], "service": service}, line)
        at, partner = jobs.get(first or second, (None, None))
        if not partner or partner[-1 if first else -2] != node:
            cause = f"task {node} and its partner {first or second} do not name each other"
            raise InputError(f"{cause}; is the file cut off?", line=line)
        if second:
            document.add("pairs", [jobs[node][0], at, load], line)
    depot = places[0]
    vehicle = {"start": depot[0], "count": count, "capacity": capacity, "shift": depot[4:6]}
    document.add("vehicles", vehicle, rows[0][0])
    return document


def _row(line: int, content: str) -> Row:
    return line, [words.number(word, "number", line) for word in content.split()]


def _after(rows: list[Row], first: int) -> range:
    """Return the positions of the places, of which there must be one at least."""
    if len(rows) - first > MOST_MATRIX_NODES:
        raise InputError(f"there are more than the limit of {MOST_MATRIX_NODES:,} places")
    return range(first, max(len(rows), first + 1))


def _cells(rows: list[Row], at: int, titles: str, or_more: bool = False) -> list[Any]:
    if at >= len(rows):
        raise InputError(f"a row of '{titles}' is missing; is the file cut off?")
    line, cells = rows[at]
    count = len(titles.split())
    if len(cells) < count or (len(cells) > count and not or_more):
        raise InputError(f"expected '{titles}', not {shown(' '.join(map(str, cells)))}", line=line)
    return cells


def _on_points(places: list[list[Any]], rounded: Callable[[float], float]) -> Document:
    points = [place[1:3] for place in places]
    data = {
        "problem": "fleet",
        "costs": [[rounded(math.dist(p, q)) for q in points] for p in points],
        "nodes": [place[0] for place in places],
        "coordinates": [place[:3] for place in places],
        "jobs": [],
    }
    document = Document(data)
    document.source.crs = PLANE
    return document
