"""Points in a table, with the Euclidean distances between them as costs."""

import numpy as np

from ..._errors import InputError
from ..document import Document
from .matrix_table import check_size
from .syntax.table import Table

LABELS = ("node", "id", "name", "label")
TITLES = ("x", "y")


def holds_points(table: Table) -> bool:
    return all(table.find([axis]) is not None for axis in TITLES)


def read(table: Table) -> Document:
    check_size(table)
    named = table.find(LABELS)
    nodes = list(range(len(table.rows))) if named is None else table.labels(named)
    if str(nodes[-1]).lower() in ("total", "totals", "sum"):
        raise InputError(
            "the last row looks like a total, not a point; remove or rename it",
            line=table.rows[-1][0],
        )
    x, y = (table.numbers(table.column([axis], axis), "coordinate") for axis in TITLES)
    with np.errstate(all="ignore"):
        costs = np.hypot(*(np.subtract.outer(axis, axis) for axis in np.array([x, y], dtype=float)))
    coordinates = list(map(list, zip(nodes, x, y, strict=True)))
    lines = [line for line, _ in table.rows]
    data = {"problem": "tsp", "costs": costs.tolist(), "nodes": nodes, "coordinates": coordinates}
    return Document(data, {"costs": lines, "nodes": lines, "coordinates": lines})
