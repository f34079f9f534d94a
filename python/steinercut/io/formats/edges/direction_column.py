"""The column that says which streets are one-way, under any of its usual titles."""

import re
from collections.abc import Mapping
from typing import Any

from ....base.errors import InputError, shown
from ...options import meanings_in
from ...streets import one_way
from ...streets.one_way import AGAINST, ALONG, BOTH, CLOSED, Meanings, Opening, word_of
from ..syntax.titles import key_of, words_of
from .columns import Columns

# These titles surely hold directions, so a value that we cannot read is an error. A shapefile cuts
# a title to ten letters.
_SURE = re.compile(
    r"(is)?(oneway|directed|twoway|bidir(ectional)?|bothways)|einbahn(stra(ss|ß)e)?"
    r"|(traf(fic)?|travel)dir?(e|ec|ection)?|dir(ection)?(of)?tra(v|vel)?|dirflag"
    r"|directional(ity)?|directiona|sens(de)?(cir\w*)?"
)
_ASKS_TWO_WAY = re.compile(r"(is)?(twoway|bidir(ectional)?|bothways)")
_LIKELY_WORDS = {"dir", "direction", "directions", "flow", "richtung", "sentido", "rijrichtng"}
# A part of a street's name, or a rule for other traffic.
_OTHER_WORDS = {"pre", "post", "suf", "prefix", "suffix", "unit", "units", "uom", "time", "speed"}
_OTHER_WORDS |= {"bike", "bicycle", "bic", "bus", "psv", "foot", "moped", "cycleway", "conditional"}
# Directions are a few codes, and a column with more values holds something else.
_MOST_CODES = 10
_HOW_TO_NAME = "as in --direction-values 1=along,2=against,0=both,9=closed"


def read(columns: Columns, options: Mapping[str, Any], is_needed: bool) -> list[Opening | None]:
    """Return what each row says, or None where it says nothing.

    Unless the column `is_needed`, one that cannot be read is only a doubt.
    """
    given = meanings_in(options, "direction_values", one_way.BY_NAME)
    own: Meanings = {word_of(value): one_way.BY_NAME[name] for value, name in given.items()}
    titles = candidates(columns)
    if "direction_column" in options:
        titles = [columns.named(str(options["direction_column"]), "directions")]
    elif own and not titles:
        raise InputError("the option 'direction_values' needs 'direction_column'")
    is_chosen = bool(own) or "direction_column" in options
    readings = {title: _reading(columns, title, own, is_chosen) for title in titles}
    used = next((title for title in titles if readings[title] is not None), None)
    if used is None and titles and (is_chosen or (is_needed and _is_sure(titles[0]))):
        raise _unreadable(columns, titles[0], own)
    openings = (used and readings[used]) or [None] * len(columns.lines)
    for title in titles:
        is_twin = used and key_of(title) in (key_of(used), "dirflag")
        if not is_twin and _as_streets(readings[title]) != _as_streets(openings):
            remedy = "give --direction-column and --direction-values"
            columns.leave_aside(title, "may hold one-way streets", remedy)
    if used and not own and (closed := openings.count(CLOSED)):
        columns.doubts.append(f"the column {shown(used)} closes {closed} streets both ways")
    return openings


def candidates(columns: Columns) -> list[str]:
    """Return the titles of the columns that look like directions, the likeliest first."""
    found = [title for title in columns.titles if _looks_like_directions(columns, title)]
    # In GMNS, `directed` is the rule, and `dir_flag` tells how the line is drawn.
    return sorted(found, key=lambda title: (not _is_sure(title), key_of(title) == "dirflag"))


def _is_sure(title: str) -> bool:
    return bool(_SURE.fullmatch(key_of(title)))


def _is_likely(title: str) -> bool:
    is_named = any(part in key_of(title) for part in ("oneway", "einbahn", "trafdir"))
    return is_named or not _LIKELY_WORDS.isdisjoint(words_of(title))


def _looks_like_directions(columns: Columns, title: str) -> bool:
    if not _OTHER_WORDS.isdisjoint(words_of(title)) or title.startswith("oneway:"):
        return False
    values = columns.values(title)
    if _is_sure(title) or (_is_likely(title) and len(values) <= _MOST_CODES):
        return not set(map(word_of, values)) <= set(one_way.UNSTATED)
    # FT alone may be a unit, or a part of a name.
    return {"FT", "TF"} <= values or (bool({"FT", "TF"} & values) and len(values) <= _MOST_CODES)


def _meanings(columns: Columns, title: str, own: Meanings, is_chosen: bool) -> Meanings:
    cells = columns.values(title)
    key = key_of(title)
    plain = one_way.UNSTATED | one_way.PLAIN_WORDS
    if _ASKS_TWO_WAY.fullmatch(key):
        return plain | one_way.TWO_WAY_ANSWERS | own
    if key == "dirflag":
        return plain | {"1": ALONG, "0": BOTH} | own
    words = set(map(word_of, cells))
    if is_chosen or _is_sure(title) or "oneway" in key:
        are_ends = "tra" in key or columns.find(["fclass"]) is not None
        return plain | one_way.ONE_WAY_ANSWERS | one_way.letters_among(cells, are_ends) | own
    if key in ("dir", "direction") and "-1" in words:
        # TransCAD.
        return plain | {"1": ALONG, "-1": AGAINST, "0": BOTH}
    # Under a vague title, letters may be points of the compass, and numbers anything.
    has_ends = bool(words & {"ft", "tf"}) or words >= {"f", "b", "t"}
    return plain | (one_way.letters_among(cells, are_ends=False) if has_ends else {})


def _reading(
    columns: Columns, title: str, own: Meanings, is_chosen: bool
) -> list[Opening | None] | None:
    meanings = _meanings(columns, title, own, is_chosen)
    words = {cell: word_of(_strictest(cell)) for cell in columns.values(title)}
    if not set(words.values()) <= set(meanings):
        return None
    # B may be short for backwards.
    if set(words.values()) - {""} == {"f", "b"} and not (is_chosen or _is_sure(title)):
        return None
    return [meanings[words[cell]] for cell in columns.texts(title)]


def _strictest(cell: str) -> str:
    """OSMnx lists the values of the ways that it has merged. One that is one-way decides."""
    return "yes" if cell in ("[False, True]", "[True, False]") else cell


def _as_streets(openings: list[Opening | None] | None) -> list[Opening] | None:
    return None if openings is None else [opening or BOTH for opening in openings]


def _unreadable(columns: Columns, title: str, own: Meanings) -> InputError:
    meanings = _meanings(columns, title, own, is_chosen=True)
    rows = zip(columns.lines, columns.texts(title), strict=True)
    line, cell = next(row for row in rows if word_of(_strictest(row[1])) not in meanings)
    if cell in ("F", "T"):
        cause = f"in the {title} column, F and T may be false and true, or forwards and backwards"
        remedy = "say which, as in --direction-values T=along,F=both"
        return InputError(f"{cause}; {remedy}", line=columns.header_line)
    cause = f"the {title} value {shown(cell)} is not yes, no or -1"
    remedy = f"say what it means, {_HOW_TO_NAME}, or leave the column aside by --ignore-direction"
    return InputError(f"{cause}; {remedy}", line=line)
