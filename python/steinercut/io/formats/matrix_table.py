"""A matrix of costs in a table."""

from ..._errors import InputError
from ..document import Document
from .syntax import text
from .syntax.limits import MOST_MATRIX_NODES
from .syntax.table import Table


def check_size(table: Table) -> None:
    """Allow one row beyond the limit, which may hold labels."""
    if len(table.rows) > MOST_MATRIX_NODES + 1:
        raise InputError(f"the table has more than the limit of {MOST_MATRIX_NODES:,} rows")


def read(table: Table) -> Document:
    """A first row and column of labels are known by a corner that is no number."""
    check_size(table)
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
