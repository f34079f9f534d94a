"""Who may pass a node of OpenStreetMap: a barrier, or any other that has access tags or limits."""

from itertools import chain

from ..document.access import Access
from .access import Tags, first_access, words
from .profiles import Profile
from .sizes import LIMIT_KEYS

_MODES = ("access", "vehicle", "motor_vehicle", "motorcar", "goods", "hgv", "bicycle", "foot")
_LIMITS = [key for key in chain.from_iterable(LIMIT_KEYS.values()) if key != "width"]
# A node that has none of these keys is no obstacle.
KEYS = ("barrier", "ford", *_MODES, *(f"{key}:conditional" for key in _MODES), *_LIMITS)

_GATES = words(
    "gate lift_gate swing_gate sliding_gate bump_gate hampshire_gate entrance toll_booth arch "
    "border_control checkpoint cattle_grid height_restrictor sally_port no"
)
_LOW_KERBS = words("lowered flush rolled no")
_WALLS = words("wall fence hedge ditch retaining_wall city_wall")
_STILES = words("stile horse_stile kissing_gate turnstile full-height_turnstile")


def node_access(profile: Profile, tags: Tags) -> Access:
    if profile.name == "all":
        return Access.OPEN
    if "tolls" in profile.avoided and profile.has_motor and tags.get("barrier") == "toll_booth":
        return Access.CLOSED
    is_crossing = "crossing" in tags or tags.get("highway") == "crossing"
    # At a crossing, access tags and kerbs concern those who cross, and not the road.
    if is_crossing and tags.get("barrier", "kerb") == "kerb":
        return Access.OPEN
    # A node's `width` may be that of a post, and not of the gap beside it.
    limits = {key: value for key, value in tags.items() if key != "width"}
    return min(_by_access(profile, tags), profile.at_most(limits))


def _by_access(profile: Profile, tags: Tags) -> Access:
    if tags.get("locked") == "yes":
        return Access.CLOSED
    if (own := profile.own_access(tags)) is not None:
        return own
    general = first_access(tags, ["access"])
    by_kind = _by_kind(profile, tags)
    # "Private" on a fixed bollard does not make it give way.
    if general is None or (by_kind == Access.CLOSED and general != Access.OPEN):
        return by_kind
    return general


def _by_kind(profile: Profile, tags: Tags) -> Access:
    kind = tags.get("barrier", "no")
    if not profile.has_motor:
        passes = kind not in _WALLS and (profile.name == "walk" or kind not in _STILES)
    elif kind == "bollard" and tags.get("bollard") == "rising":
        return Access.LOCAL
    else:
        passes = kind in _GATES or (kind == "kerb" and tags.get("kerb") in _LOW_KERBS)
    return Access.OPEN if passes else Access.CLOSED
