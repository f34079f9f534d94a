"""Finding the nodes that options name: by label, or by longitude and latitude."""

import math
from collections.abc import Iterable
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from .._errors import InputError, shown
from ..problems.fields import Fields, numbers
from ..problems.nodes import Nodes
from . import text
from .document import Document

EARTH_METRES = 6_371_009
# A stop this far from every node is more likely a mistake than a long walk.
DOUBTFUL_METRES = 2000


class Places:
    def __init__(self, document: Document) -> None:
        self._document = document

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

    def snap(self, longitude: float, latitude: float, line: int | None = None) -> Any:
        if not (abs(longitude) <= 180 and abs(latitude) <= 90):
            raise InputError(
                f"({longitude}, {latitude}) is no longitude and latitude; are they swapped?",
                line=line,
            )
        labels, east, north = self._positions
        x, y = math.radians(longitude), math.radians(latitude)
        haversine = (
            np.sin((north - y) / 2) ** 2 + math.cos(y) * np.cos(north) * np.sin((east - x) / 2) ** 2
        )
        nearest = int(np.argmin(haversine))
        metres = 2 * EARTH_METRES * math.asin(min(math.sqrt(haversine[nearest]), 1))
        snap = {"longitude": longitude, "latitude": latitude, "node": labels[nearest]}
        self._document.source.snaps.append(snap | {"metres": round(metres, 1)})
        if metres > DOUBTFUL_METRES:
            where = f"({longitude}, {latitude}) is {metres / 1000:.1f} km from the nearest node"
            self._document.doubts.append(f"the stop at {where}, {shown(labels[nearest])}")
        return labels[nearest]

    @cached_property
    def _positions(self) -> tuple[list[Any], Any, Any]:
        data = self._document.data
        if not data.get("coordinates"):
            raise InputError("a stop is given by position, but the network has no coordinates")
        labels, x, y = Fields(data, data).columns("coordinates", "node", "x", "y")
        east, north = (
            np.array(numbers(axis, "coordinate", ("coordinates",), signed=True)) for axis in (x, y)
        )
        if self._document.source.geographic is False or not are_degrees(east, north):
            raise InputError(
                "a stop is given by position, but the coordinates are not longitude and latitude"
            )
        return labels, np.radians(east), np.radians(north)


def are_degrees(east: Any, north: Any) -> bool:
    return bool((np.abs(east) <= 180).all() and (np.abs(north) <= 90).all())
