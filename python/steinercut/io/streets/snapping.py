"""Moving a stop that is given by position onto the network."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ..._arrays import Reals
from ..._errors import InputError, shown
from ...problems.fields import Fields, numbers
from ..document import Document
from .projections import are_degrees

# The earth's mean radius, as OSMnx takes it for the lengths of streets.
EARTH_METRES = 6_371_009
# A stop this far from every node is more likely a mistake than a long walk.
DOUBTFUL_METRES = 2000


class Snapper:
    def __init__(self, document: Document) -> None:
        self._document = document

    def snap(self, longitude: float, latitude: float, line: int | None = None) -> Any:
        """Return the node nearest to a position, and note in the document how far it is."""
        if not are_degrees(longitude, latitude):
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
    def _positions(self) -> tuple[list[Any], Reals, Reals]:
        """The nodes that have coordinates, and their longitudes and latitudes in radians."""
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
