"""The keywords and sections shared by TSPLIB and the formats built on it."""

import re
from dataclasses import dataclass, field

from ....base.errors import InputError, shown
from ..syntax import text as words
from ..syntax.limits import MOST_NODES

_KEYWORD = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)\s*(:?)\s*(.*)")


@dataclass
class Section:
    name: str
    line: int
    rows: list[tuple[int, list[str]]] = field(default_factory=list)

    @property
    def last_line(self) -> int:
        return self.rows[-1][0] if self.rows else self.line

    def words(self) -> list[tuple[int, str]]:
        return [(line, word) for line, row in self.rows for word in row]

    def until_end_mark(self) -> "Section":
        """Return the section without the -1 that must end it."""
        if not self.rows or self.rows[-1][1][-1] != "-1":
            cause = f"{self.name} does not end with -1; is the file cut off?"
            raise InputError(cause, line=self.last_line)
        line, last = self.rows[-1]
        return Section(self.name, self.line, self.rows[:-1] + [(line, last[:-1])] * (len(last) > 1))

    def records(self, *names: str) -> list[tuple[int, list[str]]]:
        for line, row in self.rows:
            if len(row) != len(names):
                cause = f"expected '{' '.join(names)}', not {shown(' '.join(row))}"
                raise InputError(cause, line=line)
        return self.rows


class KeywordFile:
    def __init__(self, text: str) -> None:
        self.values: dict[str, tuple[int, str]] = {}
        self.sections: dict[str, Section] = {}
        self._last_line = 0
        section = None
        for line, content in words.numbered_lines(text):
            self._last_line = line
            match = _KEYWORD.fullmatch(content)
            keyword = match[1].upper() if match else ""
            if keyword == "EOF":
                break
            if match and keyword.endswith("_SECTION"):
                if keyword in self.sections:
                    raise InputError(f"{keyword} is given twice", line=line)
                section = self.sections[keyword] = Section(keyword, line)
                section.rows += [(line, match[3].split())] if match[3] else []
            elif match and (match[2] or section is None):
                self.values[keyword] = (line, match[3])
                section = None
            elif section is not None:
                section.rows.append((line, content.split()))
            elif not content.startswith("#"):
                raise InputError(f"expected a keyword, not {shown(content)}", line=line)

    def word(self, keyword: str) -> tuple[int, str]:
        """Return the line and first word of a value, in capitals."""
        line, value = self.values.get(keyword, (0, ""))
        if not value:
            raise InputError(f"{keyword} is missing", line=line or None)
        return line, value.split()[0].upper()

    def section(self, name: str) -> Section:
        if name not in self.sections:
            raise InputError(f"{name} is missing; is the file cut off?", line=self._last_line)
        return self.sections[name]

    def dimension(self, most: int = MOST_NODES) -> int:
        line, word = self.word("DIMENSION")
        return words.count(word, "dimension", line, most)
