"""The visible sheets of an .xlsx workbook, as rows of text."""

import warnings
import zipfile
from datetime import timedelta
from io import BytesIO
from typing import Any

from ....base.errors import InputError
from ....base.extras import import_extra
from . import xml_tree
from .limits import MOST_CELLS, most_unpacked_bytes

# Reading a row, even an empty one, takes about as long as this many cells.
_CELLS_PER_ROW = 50
# From here on every float is whole, whatever was typed.
_MOST_EXACT_INTEGER = 2**53


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def sheets(content: bytes) -> dict[str, list[tuple[int, list[str]]]]:
    """Return the rows of each sheet that has any, by its name."""
    openpyxl = import_extra("openpyxl", "xlsx")
    try:
        _inspect(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return {sheet.title: rows for sheet in visible if (rows := _sheet_rows(sheet))}
    except InputError:
        raise
    except Exception as error:  # openpyxl lets whatever a damaged part causes come through.
        raise InputError(f"not a readable .xlsx workbook: {error}") from None


def _inspect(content: bytes) -> None:
    with zipfile.ZipFile(BytesIO(content)) as archive:
        most = most_unpacked_bytes(len(content))
        if sum(member.file_size for member in archive.infolist()) > most:
            raise InputError(f"the file unpacks to more than the limit of {most:,} bytes")
        for member in archive.infolist():
            if member.filename.endswith((".xml", ".rels")):
                xml_tree.inspect(archive.read(member))


def _sheet_rows(sheet: Any) -> list[tuple[int, list[str]]]:
    # The size that a sheet declares may be wrong either way.
    sheet.reset_dimensions()
    found = []
    cells = 0
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if (cells := cells + len(row) + _CELLS_PER_ROW) > MOST_CELLS:
            raise InputError("the sheet has too many cells", line=line)
        if any(value is not None for value in row):
            found.append((line, list(map(cell_text, row))))
    return found


def cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < _MOST_EXACT_INTEGER:
        value = int(value)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value)
