"""OpenStreetMap, as XML or PBF. Every node of a street is a node of the network, under its id."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....base.arrays import Ints, Reals
from ....base.errors import InputError, shown
from ....problems.nodes import Nodes
from ....problems.source import OSM_CREDIT, Source
from ...document import Document
from ...document.access import Access
from ...options import UNIT_SECONDS, implied_problem
from ...streets.earth import metres_between
from ...streets.profiles import BY_NAME, Profile
from ...streets.projections import DEGREES
from ...streets.vehicles import PROFILE_OPTIONS, chosen_profile
from ..syntax import text
from . import notes
from .arcs import Arcs, arcs_of
from .extract import Extract
from .paces import paces_of
from .restrictions import restrictions_of

_TIMES = ("time", "travel_time")
# The decimals that keep a time to about a millisecond, for the seconds in each unit.
_TIME_DIGITS = {1: 3, 60: 5, 3600: 7}
_SYMBOLS = {1: "s", 60: "min", 3600: "h"}


def read(extract: Extract, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    problem = implied_problem(options)
    has_unit = not {"start", "time_unit"}.isdisjoint(options)
    on_clock = problem == "fleet" or (problem == "time-windows" and has_unit)
    time = options.pop("time", "time" if on_clock else None)
    columns = [options.pop("weight", "length"), *([time] if time else [])]
    is_default = PROFILE_OPTIONS.isdisjoint(options)
    profile = chosen_profile(options)
    unit_seconds = UNIT_SECONDS[options.get("time_unit", "seconds")]
    heeds_turns = profile.has_motor and not {"ignore_turns", "ignore_direction"} & set(options)
    streets = _Streets(extract, profile, columns, unit_seconds, "directed" in options)
    document = streets.document(with_turns=heeds_turns)
    if is_default:
        document.widen = replace(streets, profile=BY_NAME["all"]).document
    return document


@dataclass(frozen=True)
class _Streets:
    extract: Extract
    profile: Profile
    # What the cost and the time are taken from.
    columns: list[Any]
    unit_seconds: int
    always_directed: bool

    def document(self, with_turns: bool = False) -> Document:
        arcs = arcs_of(self.extract, self.profile)
        paces = paces_of(self.extract, arcs, self.profile)
        amounts = np.array([self._amounts(name, arcs, paces) for name in self.columns])
        usable = ~np.isposinf(amounts).any(axis=0)
        directed = self.always_directed or self.profile.name != "walk" or not self._is_two_way(arcs)
        kept = np.flatnonzero(usable if directed else usable & ~arcs.backwards)
        used = np.union1d(arcs.tails, arcs.heads)
        arcs = arcs.only(kept)
        tails, heads = ([arcs.labels[v] for v in end.tolist()] for end in (arcs.tails, arcs.heads))
        labels = [arcs.labels[v] for v in used.tolist()]
        data = {
            "problem": "stsp",
            "edges": list(map(list, zip(tails, heads, *amounts[:, kept].tolist(), strict=True))),
            "nodes": Nodes(labels),
            "directed": directed,
            "coordinates": list(zip(labels, *arcs.points[used].T.tolist(), strict=True)),
        }
        document = Document(data, off_network=self.extract, profile=self.profile.name)
        limited = np.flatnonzero(arcs.access != Access.OPEN)
        document.edge_access = dict(
            zip(limited.tolist(), arcs.access[limited].tolist(), strict=True)
        )
        document.edge_rows = arcs.ways.tolist()
        document.edge_paces = paces[kept].tolist()
        document.row_attributes = self._attributes
        document.source.edge_keys = list(_keys(tails, heads, arcs.tails, arcs.heads))
        self._describe(document.source, arcs)
        if with_turns:
            self._restrict(document, arcs)
        return document

    def _describe(self, source: Source, arcs: Arcs) -> None:
        source.crs = DEGREES
        source.credit = OSM_CREDIT
        source.stand_ins = arcs.stand_ins
        source.unit = "m" if self.columns[0] == "length" else None
        if self.columns[0] in _TIMES:
            source.unit = _SYMBOLS[self.unit_seconds]
        source.unit_seconds = self.unit_seconds if self.columns[-1] in _TIMES else None
        notes.note_tags(source, self.extract, self.profile)

    def _restrict(self, document: Document, arcs: Arcs) -> None:
        document.u_turns = "junctions"
        if not self.extract.restrictions:
            return
        found = restrictions_of(self.extract, arcs, self.profile)
        document.restrictions = [(path[0], path[1]) for path in found.forbidden if len(path) == 2]
        document.forbidden_paths = [list(path) for path in found.forbidden if len(path) > 2]
        document.doubts += found.doubts()
        notes.note_conditional_turns(document.source, self.extract, arcs, found.conditional)

    def _attributes(self, row: int) -> dict[str, Any]:
        way = self.extract.ways[row]
        return {**way.tags, "osmid": way.id}

    def _is_two_way(self, arcs: Arcs) -> bool:
        if any(map(callable, self.columns)):
            return False
        along, against = (np.sort(arcs.ways[side]) for side in (~arcs.backwards, arcs.backwards))
        return np.array_equal(along, against)

    def _amounts(self, name: Any, arcs: Arcs, paces: Reals) -> Reals:
        metres = metres_between(arcs.points[arcs.tails], arcs.points[arcs.heads])
        if name == "length":
            return metres
        if name in _TIMES:
            return np.round(metres * paces / self.unit_seconds, _TIME_DIGITS[self.unit_seconds])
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
