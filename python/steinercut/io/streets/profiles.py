"""Who may use a way of OpenStreetMap, and in which direction.

The rules are those of the OSM wiki's pages on access, oneway and ferries, with its worldwide
defaults. `unread.py` lists the tags that are left aside.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain

from ..document.access import Access
from . import one_way
from .access import Tags, first_access, words
from .sizes import LIMIT_KEYS, Size

_NOT_THERE = words("proposed planned construction abandoned disused razed demolished removed no")
# On a real road, these announce works.
_FORETOLD = words("proposed planned")
MOTORWAYS = words("motorway motorway_link")
FERRIES = words("ferry shuttle_train")
_ROADS = words(
    "trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link "
    "unclassified residential living_street service road"
)
_FOOTWAYS = words("footway pedestrian steps corridor platform elevator crossing")
CLASSES = (
    MOTORWAYS | _ROADS | _FOOTWAYS | _NOT_THERE | words("cycleway path track bridleway busway")
) - {"no"}
_PUSHED_ALONG = words("footway pedestrian crossing")
_SOFT_TRACKS = words("grade4 grade5")
_KEYS_READ = (
    _NOT_THERE
    | words("highway route service area motorroad junction oneway cycleway toll")
    | words("access vehicle motor_vehicle motorcar goods hgv bicycle foot")
    | words("tracktype smoothness impassable status")
    | set(chain.from_iterable(LIMIT_KEYS.values()))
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
    size: Size = field(default_factory=Size)
    # Any of "tolls", "ferries" and "motorways".
    avoided: frozenset[str] = frozenset()

    @property
    def has_motor(self) -> bool:
        return "motor_vehicle" in self.modes

    @cached_property
    def _known(self) -> dict[tuple[tuple[str, str], ...], tuple[Access, Access]]:
        return {}

    def way_access(self, tags: Tags) -> tuple[Access, Access]:
        """Return the access along the way and against it."""
        # Without names and surfaces, a city has few different sets of tags.
        relevant = tuple(tag for tag in tags.items() if matters(tag[0]))
        if relevant not in self._known:
            self._known[relevant] = self._both_ways(dict(relevant))
        return self._known[relevant]

    def own_access(self, tags: Tags, direction: str = "") -> Access | None:
        """Return what the tags of this mode say."""
        return first_access(tags, _keys(self.modes, direction))

    def pushes(self, tags: Tags) -> bool:
        """Whether a cyclist has to walk here."""
        if self.name != "bike" or tags.get("route") in FERRIES:
            return False
        is_unsigned = tags.get("highway") in _PUSHED_ALONG and self.own_access(tags) is None
        return is_unsigned or tags.get("bicycle") == "dismount"

    def at_most(self, tags: Tags, direction: str = "") -> Access:
        """Return the access that is left by the rules that can close a way, but not open one."""
        if not self.size:
            return Access.OPEN
        mode = f":{self.modes[0]}"
        by_size = self.size.access(tags, (mode + direction, mode, direction))
        if self.name != "truck" or first_access(tags, _keys(self.modes[:1], direction)) is not None:
            return by_size
        # In many countries a ban on cars holds for lorries too.
        for_cars = first_access(tags, _keys(["motorcar"], direction))
        return by_size if for_cars is None else min(by_size, for_cars)

    def pays_toll(self, tags: Tags) -> bool:
        keys = (*(f"toll:{mode}" for mode in self.modes), *["toll"] * self.has_motor)
        return next((tags[key] for key in keys if key in tags), "no") != "no"

    def _both_ways(self, tags: Tags) -> tuple[Access, Access]:
        if not is_street(tags) or self._avoids(tags):
            return Access.CLOSED, Access.CLOSED
        along, against = (
            min(self._access(tags, direction), self.at_most(tags, direction))
            if is_open
            else Access.CLOSED
            for is_open, direction in zip(self._directions(tags), _DIRECTIONS, strict=True)
        )
        return along, against

    def _avoids(self, tags: Tags) -> bool:
        kinds = {
            "ferries": tags.get("route") in FERRIES,
            "motorways": tags.get("highway") in MOTORWAYS,
            "tolls": self.pays_toll(tags),
        }
        return any(kinds[kind] for kind in self.avoided)

    def _access(self, tags: Tags, direction: str) -> Access:
        if self.name == "all":
            return Access.OPEN
        if self._is_impassable(tags):
            return Access.CLOSED
        own = self.own_access(tags, direction)
        general = first_access(tags, ["access" + direction, "access"])
        stated = general if own is None else own
        if tags.get("route") in FERRIES:
            return self._on_unsigned_ferry(tags) if stated is None else stated
        if self._is_usual(tags):
            return Access.OPEN if stated is None else stated
        if tags["highway"] == "track" and self.has_motor and own is None:
            is_soft = tags.get("tracktype") in _SOFT_TRACKS
            return Access.CLOSED if is_soft else Access.PRIVATE if general is None else general
        if own is None:
            may_push = self.pushes(tags) and min(WALK.way_access(tags))
            return Access.PRIVATE if may_push else Access.CLOSED
        may_open = self.openable is None or tags["highway"] in self.openable
        return own if may_open else Access.CLOSED

    def _is_impassable(self, tags: Tags) -> bool:
        if tags.get("impassable") == "yes" or tags.get("status") == "impassable":
            return True
        # Vehicles cross a square; they do not follow its outline.
        return self.name != "walk" and (
            tags.get("area") == "yes" or tags.get("smoothness") == "impassable"
        )

    def _on_unsigned_ferry(self, tags: Tags) -> Access:
        """A ferry that names only lighter modes takes no others."""
        lighter = {"walk": [], "bike": ["foot"]}.get(self.name, ["foot", "bicycle"])
        takes_heavier = first_access(tags, ["hgv", "motorcar", "motor_vehicle"]) == Access.OPEN
        is_open = takes_heavier or not any(key in tags for key in lighter)
        return Access.OPEN if is_open else Access.CLOSED

    def _is_usual(self, tags: Tags) -> bool:
        if self.has_motor and tags.get("service") == "emergency_access":
            return False
        if not self.has_motor and tags.get("motorroad") == "yes":
            return False
        return tags["highway"] in self.usual

    def _directions(self, tags: Tags) -> one_way.Opening:
        rule = next((tags[key] for mode in self.modes if (key := f"oneway:{mode}") in tags), None)
        if rule is None and self.name != "walk" and not self._has_contraflow(tags):
            rule = tags.get("oneway", "yes" if _implies_one_way(tags) else "no")
        if rule is None or (rule == "reversible" and self.name == "all"):
            return one_way.BOTH
        return one_way.of_tag(rule)

    def _has_contraflow(self, tags: Tags) -> bool:
        if self.name != "bike":
            return False
        # A lane's own direction counts from the way's, as the street's does.
        against = "yes" if tags.get("oneway") == "-1" else "-1"
        return any(
            tags.get(key, "").startswith("opposite")
            or (
                tags.get(f"{key}:oneway") in (against, "no")
                and tags.get(key) not in ("no", "none", "separate")
            )
            for key in _CYCLEWAY_KEYS
        )


_DIRECTIONS = (":forward", ":backward")
_MOTOR_MODES = ("motor_vehicle", "vehicle")
_OPENABLE_TO_MOTORS = words("track pedestrian busway service")
# A rigid lorry with two axles, at the limits of the European Union.
_TRUCK_SIZE = Size(height=4, width=2.55, length=12, weight=18)
DRIVE = Profile("drive", ("motorcar", *_MOTOR_MODES), MOTORWAYS | _ROADS, _OPENABLE_TO_MOTORS)
WALK = Profile("walk", ("foot",), _ROADS | _FOOTWAYS | words("path track"), None)
_PROFILES = (
    DRIVE,
    Profile("truck", ("hgv", *_MOTOR_MODES), MOTORWAYS | _ROADS, _OPENABLE_TO_MOTORS, _TRUCK_SIZE),
    Profile("bike", ("bicycle", "vehicle"), _ROADS | words("cycleway path track"), None),
    WALK,
    Profile("all", (), frozenset(), None),
)
BY_NAME = {profile.name: profile for profile in _PROFILES}


def is_street(tags: Tags) -> bool:
    """Whether a way is a highway or a ferry that exists today."""
    if tags.get("highway", "no") in _NOT_THERE and tags.get("route") not in FERRIES:
        return False
    return not any(tags[key] == "yes" for key in _NOT_THERE.intersection(tags) - _FORETOLD)


@lru_cache(maxsize=2**10)
def matters(key: str) -> bool:
    return key.partition(":")[0] in _KEYS_READ


def _keys(modes: Iterable[str], direction: str) -> Iterator[str]:
    return (key for mode in modes for key in (mode + direction, mode))


def _implies_one_way(tags: Tags) -> bool:
    return tags.get("highway") in MOTORWAYS or is_roundabout(tags)


def is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")
