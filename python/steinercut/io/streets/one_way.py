"""The words in which maps and tables say that a street is one-way, for every format."""

import re
from collections.abc import Collection
from typing import NamedTuple


class Opening(NamedTuple):
    """Whether a street is open in the direction in which it is listed or drawn, and against it."""

    along: bool
    against: bool

    def and_also(self, other: "Opening") -> "Opening":
        return Opening(self.along and other.along, self.against and other.against)


ALONG = Opening(True, False)
AGAINST = Opening(False, True)
BOTH = Opening(True, True)
CLOSED = Opening(False, False)
# What the option `direction_values` calls them.
BY_NAME = {"along": ALONG, "against": AGAINST, "both": BOTH, "closed": CLOSED}
# None stands for a cell that says nothing.
Meanings = dict[str, Opening | None]


def _meaning(opening: Opening | None, words: str) -> Meanings:
    return dict.fromkeys(words.split(), opening)


UNSTATED = {"": None} | _meaning(None, "none null nan na n/a unknown")
# These mean the same under any title. Many cities write FT, TF and TW, and New York adds NV for no
# vehicles. The longer ones are those of INSPIRE, and of France's BD TOPO.
PLAIN_WORDS = {
    **_meaning(ALONG, "ft fromto forward forwards along with oneway indirection sensdirect"),
    **_meaning(AGAINST, "tf tofrom backward backwards against reverse reversed"),
    **_meaning(AGAINST, "inoppositedirection sensinverse"),
    **_meaning(BOTH, "b tw both twoway bothways bothdirections bidirectional alternating"),
    **_meaning(BOTH, "doublesens"),
    # A reversible road changes direction by the hour, so neither can be counted on.
    **_meaning(CLOSED, "nv closed reversible sansobjet"),
}
_YES = "yes y true 1 ja oui wahr vrai"
_NO = "no n false 0 nein non falsch faux"
# The answers to "is it one-way?", and to "is it two-way?".
ONE_WAY_ANSWERS = _meaning(ALONG, _YES) | _meaning(BOTH, _NO) | {"-1": AGAINST}
TWO_WAY_ANSWERS = _meaning(BOTH, _YES + " t") | _meaning(ALONG, _NO + " f")


def word_of(cell: str) -> str:
    """Return the same for "Two-way" and "TWO_WAY", and for 1 and 1.0."""
    word = re.sub(r"(?<=\w)[\s_-]+", "", cell.strip().lower())
    return re.sub(r"^(-?\d+)\.0+$", r"\1", word)


def of_tag(value: str) -> Opening:
    """Read OpenStreetMap's `oneway`. A value that is not known leaves the street two-way."""
    word = word_of(value)
    return ONE_WAY_ANSWERS.get(word) or PLAIN_WORDS.get(word) or BOTH


def letters_among(cells: Collection[str], are_ends: bool) -> Meanings:
    """Return what single letters mean, which only the other values of a column can tell.

    With `are_ends`, F and T are known to stand for from and to.
    """
    words = set(map(word_of, cells))
    if words & {"w", "a"} and words <= {"w", "a", "t", "p", ""}:
        # New York's LION: with, against, two-way, and for pedestrians.
        return {"w": ALONG, "a": AGAINST, "t": BOTH, "p": CLOSED, "": CLOSED}
    if words & {"ft", "tf"}:
        # ArcGIS closes a street by N.
        return {"n": CLOSED}
    if "b" in words or (are_ends and words & {"f", "t"}):
        # Geofabrik and HERE.
        return {"f": ALONG, "t": AGAINST, "n": CLOSED if words & {"f", "t"} else BOTH}
    # PostgreSQL writes true and false so. In capitals, they may be either.
    return {} if {"F", "T"} & set(cells) else {"t": ALONG, "f": BOTH}
