"""What a reader returns: an instance's dictionary, and the line that each part came from."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from .._errors import InputError, Place
from ..problems.source import Source


@dataclass
class Document:
    data: dict[str, Any]
    # For a key of `data`, the line of each item in its list.
    lines: dict[str, list[int]] = field(default_factory=dict)
    # The keys whose values, and lines, come from another file.
    other_files: dict[str, str] = field(default_factory=dict)
    locate: Callable[[Place], int | None] | None = None
    source: Source = field(default_factory=Source)
    # Oddities that deserve a warning but leave the meaning clear.
    doubts: list[str] = field(default_factory=list)

    def add(self, key: str, item: Any, line: int) -> None:
        self.data.setdefault(key, []).append(item)
        self.lines.setdefault(key, []).append(line)

    def replace(self, key: str, value: Any) -> None:
        """Set a value that does not come from the file."""
        self.data[key], self.lines[key] = value, []
        self.other_files.pop(key, None)

    def take_from(self, file: str, key: str, value: Any, lines: list[int]) -> None:
        self.data[key], self.lines[key], self.other_files[key] = value, lines, file

    def line_of(self, place: Place) -> int | None:
        if self.locate and place and place[0] not in self.lines:
            return self.locate(place)
        if len(place) > 1 and isinstance(place[1], int):
            lines = self.lines.get(str(place[0]), [])
            return lines[place[1]] if place[1] < len(lines) else None
        return None

    def name_lone_nodes(self, labels: list[int]) -> None:
        """Make nodes known that the file declares, though no edge may mention them."""
        self.data["nodes"] = [*self.data.get("nodes", []), *labels]


@contextmanager
def errors_in(path: str | os.PathLike[str], document: Document | None = None) -> Iterator[None]:
    """Give the errors raised inside their file and, from a document, their line."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file = os.fspath(path)
            if document and error._place:
                error.file = document.other_files.get(str(error._place[0]), error.file)
                error.line = error.line or document.line_of(error._place)
        raise
