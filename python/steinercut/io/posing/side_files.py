"""The files that go with a network: customers, tours, and a second matrix."""

import os
from pathlib import Path
from typing import Any

from ..._errors import InputError, shown
from ..document import Document, errors_in
from ..formats import detect
from ..formats.syntax import table
from ..formats.syntax.table import Table
from .places import Places

NODES = ("node", "node_id", "osmid", "customer", "stop", "id", "label", "name")
LONGITUDES = ("longitude", "lon", "lng", "long", "x")
LATITUDES = ("latitude", "lat", "y")
# For each key of an instance, the columns of its records.
RECORDS: dict[str, list[tuple[str, ...]]] = {
    "prizes": [("prize", "profit", "score")],
    "demands": [("demand", "load")],
    "windows": [("earliest", "ready", "from"), ("latest", "due", "until"), ("service", "duration")],
}
TITLES = NODES + LONGITUDES + LATITUDES + tuple(n for r in RECORDS.values() for c in r for n in c)


def add_stops(document: Document, path: Any, keys: tuple[str, ...], places: Places) -> None:
    """Set the required nodes, or the prizes, demands or windows, from a table of customers."""
    with errors_in(path):
        stops = table.from_file(Path(path), TITLES)
        nodes, lines = _nodes(stops, places), [line for line, _ in stops.rows]
        found: dict[str, list[Any]] = {"required": nodes} if "required" in keys else {}
        for key in (key for key in RECORDS if key in keys):
            _refuse_repeats(nodes, lines)
            columns = [_numbers(stops, names) for names in RECORDS[key]]
            found[key] = list(map(list, zip(nodes, *columns, strict=True)))
    if not found:
        raise InputError(f"the option 'stops' does not apply to {document.data['problem']}")
    for key, value in found.items():
        document.take_from(os.fspath(path), key, value, lines)


def add_tours(document: Document, path: Any, places: Places) -> None:
    with errors_in(path):
        rows = table.from_file(Path(path), ()).rows
        tours = [[places.one(cell) for cell in row] for _, row in rows]
    document.take_from(os.fspath(path), "tours", tours, [line for line, _ in rows])


def add_assignment_costs(document: Document, path: Any) -> None:
    with errors_in(path):
        other = detect.costs_in(table.from_file(Path(path), ()))
        if other.data.get("nodes") not in (None, document.data.get("nodes")):
            raise InputError("its labels are not those of the ring costs, in the same order")
    document.take_from(
        os.fspath(path), "assignment_costs", other.data["costs"], other.lines["costs"]
    )


def _nodes(stops: Table, places: Places) -> list[Any]:
    if not stops.header:
        for line, row in stops.rows:
            if len(row) > 1:
                raise InputError(
                    "expected a header such as 'node' or 'longitude,latitude', or one node a line",
                    line=line,
                )
        return [places.one(cell) for _, cell in stops.cells(0, "node")]
    # Beside a position, a name or id is the stop's own rather than a node's.
    if stops.find(LONGITUDES) is not None and stops.find(NODES[:3]) is None:
        east, north = (
            stops.numbers(stops.column(names, names[0]), names[0])
            for names in (LONGITUDES, LATITUDES)
        )
        return [
            places.snap(x, y, line) for x, y, (line, _) in zip(east, north, stops.rows, strict=True)
        ]
    return [places.one(cell) for _, cell in stops.cells(stops.column(NODES, "node"), "node")]


def _numbers(stops: Table, names: tuple[str, ...]) -> list[float]:
    if names[0] == "service" and stops.find(names) is None:
        return [0] * len(stops.rows)
    return stops.numbers(stops.column(names, names[0]), names[0])


def _refuse_repeats(nodes: list[Any], lines: list[int]) -> None:
    first: dict[Any, int] = {}
    for node, line in zip(nodes, lines, strict=True):
        if first.setdefault(node, line) != line:
            raise InputError(
                f"node {shown(node)} is also the stop on line {first[node]}; merge the two",
                line=line,
            )
