"""The tags of OpenStreetMap that may close a street, but that a profile leaves aside."""

from collections.abc import Iterable

from .access import words
from .profiles import Profile
from .sizes import LIMIT_KEYS, limit_in

# These depend on the weather, the season or the load, which we are not told.
_HAZARDS = words("ford seasonal flood_prone winter_road ice_road")
_OF_LORRIES = words("maxaxleload maxbogieweight hazmat")
_MEASURES = {key: measure for measure, keys in LIMIT_KEYS.items() for key in keys if key != "width"}


def unread_keys(keys: Iterable[str], profile: Profile) -> set[str]:
    """Return those of a map's keys that may matter to the profile, and are not read."""
    return {key for key in keys if profile.name != "all" and _may_matter(key, profile)}


def restricts(key: str, value: str) -> bool:
    if key in _MEASURES:
        return limit_in(value) is not None
    return value not in (("yes", "designated") if key == "hazmat" else ("no", "none"))


def _may_matter(key: str, profile: Profile) -> bool:
    subject, *qualifiers = key.split(":")
    if key in _HAZARDS:
        return True
    if key in _MEASURES:
        return profile.has_motor and not getattr(profile.size, _MEASURES[key])
    if key in _OF_LORRIES:
        return profile.name == "truck"
    if qualifiers[-1:] != ["conditional"]:
        return False
    if not {*profile.modes, "forward", "backward"}.issuperset(qualifiers[:-1]):
        return False
    if subject in _MEASURES or subject == "maxspeed":
        return profile.has_motor
    return subject in ("access", *profile.modes) or (subject == "oneway" and profile.name != "walk")
