"""OpenStreetMap, as XML or PBF. Every node of a street is a node of the network, under its id."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....base.arrays import Ints, Reals
from ....base.errors import InputError, shown
from ....problems.nodes import Nodes
from ...document import Document
from ...options import UNIT_SECONDS, implied_problem
from ...streets import profiles
from ...streets.earth import metres_between
from ...streets.projections import DEGREES
from ...streets.speeds import speed
from ..syntax import text
from .arcs import Arcs, arcs_of
from .extract import Extract
from .restrictions import restrictions_of

CREDIT = "© OpenStreetMap contributors"
_TIMES = ("time", "travel_time")
# The decimals that keep a time to about a millisecond, for the seconds in each unit.
_TIME_DIGITS = {1: 3, 60: 5, 3600: 7}
_SYMBOLS = {1: "s", 60: "min", 3600: "h"}


def read(extract: Extract, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    on_clock = implied_problem(options) == "time-windows" and {"start", "time_unit"} & set(options)
    time = options.pop("time", "time" if on_clock else None)
    columns = [options.pop("weight", "length"), *([time] if time else [])]
    profile = options.pop("profile", None)
    unit_seconds = UNIT_SECONDS[options.get("time_unit", "seconds")]
    heeds_turns = profile in (None, "drive") and not {"ignore_turns", "ignore_direction"} & set(
        options
    )
    streets = _Streets(extract, profile or "drive", columns, unit_seconds, "directed" in options)
    document = streets.document(with_turns=heeds_turns)
    if profile is None:
        document.widen = replace(streets, profile="all").document
    return document


@dataclass(frozen=True)
class _Streets:
    extract: Extract
    profile: str
    # What the cost and the time are taken from.
    columns: list[Any]
    unit_seconds: int
    always_directed: bool

    def document(self, with_turns: bool = False) -> Document:
        arcs = arcs_of(self.extract, profiles.BY_NAME[self.profile])
        metres = metres_between(arcs.points[arcs.tails], arcs.points[arcs.heads])
        amounts = np.array([self._amounts(name, arcs, metres) for name in self.columns])
        usable = ~np.isposinf(amounts).any(axis=0)
        directed = self.always_directed or self.profile != "walk" or not self._is_two_way(arcs)
        kept = np.flatnonzero(usable if directed else usable & ~arcs.backwards)
        tails, heads = (
            [arcs.labels[v] for v in ends[kept].tolist()] for ends in (arcs.tails, arcs.heads)
        )
        used = np.union1d(arcs.tails, arcs.heads)
        labels = [arcs.labels[v] for v in used.tolist()]
        data = {
            "problem": "stsp",
            "edges": list(map(list, zip(tails, heads, *amounts[:, kept].tolist(), strict=True))),
            "nodes": Nodes(labels),
            "directed": directed,
            "coordinates": list(zip(labels, *arcs.points[used].T.tolist(), strict=True)),
        }
        document = Document(data, off_network=self.extract, profile=self.profile)
        document.local_edges = set(np.flatnonzero(arcs.local[kept]).tolist())
        document.edge_rows = arcs.ways[kept].tolist()
        document.row_attributes = self._attributes
        if with_turns and self.extract.restrictions:
            restrictions = restrictions_of(self.extract, arcs, kept)
            document.restrictions = restrictions.forbidden
            document.doubts += [restrictions.doubt()] if restrictions.unusable else []
        source = document.source
        source.edge_keys = list(_keys(tails, heads, arcs.tails[kept], arcs.heads[kept]))
        source.crs = DEGREES
        source.credit = CREDIT
        source.stand_ins = arcs.stand_ins
        source.unit = "m" if self.columns[0] == "length" else None
        if self.columns[0] in _TIMES:
            source.unit = _SYMBOLS[self.unit_seconds]
        source.unit_seconds = self.unit_seconds if self.columns[-1] in _TIMES else None
        return document

    def _attributes(self, row: int) -> dict[str, Any]:
        way = self.extract.ways[row]
        return {**way.tags, "osmid": way.id}

    def _is_two_way(self, arcs: Arcs) -> bool:
        if any(map(callable, self.columns)):
            return False
        along, against = (np.sort(arcs.ways[side]) for side in (~arcs.backwards, arcs.backwards))
        return np.array_equal(along, against)

    def _amounts(self, name: Any, arcs: Arcs, metres: Reals) -> Reals:
        if name == "length":
            return metres
        if name in _TIMES:
            return self._times(arcs, metres)
        ways = [self.extract.ways[way] for way in arcs.ways.tolist()]
        if callable(name):
            ends = zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True)
            given = [
                name(
                    arcs.labels[u], arcs.labels[v], {**way.tags, "osmid": way.id, "length": length}
                )
                for (u, v), way, length in zip(ends, ways, metres.tolist(), strict=True)
            ]
            return np.array([np.inf if value is None else value for value in given], dtype=float)
        for way in ways:
            if not text.is_number(way.tags.get(name, "")):
                cause = f"way {way.id} has no number under {shown(name)}"
                raise InputError(f"{cause}; the weight is length, time, or a tag of every way")
        return np.array([way.tags[name] for way in ways], dtype=float)

    def _times(self, arcs: Arcs, metres: Reals) -> Reals:
        speeds = np.array(
            [
                [speed(way.tags, self.profile, direction) for direction in ("forward", "backward")]
                for way in self.extract.ways
            ]
        ).reshape(-1, 2)
        seconds: Reals = 3.6 * metres / speeds[arcs.ways, arcs.backwards.astype(int)]
        return np.round(seconds / self.unit_seconds, _TIME_DIGITS[self.unit_seconds])


def _keys(
    tails: list[Hashable], heads: list[Hashable], first: Ints, last: Ints
) -> list[tuple[Hashable, ...]]:
    """Number parallel edges from 0, as OSMnx does."""
    keys: list[tuple[Hashable, ...]] = [(u, v, 0) for u, v in zip(tails, heads, strict=True)]
    pairs = first.astype(np.int64) * (last.max(initial=0) + 1) + last
    _, which, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    seen = Counter[int]()
    for at in np.flatnonzero(counts[which] > 1).tolist():
        keys[at] = (tails[at], heads[at], seen[pairs[at]])
        seen[pairs[at]] += 1
    return keys
