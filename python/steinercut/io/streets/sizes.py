"""A vehicle's size and weight, and the limits that ways and nodes of OpenStreetMap set on them."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ..document.access import Access
from .access import Tags

# From the signed limit to the physical one. A way's own `width` bounds a vehicle's too.
LIMIT_KEYS = {
    "height": ("maxheight", "maxheight:physical"),
    "width": ("maxwidth", "maxwidth:physical", "width"),
    "length": ("maxlength",),
    "weight": ("maxweight", "maxweightrating", "maxgcweight", "maxgcweightrating"),
}
_FOOT = 0.3048
# In metres and tonnes. "st" is the short ton, and "lt" the long one.
_UNITS = {"": 1, "m": 1, "cm": 0.01, "ft": _FOOT, "t": 1, "kg": 0.001}
_UNITS |= {"lbs": 0.00045359237, "lb": 0.00045359237, "st": 0.90718474, "lt": 1.01604691}
_AMOUNT = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z]*)")
_FEET_AND_INCHES = re.compile(r"""(\d+(?:\.\d+)?) ?(?:'|ft) ?(?:(\d+(?:\.\d+)?) ?(?:"|''|in)?)?""")
# Mappers write this for a passage that is too low for a lorry, but has no sign.
_BELOW_DEFAULT_METRES = 3.5
_EXEMPTION = re.compile(r"\b(?:none|no) ?@ ?\(?(?:destination|delivery)\b")


@dataclass(frozen=True)
class Size:
    """In metres and tonnes. A limit on a measure that is None does not apply."""

    height: float | None = None
    width: float | None = None
    length: float | None = None
    weight: float | None = None

    def __bool__(self) -> bool:
        return any((self.height, self.width, self.length, self.weight))

    def access(self, tags: Tags, endings: tuple[str, ...] = ()) -> Access:
        """`endings` narrow a key to a mode or a direction, as ":hgv" does in maxweight:hgv."""
        verdicts = (
            _verdict(tags, key, endings, own)
            for measure, keys in LIMIT_KEYS.items()
            if (own := getattr(self, measure))
            for key in keys
        )
        return min(verdicts, default=Access.OPEN)


def _verdict(tags: Tags, key: str, endings: tuple[str, ...], own: float) -> Access:
    stated = next((key + end for end in (*endings, "") if key + end in tags), None)
    if stated is None or own <= (limit_in(tags[stated]) or own):
        return Access.OPEN
    conditions = (tags.get(f"{name}:conditional", "") for name in (stated, key))
    return Access.LOCAL if any(map(_EXEMPTION.search, conditions)) else Access.CLOSED


@lru_cache(maxsize=2**10)
def limit_in(value: str) -> float | None:
    """Return the lowest limit of a list; None for "none", "default" and what cannot be read."""
    limits = (_amount(word.strip().lower()) for word in re.split(r"[;|]", value))
    return min(filter(None, limits), default=None)


def _amount(word: str) -> float | None:
    if word == "below_default":
        return _BELOW_DEFAULT_METRES
    if match := _FEET_AND_INCHES.fullmatch(word):
        return (float(match[1]) + float(match[2] or 0) / 12) * _FOOT
    if (match := _AMOUNT.fullmatch(word)) and match[2] in _UNITS:
        return float(match[1].replace(",", ".")) * _UNITS[match[2]]
    return None
