"""Points, or a matrix of costs, in a table."""

import numpy as np

from .._errors import InputError
from . import text
from .document import Document
from .table import Table
from .tsplib_distances import MOST_MATRIX_NODES

LABELS = ("node", "id", "name", "label")
TITLES = ("x", "y")


def holds_points(table: Table) -> bool:
    return all(table.find([axis]) is not None for axis in TITLES)


def read(table: Table) -> Document:
    if len(table.rows) > MOST_MATRIX_NODES + 1:
        raise InputError(f"the table has more than the limit of {MOST_MATRIX_NODES:,} rows")
    return _points(table) if holds_points(table) else _matrix(table)


def _points(table: Table) -> Document:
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


def _matrix(table: Table) -> Document:
    """A first row and column of labels are known by a corner that is no number."""
    rows = [(table.header_line, table.header)] * bool(table.header) + table.rows
    while (
        len(rows) > 1
        and len(rows[0][1]) == 1 < len(rows[1][1])
        and not text.is_number(rows[0][1][0])
    ):
        rows = rows[1:]
    nodes = None
    if rows and not text.is_number(rows[0][1][0].replace(",", ".")):
        (_, header), *rows = rows
        nodes = list(map(text.label, header[1:]))
        for (line, row), node in zip(rows, nodes, strict=False):
            if text.label(row[0]) != node:
                raise InputError("the rows are not labelled as the columns are", line=line)
        rows = [(line, row[1:]) for line, row in rows]
    for line, row in rows:
        if len(row) != len(rows):
            raise InputError(
                f"the matrix is not square: it has {len(rows)} rows, and this one {len(row)} costs",
                line=line,
            )
    values = table.parse([(line, cell) for line, row in rows for cell in row], "cost")
    costs = [values[start : start + len(rows)] for start in range(0, len(values), len(rows) or 1)]
    return Document(
        {"problem": "tsp", "costs": costs, "nodes": nodes}, {"costs": [line for line, _ in rows]}
    )
