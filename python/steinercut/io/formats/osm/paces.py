"""How long a metre of each arc takes."""

import numpy as np

from ....base.arrays import Reals
from ...streets.earth import metres_between
from ...streets.profiles import FERRIES, Profile
from ...streets.speeds import KEYS, SECONDS_A_METRE_AT_ONE_KMH, crossing_seconds, speed
from .arcs import Arcs
from .extract import Extract


def paces_of(extract: Extract, arcs: Arcs, profile: Profile) -> Reals:
    """Return the seconds that a metre takes."""
    known: dict[tuple[str | None, ...], list[float]] = {}
    paces = np.zeros((len(extract.ways), 2))
    for at in np.unique(arcs.ways).tolist():
        tags = extract.ways[at].tags
        # A city has few different sets of these tags.
        relevant = tuple(map(tags.get, KEYS))
        if relevant not in known:
            speeds = (speed(tags, profile, direction) for direction in ("forward", "backward"))
            known[relevant] = [SECONDS_A_METRE_AT_ONE_KMH / kmh for kmh in speeds]
        by_timetable = _by_timetable(extract, at) if tags.get("route") in FERRIES else None
        paces[at] = by_timetable or known[relevant]
    return np.asarray(paces[arcs.ways, arcs.backwards.astype(int)])


def _by_timetable(extract: Extract, way: int) -> float | None:
    """A ferry's duration is that of the whole way, and of no use if the extract cuts that off."""
    seconds = crossing_seconds(extract.ways[way].tags)
    points = extract.points[extract.nodes_of(way)]
    metres = float(metres_between(points[:-1], points[1:]).sum())
    return seconds / metres if seconds and metres > 0 else None
