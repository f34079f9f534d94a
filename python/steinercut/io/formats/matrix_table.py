"""A matrix of costs in a table."""

from collections.abc import Hashable
from itertools import dropwhile

from ...base.errors import InputError, shown
from ..document import Document
from .syntax import text
from .syntax.limits import MOST_MATRIX_NODES
from .syntax.table import Row, Table

_GAPS = frozenset(("", "-", "inf", "infinity", "∞", "nan", "null", "none", "na", "n/a", "#n/a"))


def check_size(table: Table) -> None:
    """Allow one row beyond the limit, which may hold labels."""
    if len(table.rows) > MOST_MATRIX_NODES + 1:
        raise InputError(f"the table has more than the limit of {MOST_MATRIX_NODES:,} rows")


def seems_to_be(table: Table) -> bool:
    """No other table has an empty corner and no header, or its titles again down its side."""
    return is_labelled(table) or (
        not table.header and any(row[:1] == [""] for _, row in table.rows[:1])
    )


def is_labelled(table: Table) -> bool:
    rows = _rows(table)
    if len(rows) < 3 or len(rows[0][1]) != len(rows) or text.is_number(rows[0][1][0]):
        return False
    return _labels(rows[0][1][1:]) == _labels([row[0] for _, row in rows[1:]])


def read(table: Table) -> Document:
    """A first row and column of labels are known by a corner that is no number."""
    check_size(table)
    rows = _rows(table)
    nodes = None
    if rows and (is_labelled(table) or not _is_bare(rows)):
        (_, header), *rows = rows
        nodes = list(map(text.label, header[1:]))
        for (line, row), title in zip(rows, header[1:], strict=False):
            if _labels(row[:1]) != _labels([title]):
                found = f"{shown(row[0])} where {shown(title)} is due"
                raise InputError(
                    f"the rows are not labelled as the columns are: {found}", line=line
                )
    costs = _costs(table, rows, skipped=int(nodes is not None))
    document = Document({"problem": "tsp", "costs": costs, "nodes": nodes})
    document.lines["costs"] = [line for line, _ in rows]
    document.counted = table.counted
    if _mirror_triangle(costs):
        document.doubts.append("half of the matrix is empty, so it is taken as symmetric")
    return document


def _rows(table: Table) -> list[Row]:
    """Return the rows with any header, but without the titles that stand alone above them."""
    rows = [(table.header_line, table.header)] * bool(table.header) + table.rows
    rows = list(dropwhile(lambda row: len(row[1]) == 1 and not text.is_number(row[1][0]), rows))
    # A sheet may have empty columns to the left of its matrix.
    margin = min((_indent(row) for _, row in rows[: MOST_MATRIX_NODES + 1]), default=0)
    is_offset = margin and max(len(row) for _, row in rows) > len(rows)
    return [(line, row[margin:]) for line, row in rows] if is_offset else rows


def _indent(row: list[str]) -> int:
    return next((at for at, cell in enumerate(row) if cell), 0)


def _labels(cells: list[str]) -> list[Hashable]:
    return [text.whole_label(text.plain(cell).lower()) for cell in cells]


def _is_bare(rows: list[Row]) -> bool:
    """Whether the corner is a cost or the gap of a diagonal, rather than the corner of labels."""
    first_column = [row[0] for _, row in rows]
    diagonal = [cell for at, (_, row) in enumerate(rows) for cell in row[at : at + 1]]
    return _is_cost(first_column[0]) or (
        all(map(_is_gap, diagonal)) and all(_is_cost(c) or _is_gap(c) for c in first_column)
    )


def _is_cost(cell: str) -> bool:
    return text.is_number(cell.replace(",", "."))


def _is_gap(cell: str) -> bool:
    return cell.lower() in _GAPS


def _costs(table: Table, rows: list[Row], skipped: int) -> list[list[float | None]]:
    """`skipped` cells at the start of each row are its label."""
    size = len(rows)
    for line, row in rows:
        # Empty cells at the end of a row are gaps, but missing ones are damage.
        if not len(row) <= size + skipped <= table.widths.get(line, len(row)):
            cause = f"it has {size} rows, and this one {len(row) - skipped} costs"
            raise InputError(f"the matrix is not square: {cause}", line=line)
    cells = [(line, (row[skipped:] + [""] * size)[:size]) for line, row in rows]
    filled = [(line, cell) for line, row in cells for cell in row if not _is_gap(cell)]
    values = iter(table.parse(filled, "cost"))
    return [[None if _is_gap(cell) else next(values) for cell in row] for _, row in cells]


def _mirror_triangle(costs: list[list[float | None]]) -> bool:
    """Fill in the diagonal; and the other half, if just one is given, as in a road atlas."""
    size = len(costs)
    for at in range(size):
        if costs[at][at] is None:
            costs[at][at] = 0
    below = {costs[i][j] is None for i in range(size) for j in range(i)}
    above = {costs[j][i] is None for i in range(size) for j in range(i)}
    if len(below) != 1 or len(above) != 1 or below == above:
        return False
    for i in range(size):
        for j in range(i):
            costs[i][j] = costs[j][i] = costs[j][i] if True in below else costs[i][j]
    return True
