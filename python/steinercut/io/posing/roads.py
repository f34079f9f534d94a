"""Taking the names, lengths and times of an instance's streets from the input that it came from."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from ...base.arrays import Ints, Reals
from ...base.errors import InputError
from ...problems.instance import Instance
from ...problems.network import LabelledNetwork, network_of
from ...problems.roads import Roads, Street
from ...result.words import SECONDS_IN
from ..document import Document
from ..formats.syntax import text
from ..formats.syntax.titles import key_of
from ..streets import profiles
from ..streets.earth import metres_between
from ..streets.ground import Ground
from ..streets.speeds import KEYS, SECONDS_A_METRE_AT_ONE_KMH, speed
from ..streets.unread import restricts
from .attributes import values_in

_NAMES = ("name", "streetname", "street", "roadname", "fullname", "stname", "ref")
_CLASSES = ("highway", "fclass")
_SPEED_KEYS = {*KEYS, *_CLASSES}


def roads_of(document: Document, instance: Instance) -> Roads | None:
    """Return None if the input knows no more than the instance does."""
    network = network_of(instance)
    source = document.source
    if not network or not (document.edge_rows or source.unit or source.crs):
        return None
    reader = _RoadReader(document, instance, network)
    return Roads(len(network.costs), document.edge_rows, reader.street, reader.measures)


class _RoadReader:
    def __init__(self, document: Document, instance: Instance, network: LabelledNetwork) -> None:
        self._instance = instance
        self._network = network
        self._source = document.source
        self._rows = document.edge_rows
        self._paces = document.edge_paces
        self._profile = profiles.BY_NAME.get(document.traveller or document.profile or "")
        self._row_attributes: Callable[[int], Mapping[str, Any]] | None = document.row_attributes

    def street(self, row: int) -> Street:
        attributes = self._attributes(row)
        tags = _tags(attributes, {key for key in attributes if isinstance(key, str)} - {"geometry"})
        by_key = {key_of(title): title for title in reversed(tags)}
        names = (values_in(attributes[by_key[key]]) for key in _NAMES if key in by_key)
        kind = next((tags[key] for key in _CLASSES if key in tags), None)
        if tags.get("route") in profiles.FERRIES:
            kind = "ferry"
        elif profiles.is_roundabout(tags):
            kind = "roundabout"
        way = attributes.get("osmid")
        unread = (
            key for key in self._source.unread_keys & tags.keys() if restricts(key, tags[key])
        )
        return Street(
            " / ".join(next(names, [])) or None,
            kind,
            bool(self._profile and self._profile.pushes(tags)),
            way if isinstance(way, int) else row,
            tuple(sorted(unread)),
        )

    def measures(self, edges: Ints) -> dict[str, Reals]:
        """What is not known of an edge is NaN."""
        seconds = self._seconds_as_given(edges)
        metres = self._metres(edges, seconds)
        if seconds is None and (paces := self._paces_of(edges)) is not None:
            seconds = metres * paces
        return {"metres": metres} | ({} if seconds is None else {"seconds": seconds})

    def _seconds_as_given(self, edges: Ints) -> Reals | None:
        source = self._source
        unit_seconds = source.unit_seconds or (source.shift and source.shift.unit_seconds)
        if self._network.times and unit_seconds:
            return np.asarray(_taken(self._network.times, edges) * unit_seconds)
        if source.unit in SECONDS_IN:
            return np.asarray(_taken(self._network.costs, edges) * SECONDS_IN[source.unit])
        return None

    def _metres(self, edges: Ints, seconds: Reals | None) -> Reals:
        if self._source.unit == "m":
            return _taken(self._network.costs, edges)
        metres = np.full(len(edges), np.nan)
        # OSMnx's own lengths hold also for a graph whose shapes were dropped.
        if seconds is not None and self._paces is None and self._source.unit and self._rows:
            paces = self._by_row(_stated_pace, edges)
            metres = np.divide(seconds, paces, out=np.zeros(len(edges)), where=paces != 0)
        is_unknown = np.isnan(metres)
        if is_unknown.any() and self._ground:
            metres[is_unknown] = self._metres_on(self._ground, edges[is_unknown])
        return metres

    @cached_property
    def _ground(self) -> Ground | None:
        if self._source.crs:
            with suppress(ImportError, InputError):
                return Ground.of(self._instance).on_earth("a distance")
        return None

    def _metres_on(self, ground: Ground, edges: Ints) -> Reals:
        starts, ends, owners = ground.pieces(self._network, edges)
        metres = np.bincount(owners, metres_between(starts, ends), minlength=len(edges))
        return np.where(np.bincount(owners, minlength=len(edges)) > 0, metres, np.nan)

    def _paces_of(self, edges: Ints) -> Reals | None:
        """Return the seconds that a metre of each edge takes."""
        if self._paces is not None:
            return _taken(self._paces, edges)
        # Only OSMnx is known to give its times in seconds.
        is_known = self._rows and (self._source.credit or self._profile)
        return self._by_row(self._pace, edges) if is_known else None

    def _pace(self, attributes: Mapping[str, Any]) -> float:
        if self._source.credit and not math.isnan(stated := _stated_pace(attributes)):
            return stated
        tags = _tags(attributes, _SPEED_KEYS)
        kind = next((tags[key] for key in _CLASSES if key in tags), None)
        if not (kind and self._profile):
            return math.nan
        kmh = speed(tags | {"highway": kind}, self._profile, "forward")
        return SECONDS_A_METRE_AT_ONE_KMH / kmh

    def _by_row(self, pace_of: Callable[[Mapping[str, Any]], float], edges: Ints) -> Reals:
        assert self._rows
        rows = [self._rows[edge] for edge in edges.tolist()]
        paces = {row: pace_of(self._attributes(row)) if row >= 0 else 0 for row in set(rows)}
        return np.array([paces[row] for row in rows], dtype=float)

    def _attributes(self, row: int) -> Mapping[str, Any]:
        return self._row_attributes(row) if self._row_attributes and row >= 0 else {}


def _taken(values: Sequence[float], edges: Ints) -> Reals:
    return np.array([values[edge] for edge in edges.tolist()], dtype=float)


def _tags(attributes: Mapping[str, Any], keys: set[str]) -> dict[str, str]:
    """Of a merged street's several values, the first serves."""
    found = ((key, values_in(value)) for key, value in attributes.items() if key in keys)
    return {key: values[0] for key, values in found if values}


def _stated_pace(attributes: Mapping[str, Any]) -> float:
    seconds, metres = (str(attributes.get(key)) for key in ("travel_time", "length"))
    if not (text.is_number(seconds) and text.is_number(metres)):
        return math.nan
    return float(seconds) / float(metres) if float(metres) else 0
