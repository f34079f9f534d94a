"""Tables in Markdown, CSV and LaTeX, in which users' names stay text."""

import re
from dataclasses import dataclass
from typing import Any

from ..io.output.spreadsheet import csv_text

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"}
_LATEX |= {character: "\\" + character for character in "&%$#_{}"}


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[Any]]

    def markdown(self) -> str:
        header, *rows = (
            [re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", cell) for cell in row] for row in self._cells()
        )
        lines = ("| " + " | ".join(row) + " |\n" for row in [header, ["---"] * len(header), *rows])
        return f"## {self.title}\n\n{''.join(lines)}"

    def csv(self) -> str:
        return csv_text([self.header, *self.rows])

    def latex(self) -> str:
        header, *rows = (
            " & ".join("".join(_LATEX.get(c, c) for c in cell) for cell in row) + " \\\\\n"
            for row in self._cells()
        )
        start = f"% {self.title}\n\\begin{{tabular}}{{l{'r' * (len(self.header) - 1)}}}\n"
        return f"{start}{header}\\hline\n{''.join(rows)}\\end{{tabular}}\n"

    def _cells(self) -> list[list[str]]:
        return [list(map(_cell, row)) for row in [self.header, *self.rows]]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return "" if value is None else "".join(c if c.isprintable() else " " for c in str(value))
