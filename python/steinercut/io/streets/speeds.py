"""How fast a way of OpenStreetMap is travelled, in kilometres an hour."""

import re
from functools import lru_cache

from .access import Tags
from .implicit_limits import implicit_limit
from .profiles import FERRIES, Profile

SECONDS_A_METRE_AT_ONE_KMH = 3.6
_WALKING = 5
_CYCLING = 15
_FASTEST_TRUCK = 80
# For a crossing whose duration is not tagged. It allows a little for boarding.
_FERRY = 10
# For a road without a limit that can be read. Any other class is taken at walking pace.
_BY_CLASS = {
    "motorway": 110,
    "motorway_link": 60,
    "trunk": 80,
    "trunk_link": 50,
    "primary": 60,
    "primary_link": 40,
    "secondary": 50,
    "secondary_link": 40,
    "tertiary": 40,
    "tertiary_link": 30,
    "unclassified": 40,
    "residential": 30,
    "road": 30,
    "busway": 30,
    "service": 15,
    "track": 15,
    "living_street": 10,
}
# These name the kind of limit, as DE:urban, where `maxspeed` is missing.
_KIND_KEYS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")
# All that a speed depends on.
KEYS = (
    *("highway", "route", "bicycle", "vehicle"),
    *("maxspeed", "maxspeed:forward", "maxspeed:backward", "maxspeed:hgv", *_KIND_KEYS),
)
_KILOMETRES = {"mph": 1.609344, "knots": 1.852}
_LIMIT = re.compile(r"(?:[A-Z]{2}:(?:zone:?)?)?(\d{1,3}(?:\.\d+)?) ?(mph|knots|km/h|kmh|kph)?")
_BRITISH_ZONE = re.compile(r"(?:GB|UK):(?:zone:?)?\d+")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+)(?::(\d+))?")
_ISO_DURATION = re.compile(r"PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?")


def speed(tags: Tags, profile: Profile, direction: str) -> float:
    """`direction` is forward or backward."""
    if tags.get("route") in FERRIES:
        return _FERRY
    if profile.name == "walk" or profile.pushes(tags):
        return _WALKING
    limit = _limit(tags.get(f"maxspeed:{direction}") or tags.get("maxspeed", ""))
    if limit is None:
        limit = next(filter(None, (_limit(tags[key]) for key in _KIND_KEYS if key in tags)), None)
    if profile.name == "bike":
        return min(limit or _CYCLING, _CYCLING)
    usual = limit or _BY_CLASS.get(tags.get("highway", ""), _WALKING)
    if profile.modes[:1] == ("hgv",):
        return min(usual, _limit(tags.get("maxspeed:hgv", "")) or usual, _FASTEST_TRUCK)
    return usual


def crossing_seconds(tags: Tags) -> float | None:
    """Return a ferry's `duration`, which is minutes, hours:minutes, h:mm:ss or ISO 8601."""
    value = tags.get("duration", "").strip()
    if not (match := _CLOCK.fullmatch(value) or _ISO_DURATION.fullmatch(value)):
        return None
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return 3600 * hours + 60 * minutes + seconds or None


@lru_cache(maxsize=2**10)
def _limit(text: str) -> float | None:
    """Of several limits, the lowest holds."""
    limits: list[float | None] = []
    for word in map(str.strip, text.split(";")):
        if match := _LIMIT.fullmatch(word):
            unit = "mph" if _BRITISH_ZONE.fullmatch(word) else match[2]
            limits.append(float(match[1]) * _KILOMETRES.get(unit, 1))
        else:
            limits.append(implicit_limit(word))
    return min(filter(None, limits), default=None)
