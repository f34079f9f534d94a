"""A table from a file, a layer or a frame, and the labels and numbers in its columns."""

import math
import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ....base.errors import InputError, shown
from ...streets.projections import system_named
from . import text as words
from .shapes import Shape, is_shape, shape_of, system_of
from .titles import key_of, key_without_unit

Row = tuple[int, list[str]]

_THOUSANDS = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}\{mark}\d{{3}}") for mark in ".,"}


@dataclass
class Table:
    """`header` is empty if the file has none. Each row comes with its line."""

    header: list[str]
    header_line: int
    rows: list[Row]
    separator: str
    # Every row of a file, with any title, header and comment.
    all_rows: list[Row] = field(default_factory=list)
    # By line, how many cells a row had before the empty ones at its end were dropped.
    widths: dict[int, int] = field(default_factory=dict)
    # The cells as values, and each row's key, where they do not come from text.
    values: Sequence[Sequence[Any]] | None = None
    keys: list[tuple[Hashable, ...]] | None = None
    # Each row's geometry, the column of text that it comes from, and its coordinate system.
    shapes: list[Shape | None] = field(default_factory=list)
    shape_column: int | None = None
    crs: str | None = None
    counted: str = "line"
    # What the file holds besides this table, as warnings.
    doubts: list[str] = field(default_factory=list)

    def find(self, names: Collection[str]) -> int | None:
        """Return the column that has one of the names; the earlier names are preferred."""
        # A title with a unit, such as "Lat (deg)", counts only if none is there without.
        for key in (key_of, key_without_unit):
            keys = list(map(key, self.header))
            for name in map(key_of, names):
                if keys.count(name) > 1:
                    raise InputError(f"two columns are called {name!r}", line=self.header_line)
                if name in keys:
                    return keys.index(name)
        return None

    def read_shapes(self) -> None:
        """Take the geometries from a column of well-known text, which may have any title."""
        for column in range(len(self.header)):
            first = next((row[column] for _, row in self.rows if row[column:] and row[column]), "")
            if is_shape(first):
                cells = zip(self.texts(column), self.rows, strict=True)
                self.shapes = [shape_of(cell, line) for cell, (line, _) in cells]
                self.shape_column = column
                self.crs = system_named(system_of(first))
                return

    def holds_lines(self) -> bool:
        return any(shape and shape.kind == "linestring" for shape in self.shapes)

    def column(self, names: Collection[str], noun: str, hint: str = "") -> int:
        found = self.find(names)
        if found is None:
            raise InputError(
                f"no column for the {noun}: expected {' or '.join(map(repr, list(names)[:4]))}, "
                f"and the columns are {', '.join(map(shown, self.header))}{hint}",
                line=self.header_line,
            )
        return found

    def cells(self, column: int, noun: str) -> Iterator[tuple[int, str]]:
        for line, row in self.rows:
            if column >= len(row) or not row[column]:
                raise InputError(f"the {noun} is missing", line=line)
            yield line, row[column]

    def texts(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for _, row in self.rows]

    def label(self, at: int, column: int) -> Hashable:
        value = self.values[at][column] if self.values is not None else None
        if isinstance(value, Hashable) and not isinstance(value, float | None):
            return value
        return words.label(self.rows[at][1][column])

    def labels(self, column: int) -> list[Hashable]:
        return [self.label(at, column) for at, _ in enumerate(self.cells(column, "node"))]

    def plain_value(self, at: int, column: int) -> Any:
        """Return a cell as JSON can hold it: a file's text stays text."""
        value = None if self.values is None else self.values[at][column]
        row = self.rows[at][1]
        if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
            return value
        return row[column] if column < len(row) else ""

    def record(self, at: int) -> dict[str, Any]:
        cells = self.rows[at][1] if self.values is None else self.values[at]
        return dict(zip(self.header, cells, strict=False))

    def numbers(self, column: int, noun: str) -> list[float]:
        return self.parse(list(self.cells(column, noun)), noun)

    def optional(self, column: int, noun: str) -> list[float | None]:
        """Return numbers, and None for an empty cell."""
        cells = list(zip((line for line, _ in self.rows), self.texts(column), strict=True))
        values = iter(self.parse([(line, cell) for line, cell in cells if cell], noun))
        return [next(values) if cell else None for _, cell in cells]

    def costs(self, column: int, noun: str) -> list[float]:
        """Return numbers, which may be infinite."""
        cells = list(self.cells(column, noun))
        infinite = {line for line, cell in cells if cell[-1].isalpha() and words.is_infinite(cell)}
        values = iter(self.parse([cell for cell in cells if cell[0] not in infinite], noun))
        return [math.inf if line in infinite else next(values) for line, _ in cells]

    def parse(self, cells: list[tuple[int, str]], noun: str) -> list[float]:
        mark = self._decimal_mark(cells, noun)
        return [words.number(cell.replace(mark, "."), noun, line) for line, cell in cells]

    def _decimal_mark(self, cells: list[tuple[int, str]], noun: str) -> str:
        """Refuse a column in which 1,234 or 1.234 could be a thousand as well as about one."""
        marked = {mark: [cell for cell in cells if mark in cell[1]] for mark in ".,"}
        if marked["."] and marked[","]:
            line, cell = max(marked["."][0], marked[","][0])
            cause = f"the {noun} column mixes points and commas, as in {shown(cell)}"
            raise InputError(f"{cause}; save it without thousands separators", line=line)
        mark = "," if marked[","] else "."
        usual = "," if self.separator == ";" else "."
        if (
            mark != usual
            and marked[mark]
            and all(_THOUSANDS[mark].fullmatch(c) for _, c in marked[mark])
        ):
            line, cell = marked[mark][0]
            raise InputError(
                f"the {noun} {cell} may have a decimal mark or a thousands separator; "
                f"write decimals with {usual!r} and no thousands separators",
                line=line,
            )
        return mark
