"""Tables as people save them: any common separator, a title above the header, spare columns."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from io import StringIO
from itertools import islice
from pathlib import Path

from ...._errors import InputError, shown
from . import text as words
from . import workbook

Row = tuple[int, list[str]]

_SEPARATORS = "\t;,|"
# The separator and the header are sought in the start only, so a long file is parsed just once.
_ROWS_SAMPLED = 50
_CHARACTERS_SAMPLED = 100_000
_THOUSANDS = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}\{mark}\d{{3}}") for mark in ".,"}


@dataclass
class Table:
    """`header` is empty if the file has none. Each row comes with its line."""

    header: list[str]
    header_line: int
    rows: list[Row]
    separator: str

    def find(self, names: Collection[str]) -> int | None:
        """Return the column that has one of the names; the earlier names are preferred."""
        keys = [_key(title) for title in self.header]
        for name in map(_key, names):
            if keys.count(name) > 1:
                raise InputError(f"two columns are called {name!r}", line=self.header_line)
            if name in keys:
                return keys.index(name)
        return None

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

    def labels(self, column: int) -> list[int | str]:
        return [words.label(cell) for _, cell in self.cells(column, "node")]

    def numbers(self, column: int, noun: str) -> list[float]:
        return self.parse(list(self.cells(column, noun)), noun)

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
    return _from_rows(rows, titles)


def from_text(text: str, titles: Collection[str]) -> Table:
    """Read a table whose header, if it has one, holds some of `titles`."""
    if declared := re.match(r"sep=(.)\n", text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _regularity(text, candidate))
        separator = separator if _regularity(text, separator) else _space_or_none(text)
    return _from_rows(list(_rows(text, separator)), titles, separator)


def _from_rows(rows: list[Row], titles: Collection[str], separator: str = ",") -> Table:
    if not rows:
        raise InputError("the file is empty")
    known = set(map(_key, titles))
    hits = [len(known & set(map(_key, row))) for _, row in rows[:_ROWS_SAMPLED]]
    at = hits.index(max(hits))
    line, header = rows[at]
    if not max(hits) or any(map(words.is_number, header)):
        return Table([], rows[0][0], [r for r in rows if not r[1][0].startswith("#")], separator)
    # A comment has one cell; a row such as "#3,#4,10" is data.
    body = [r for r in rows[at + 1 :] if r[1] != header and not _is_comment(r[1])]
    if not body:
        raise InputError("the table has a header but no rows", line=line)
    for number, row in body:
        if len(row) > len(header):
            cause = f"the row has {len(row)} cells but the header has {len(header)}"
            raise InputError(f"{cause}; is a separator inside a value unquoted?", line=number)
    return Table(header, line, body, separator)


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_comment(row: list[str]) -> bool:
    return row[0].startswith("#") and not any(map(words.is_number, row))


def _rows(text: str, separator: str, strict: bool = True) -> Iterator[Row]:
    # Strict parsing would refuse a space after a closing quote, so open quotes are found apart.
    reader = csv.reader(StringIO(text + "\n\0"), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row and row[-1].endswith("\0"):
                if row != ["\0"] and strict:
                    raise InputError("a quote is never closed; is the file cut off?", line=line)
            elif cells := _trimmed(row):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"not a table: {error}", line=line) from None


def _regularity(text: str, separator: str) -> int:
    """Count the first rows that the separator splits."""
    rows = islice(_rows(text[:_CHARACTERS_SAMPLED], separator, strict=False), _ROWS_SAMPLED)
    return sum(len(row) > 1 for _, row in rows)


def _space_or_none(text: str) -> str:
    """Spaces separate only if they split most rows; else they belong to the labels."""
    rows = list(islice(words.numbered_lines(text[:_CHARACTERS_SAMPLED]), _ROWS_SAMPLED))
    return " " if 2 * _regularity(text, " ") > len(rows) else ","


def _key(title: str) -> str:
    return re.sub(r"[\s_#-]+", "", title.lower())
