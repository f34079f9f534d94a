"""Who may use a way of OpenStreetMap, in which direction, and past which barriers.

The rules are those of the OSM wiki's pages on access, oneway and barrier, with its worldwide
defaults. Conditional tags, and limits on weight or size, are not read.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache

from . import one_way

Tags = Mapping[str, str]


class Access(IntEnum):
    CLOSED = 0
    # Only on the way to or from a place on that street or behind it.
    LOCAL = 1
    OPEN = 2


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Any other value, such as private, agricultural or use_sidepath, closes a way.
_ACCESS = {
    **dict.fromkeys(("yes", "designated", "official", "permissive", "public"), Access.OPEN),
    **dict.fromkeys(("destination", "delivery", "customers"), Access.LOCAL),
    "discouraged": Access.LOCAL,
}
_NOT_THERE = _words("proposed planned construction abandoned disused razed demolished removed no")
_MOTORWAYS = _words("motorway motorway_link")
_ROADS = _words(
    "trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link "
    "unclassified residential living_street service road"
)
_FOOTWAYS = _words("footway pedestrian steps corridor platform elevator crossing")
_GATES = _words(
    "gate lift_gate swing_gate sliding_gate bump_gate hampshire_gate entrance toll_booth arch "
    "border_control checkpoint cattle_grid height_restrictor sally_port no"
)
_WALLS = _words("wall fence hedge ditch retaining_wall city_wall")
_STILES = _words("stile horse_stile kissing_gate turnstile full-height_turnstile")
CLASSES = (
    _MOTORWAYS | _ROADS | _FOOTWAYS | _NOT_THERE | _words("cycleway path track bridleway busway")
) - {"no"}
_KEYS_READ = _NOT_THERE | _words(
    "highway service area motorroad junction oneway cycleway "
    "access vehicle motor_vehicle motorcar bicycle foot"
)
_CYCLEWAY_KEYS = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")


@dataclass(frozen=True)
class Profile:
    name: str
    # The access keys of this mode, from the most specific. `access` itself comes after them.
    modes: tuple[str, ...]
    # The classes that it may use unless a tag says otherwise.
    usual: frozenset[str]
    # The other classes that a tag of its own can open; None for any.
    openable: frozenset[str] | None
    _known: dict[tuple[tuple[str, str], ...], tuple[Access, Access]] = field(default_factory=dict)

    def way_access(self, tags: Tags) -> tuple[Access, Access]:
        """Return the access along the way and against it."""
        # Without names and surfaces, a city has few different sets of tags.
        relevant = tuple(tag for tag in tags.items() if matters(tag[0]))
        if relevant not in self._known:
            self._known[relevant] = self._both_ways(dict(relevant))
        return self._known[relevant]

    def _both_ways(self, tags: Tags) -> tuple[Access, Access]:
        along, against = self._directions(tags) if is_street(tags) else (False, False)
        return (
            self._access(tags, ":forward") if along else Access.CLOSED,
            self._access(tags, ":backward") if against else Access.CLOSED,
        )

    def passes(self, tags: Tags) -> bool:
        """Whether this mode can pass a node that is tagged as a barrier."""
        if self.name == "all":
            return True
        own = _first_access(tags, self.modes)
        if own is not None and (own == Access.CLOSED or tags.get("locked") != "yes"):
            return own != Access.CLOSED
        if tags.get("locked") == "yes" or _first_access(tags, ["access"]) == Access.CLOSED:
            return False
        kind = tags["barrier"]
        if self.name == "drive":
            return kind in _GATES or (kind == "kerb" and tags.get("kerb") in ("lowered", "flush"))
        return kind not in _WALLS and (self.name == "walk" or kind not in _STILES)

    def _access(self, tags: Tags, direction: str) -> Access:
        if self.name == "all":
            return Access.OPEN
        # Vehicles cross a square; they do not follow its outline.
        if tags.get("area") == "yes" and self.name != "walk":
            return Access.CLOSED
        own = _first_access(tags, [key + end for key in self.modes for end in (direction, "")])
        if not self._is_usual(tags):
            may_open = self.openable is None or tags["highway"] in self.openable
            return own if may_open and own else Access.CLOSED
        general = _first_access(tags, ["access" + direction, "access"])
        return next(access for access in (own, general, Access.OPEN) if access is not None)

    def _is_usual(self, tags: Tags) -> bool:
        if self.name == "drive" and tags.get("service") == "emergency_access":
            return False
        if self.name != "drive" and tags.get("motorroad") == "yes":
            return False
        return tags["highway"] in self.usual

    def _directions(self, tags: Tags) -> tuple[bool, bool]:
        rule = next((tags[key] for mode in self.modes if (key := f"oneway:{mode}") in tags), None)
        if rule is None and self.name != "walk" and not self._has_contraflow(tags):
            rule = tags.get("oneway", "yes" if _implies_one_way(tags) else "no")
        if rule is None or (rule == "reversible" and self.name == "all"):
            return one_way.BOTH
        return one_way.of_tag(rule)

    def _has_contraflow(self, tags: Tags) -> bool:
        lanes = (tags.get(key, "") for key in _CYCLEWAY_KEYS)
        return self.name == "bike" and any(lane.startswith("opposite") for lane in lanes)


_PROFILES = (
    Profile(
        "drive",
        ("motorcar", "motor_vehicle", "vehicle"),
        _MOTORWAYS | _ROADS,
        _words("track pedestrian busway service"),
    ),
    Profile("bike", ("bicycle", "vehicle"), _ROADS | _words("cycleway path track"), None),
    Profile("walk", ("foot",), _ROADS | _FOOTWAYS | _words("path track"), None),
    Profile("all", (), frozenset(), None),
)
BY_NAME = {profile.name: profile for profile in _PROFILES}


def is_street(tags: Tags) -> bool:
    """Whether a way is a highway that exists today."""
    if tags.get("highway", "no") in _NOT_THERE:
        return False
    return not any(tags[key] == "yes" for key in _NOT_THERE.intersection(tags))


@lru_cache(maxsize=2**10)
def matters(key: str) -> bool:
    return key.partition(":")[0] in _KEYS_READ


def _implies_one_way(tags: Tags) -> bool:
    return tags["highway"] in _MOTORWAYS or tags.get("junction") in ("roundabout", "circular")


def _first_access(tags: Tags, keys: list[str] | tuple[str, ...]) -> Access | None:
    for key in keys:
        if (value := tags.get(key, "unknown")) != "unknown":
            return max(_ACCESS.get(word.strip(), Access.CLOSED) for word in value.split(";"))
    return None
