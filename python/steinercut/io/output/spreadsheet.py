"""CSV that a spreadsheet opens without running anything."""

import csv
import re
from collections.abc import Iterable
from io import StringIO
from typing import Any

_NEGATIVE = re.compile(r"-[0-9]+([.,][0-9]+)?")
_FORMULA = r"""(?=[\s"]*[=+\-@])"""
# Opened with semicolons or tabs as separators, a cell breaks at those and at the end of a line.
_INNER_FORMULA = re.compile(rf"(?<=[;\t\n\r]){_FORMULA}")


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    text = StringIO()
    csv.writer(text).writerows([_inert(cell, at) for at, cell in enumerate(row)] for row in rows)
    return text.getvalue()


def _inert(cell: Any, column: int) -> Any:
    """A leading apostrophe keeps text that looks like a formula as text.

    With another separator, a negative number in the first column would run on into the next cells.
    """
    if not isinstance(cell, str) or (column and _NEGATIVE.fullmatch(cell)):
        return cell
    is_formula = re.match(_FORMULA, cell) or cell[:1] in ("\t", "\r")
    return "'" * bool(is_formula) + _INNER_FORMULA.sub("'", cell)
