"""Tables as people save them: any common separator, a title above the header, spare columns."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from io import StringIO
from itertools import islice
from pathlib import Path

from ....base.errors import InputError, named, shown, suggestion
from . import text as words
from . import workbook
from .table import Row, Table
from .titles import key_of, key_without_unit, words_of

_SEPARATORS = "\t;,|"
# The separator and the header are sought in the start only, so a long file is parsed just once.
_ROWS_SAMPLED = 50
_CHARACTERS_SAMPLED = 100_000
_NOTES = re.compile(
    r"read.?me|notes?\b|about|info|instruction|legend|meta.?data|cover|contents|licen[sc]e|help",
    re.IGNORECASE,
)
# Notes may hold a date or a version, but a sheet with a larger share of numbers holds data.
_LEAST_NUMBER_SHARE = 0.25
_WORDS_OF_PROSE = 5


def from_file(path: Path, titles: Collection[str]) -> Table:
    content = words.read_bytes(path)
    if workbook.is_workbook(content):
        return from_workbook(content, titles)
    return from_text(words.decode(content), titles)


def from_workbook(
    content: bytes, titles: Collection[str], sheet: str | None = None, option: str | None = None
) -> Table:
    """Read the sheet of this name, or the first that is no read-me. `option` would name one."""
    sheets = {
        name: [(line, cells) for line, row in rows if (cells := _trimmed(row))]
        for name, rows in workbook.sheets(content).items()
    }
    if sheet is not None and sheet not in sheets:
        raise InputError(f"there is no sheet {shown(sheet)}; {suggestion(sheet, sheets)}")
    names = [name for name, rows in sheets.items() if not _holds_notes(name, rows, titles)]
    name, *others = [sheet] if sheet is not None else names or list(sheets)[:1] or [""]
    rows = sheets.get(name, [])
    # A workbook does not keep empty cells, so every row is as wide as any.
    widest = max((len(row) for _, row in rows), default=0)
    table = replace(_from_rows(rows, titles), widths={line: widest + 1 for line, _ in rows})
    if others:
        remedy = f"; {option} chooses one" if option else ""
        left = named("sheet", list(map(shown, others)))
        table.doubts.append(f"the sheet {shown(name)} is read, and not the {left}{remedy}")
    return table


def _holds_notes(name: str, rows: list[Row], titles: Collection[str]) -> bool:
    """Whether a sheet is about the data: by its name, its prose, or its list of the columns."""
    sample = [row for _, row in rows[:_ROWS_SAMPLED]]
    cells = [cell for row in sample for cell in row if cell]
    known = set(map(key_of, titles))
    terse = [row for row in sample if all(len(cell.split()) < _WORDS_OF_PROSE for cell in row)]
    across = max((len(known & set(map(key_without_unit, row))) for row in terse), default=0)
    if across > 1 or sum(map(words.is_number, cells)) > _LEAST_NUMBER_SHARE * len(cells):
        return False
    down = len(known & {key_without_unit(row[0]) for row in sample})
    is_list = len(sample) == len(terse) > 2 and (not titles or len(cells) == len(sample))
    return bool(_NOTES.search(name)) or down > 1 or not (across or is_list)


def from_text(text: str, titles: Collection[str]) -> Table:
    """Read a table whose header, if it has one, holds some of `titles`."""
    if declared := re.match(r"sep=(.)\n", text, re.IGNORECASE):
        separator = declared[1]
        text = text[declared.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _regularity(text, candidate))
        separator = separator if _regularity(text, separator) else _space_or_none(text)
    widths: dict[int, int] = {}
    rows = list(_rows(text, separator, widths))
    return replace(_from_rows(rows, titles, separator), widths=widths)


def _from_rows(rows: list[Row], titles: Collection[str], separator: str = ",") -> Table:
    if not rows:
        raise InputError("the file is empty")
    known = set(map(key_of, titles))
    sample = [row for _, row in rows[:_ROWS_SAMPLED]]
    hits = [len(known & set(map(key_without_unit, row))) for row in sample]
    if not max(hits):
        # One title with a known word among others, as stop_lat has, may be chance; two are not.
        counts = (sum(not known.isdisjoint(words_of(cell)) for cell in row) for row in sample)
        hits = [count if count > 1 and separator != " " else 0 for count in counts]
    at = hits.index(max(hits))
    line, header = rows[at]
    if not max(hits) or any(map(words.is_number, header)):
        data = [row for row in rows if not row[1][0].startswith("#")]
        return Table([], rows[0][0], data, separator, rows)
    body = [r for r in rows[at + 1 :] if r[1] != header and not _is_comment(r[1], header)]
    if not body:
        raise InputError("the table has a header but no rows", line=line)
    for number, row in body:
        if len(row) > len(header):
            cause = f"the row has {len(row)} cells but the header has {len(header)}"
            raise InputError(f"{cause}; is a separator inside a value unquoted?", line=number)
    table = Table(header, line, body, separator, rows)
    table.read_shapes()
    return table


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_comment(row: list[str], header: list[str]) -> bool:
    """Rows such as "#3,#4,10" and "#12 High Street,09:00" are data."""
    if not row[0].startswith("#") or any(map(words.is_number, row)):
        return False
    fills_the_columns = len(row) == len(header) > 1 or any(c[:1].isdigit() for c in row[1:])
    return row[0].startswith("# ") or not fills_the_columns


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
