"""Tables as people save them: any common separator, a title above the header, spare columns."""

import csv
import math
import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from io import StringIO
from itertools import islice
from pathlib import Path
from typing import Any

from ...._errors import InputError, shown
from ...streets.projections import system_named
from . import shapes as geometry
from . import text as words
from . import workbook
from .shapes import Shape

Row = tuple[int, list[str]]

_SEPARATORS = "\t;,|"
# The separator and the header are sought in the start only, so a long file is parsed just once.
_ROWS_SAMPLED = 50
_CHARACTERS_SAMPLED = 100_000
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$|°$")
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
    shapes: list[Shape | None] | None = None
    shape_columns: tuple[int, ...] = ()
    crs: str | None = None
    counted: str = "line"

    def find(self, names: Collection[str]) -> int | None:
        """Return the column that has one of the names; the earlier names are preferred."""
        # A title with a unit, such as "Lat (deg)", counts only if none is there without.
        for key in (_key, _key_without_unit):
            keys = list(map(key, self.header))
            for name in map(_key, names):
                if keys.count(name) > 1:
                    raise InputError(f"two columns are called {name!r}", line=self.header_line)
                if name in keys:
                    return keys.index(name)
        return None

    def without(self, names: Collection[str]) -> "Table":
        """Return the table with no title for the column that has one of the names."""
        hidden = self.find(names)
        return replace(self, header=[t * (at != hidden) for at, t in enumerate(self.header)])

    def find_shapes(self) -> bool:
        """Whether the rows have geometries. Well-known text is known by itself, under any title."""
        for column in range(len(self.header)) if self.shapes is None else ():
            first = next((row[column] for _, row in self.rows if row[column:] and row[column]), "")
            if geometry.is_shape(first):
                cells = zip(self.texts(column), self.rows, strict=True)
                self.shapes = [geometry.shape_of(cell, line) for cell, (line, _) in cells]
                self.shape_columns, self.crs = (column,), system_named(geometry.system_of(first))
                break
        self.shapes = self.shapes or []
        return any(self.shapes)

    def holds_lines(self) -> bool:
        shapes = self.shapes if self.find_shapes() else None
        return any(shape and shape.kind == "linestring" for shape in shapes or ())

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
        value, row = None if self.values is None else self.values[at][column], self.rows[at][1]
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
        infinite = {line for line, cell in cells if cell[-1] > "9" and words.is_infinite(cell)}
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


def from_file(path: Path, titles: Collection[str]) -> Table:
    content = words.read_bytes(path)
    if workbook.is_workbook(content):
        return from_workbook(content, titles)
    return from_text(words.decode(content), titles)


def from_workbook(content: bytes, titles: Collection[str]) -> Table:
    rows = [(line, cells) for line, row in workbook.rows(content) if (cells := _trimmed(row))]
    # A workbook does not keep empty cells, so every row is as wide as any.
    widest = max((len(row) for _, row in rows), default=0)
    return replace(_from_rows(rows, titles), widths={line: widest + 1 for line, _ in rows})


def from_text(text: str, titles: Collection[str]) -> Table:
    """Read a table whose header, if it has one, holds some of `titles`."""
    if declared := re.match(r"sep=(.)\n", text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _regularity(text, candidate))
        separator = separator if _regularity(text, separator) else _space_or_none(text)
    widths: dict[int, int] = {}
    rows = list(_rows(text, separator, widths))
    return replace(_from_rows(rows, titles, separator), widths=widths)


def _from_rows(rows: list[Row], titles: Collection[str], separator: str = ",") -> Table:
    if not rows:
        raise InputError("the file is empty")
    known = set(map(_key, titles))
    sample = [row for _, row in rows[:_ROWS_SAMPLED]]
    hits = [len(known & set(map(_key_without_unit, row))) for row in sample]
    if not max(hits):
        # One title with a known word among others, as stop_lat has, may be chance; two are not.
        counts = (sum(not known.isdisjoint(words_of(cell)) for cell in row) for row in sample)
        hits = [count if count > 1 and separator != " " else 0 for count in counts]
    at = hits.index(max(hits))
    line, header = rows[at]
    if not max(hits) or any(map(words.is_number, header)):
        data = [row for row in rows if not row[1][0].startswith("#")]
        return Table([], rows[0][0], data, separator, rows)
    # A comment has one cell; a row such as "#3,#4,10" is data.
    body = [r for r in rows[at + 1 :] if r[1] != header and not _is_comment(r[1])]
    if not body:
        raise InputError("the table has a header but no rows", line=line)
    for number, row in body:
        if len(row) > len(header):
            cause = f"the row has {len(row)} cells but the header has {len(header)}"
            raise InputError(f"{cause}; is a separator inside a value unquoted?", line=number)
    return Table(header, line, body, separator, rows)


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_comment(row: list[str]) -> bool:
    return row[0].startswith("#") and not any(map(words.is_number, row))


def _rows(text: str, separator: str, widths: dict[int, int] | None) -> Iterator[Row]:
    """Fills in `widths`. Without it, the text is a sample, whose faults do not matter."""
    strict = widths is not None
    # Strict parsing would refuse a space after a closing quote, so open quotes are found apart.
    reader = csv.reader(StringIO(text + "\n\0"), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row and row[-1].endswith("\0"):
                if row != ["\0"] and strict:
                    raise InputError("a quote is never closed; is the file cut off?", line=line)
            elif cells := _trimmed(row):
                if widths is not None and len(cells) < len(row):
                    widths[line] = len(row)
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"not a table: {error}", line=line) from None


def _regularity(text: str, separator: str) -> int:
    """Count the first rows that the separator splits."""
    rows = islice(_rows(text[:_CHARACTERS_SAMPLED], separator, None), _ROWS_SAMPLED)
    return sum(len(row) > 1 for _, row in rows)


def _space_or_none(text: str) -> str:
    """Spaces separate only if they split most rows; else they belong to the labels."""
    rows = list(islice(words.numbered_lines(text[:_CHARACTERS_SAMPLED]), _ROWS_SAMPLED))
    return " " if 2 * _regularity(text, " ") > len(rows) else ","


def words_of(title: str) -> list[str]:
    """Return the words of "stop_lat", "stopLat" or "Stop Lat (deg)", without the unit."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _UNIT.sub("", title))
    return re.findall(r"[^\W_]+", spaced.lower())


def unit_of(title: str) -> str:
    found = _UNIT.search(title)
    return found[0].strip("()[] ").lower() if found else ""


def _key_without_unit(title: str) -> str:
    return _key(_UNIT.sub("", title))


def _key(title: str) -> str:
    return re.sub(r"[\s_#-]+", "", title.lower())
