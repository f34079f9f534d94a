"""How fast a way of OpenStreetMap is travelled, in kilometres an hour."""

import re

from .profiles import Tags

_WALKING = 5
_CYCLING = 15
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
# Limits that are given by their kind, as in DE:urban, at the figure that most countries have.
_BY_KIND = {"urban": 50, "rural": 90, "walk": _WALKING, "living_street": 10, "none": 130}
_KILOMETRES = {"mph": 1.609344, "knots": 1.852}
_LIMIT = re.compile(r"(?:[A-Z]{2}:zone:?)?(\d{1,3}(?:\.\d+)?) ?(mph|knots|km/h|kmh|kph)?")


def speed(tags: Tags, profile: str, direction: str) -> float:
    """`direction` is forward or backward."""
    if profile == "walk":
        return _WALKING
    limit = _limit(tags.get(f"maxspeed:{direction}") or tags.get("maxspeed", ""))
    if profile == "bike":
        return min(limit or _CYCLING, _CYCLING)
    return limit or _BY_CLASS.get(tags["highway"], _WALKING)


def _limit(text: str) -> float | None:
    """Of several limits, the lowest holds."""
    limits: list[float] = []
    for word in map(str.strip, text.split(";")):
        if match := _LIMIT.fullmatch(word):
            limits.append(float(match[1]) * _KILOMETRES.get(match[2], 1))
        elif (kind := word.rpartition(":")[2]) in _BY_KIND:
            limits.append(_BY_KIND[kind])
    return min(limits, default=None)
