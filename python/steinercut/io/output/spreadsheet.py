"""CSV that a spreadsheet opens without running anything."""

import csv
import re
from collections.abc import Iterable
from io import StringIO
from typing import Any

_NEGATIVE = re.compile(r"-[0-9]+([.,][0-9]+)?")


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    text = StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue()


def _inert(cell: Any) -> Any:
    """A leading apostrophe keeps text that looks like a formula as text."""
    if not isinstance(cell, str) or _NEGATIVE.fullmatch(cell):
        return cell
    if cell.lstrip()[:1] in tuple("=+-@") or cell[:1] in ("\t", "\r"):
        return f"'{cell}"
    return cell
