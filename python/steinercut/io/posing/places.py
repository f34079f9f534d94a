"""Finding the nodes that options name: by label, or by longitude and latitude."""

from collections.abc import Iterable
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from ...problems.nodes import Nodes
from ..document import Document
from ..formats.syntax import text
from ..streets.snapping import Snapper


class Places:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.snap = Snapper(document).snap

    @cached_property
    def nodes(self) -> Nodes:
        """What is malformed is left for the instance to report."""
        data = self._document.data
        if isinstance(data.get("nodes"), Nodes):
            return data["nodes"]  # type: ignore[no-any-return]
        try:
            ends = [end for edge in data.get("edges") or () for end in edge[:2]]
            return Nodes([*(data.get("nodes") or ()), *ends])
        except (TypeError, KeyError):
            return Nodes([])

    def one(self, value: Any) -> Any:
        """Text may stand for an integer label; a pair or "@longitude,latitude" is a position."""
        if value in self.nodes:
            return value
        if isinstance(value, str) and value.startswith("@") and value.count(",") == 1:
            east, north = (text.number(w.strip(), "coordinate", None) for w in value[1:].split(","))
            return self.snap(east, north)
        is_pair = isinstance(value, tuple | list | np.ndarray) and len(value) == 2
        if (
            is_pair
            and all(isinstance(v, Real) for v in value)
            and self._document.data.get("coordinates")
        ):
            return self.snap(float(value[0]), float(value[1]))
        if isinstance(value, int) and str(value) in self.nodes:
            return str(value)
        return text.label(value) if isinstance(value, str) else value

    def many(self, value: Any) -> list[Any]:
        given = (
            [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)
        )
        if (
            len(given) == 1
            and isinstance(given[0], str)
            and given == ["all"]
            and "all" not in self.nodes
        ):
            return list(self.nodes.labels)
        parts: list[Any] = []
        for item in given:
            split = isinstance(item, str) and item not in self.nodes and not item.startswith("@")
            parts += [part.strip() for part in item.split(",") if part.strip()] if split else [item]
        return list(map(self.one, parts))
