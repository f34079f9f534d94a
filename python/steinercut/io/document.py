"""What a reader returns: an instance's dictionary, and the line that each part came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .._errors import Place


@dataclass
class Document:
    data: dict[str, Any]
    # For a key of `data`, the line of each item in its list.
    lines: dict[str, list[int]] = field(default_factory=dict)
    locate: Callable[[Place], int | None] | None = None
    # Oddities that deserve a warning but leave the meaning clear.
    doubts: list[str] = field(default_factory=list)

    def add(self, key: str, item: Any, line: int) -> None:
        self.data.setdefault(key, []).append(item)
        self.lines.setdefault(key, []).append(line)

    def replace(self, key: str, value: Any) -> None:
        """Set a value that does not come from the file."""
        self.data[key], self.lines[key] = value, []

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
