"""The files that go with a network, other than its customers: tours, and a second matrix."""

import os
from pathlib import Path
from typing import Any

from ...base.errors import InputError
from ..document import Document, Origin, errors_in
from ..formats import detect
from ..formats.syntax import table_file
from .places import Places


def add_tours(document: Document, path: Any, places: Places) -> None:
    with errors_in(path):
        rows = table_file.from_file(Path(path), ()).rows
        tours = [[places.one(cell) for cell in row] for _, row in rows]
    document.take_from(Origin(os.fspath(path)), "tours", tours, [line for line, _ in rows])


def add_assignment_costs(document: Document, path: Any) -> None:
    with errors_in(path):
        other = detect.costs_in(table_file.from_file(Path(path), ()), {})
        if other.data.get("nodes") not in (None, document.data.get("nodes")):
            raise InputError("its labels are not those of the ring costs, in the same order")
    costs = other.data["costs"]
    lines = other.lines["costs"]
    document.take_from(Origin(os.fspath(path)), "assignment_costs", costs, lines)
