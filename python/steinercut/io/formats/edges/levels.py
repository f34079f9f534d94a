"""The columns that say which lines pass above or below others."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from ....base.errors import InputError, shown
from ...options import listed
from ...streets.one_way import UNSTATED, word_of
from ..syntax.titles import key_of
from .columns import Columns
from .openings import Ends

_LEVEL = r"(?:node)?(?:z?lev(?:el)?|z?lvl|elev(?:ation)?|grade(?:sep(?:aration)?)?|z)(?:co|code)?"
# As in F_ZLEV, frm_lvl_co and NodeLevelF.
_AT_START, _AT_END = (
    re.compile(rf"(?:{end}){_LEVEL}|{_LEVEL}(?:{end})")
    for end in ("f|fr|frm|from|start|begin", "t|to|end")
)
_OF_LINE = ("layer", "level", "z_level", "zlev")
_LIKELY = re.compile(r".*(z?level|lvl|zlev|gradesep|overpass|brunnel).*")
# Levels are a few codes. A column with more values holds heights, which differ by noise.
_MOST_LEVELS = 30
_CODE = re.compile(r"-?\d+|.?")
_NO = {*UNSTATED, "no", "n", "f", "false", "0"}
GROUND = "0"


@dataclass(frozen=True)
class Levels:
    """The level of each row at its start and at its end."""

    starts: list[str]
    ends: list[str]
    # Whether lines meet only at one level. Otherwise a level belongs to a whole line, as in
    # OpenStreetMap, and a bridge meets the road that leads onto it.
    are_of_ends: bool
    titles: list[str]

    def inside(self, row: int) -> Hashable:
        """Return the level between a row's ends. A ramp meets nothing there."""
        return self.starts[row] if self.starts[row] == self.ends[row] else (row,)


def read(columns: Columns, options: dict[str, Any]) -> Levels | None:
    """Takes the option that it uses out of `options`."""
    if names := listed(options.pop("level_columns", None)):
        if len(names) > 2:
            raise InputError("level_columns are one for a whole line, or two for its ends")
        titles = [columns.named(name, "levels") for name in names]
        return _of_ends(columns, titles) if titles[1:] else _of_lines(columns, titles[0])
    pair = [
        next((title for title in columns.titles if pattern.fullmatch(key_of(title))), "")
        for pattern in (_AT_START, _AT_END)
    ]
    if all(pair) and all(_holds_codes(columns, title) for title in pair):
        return _of_ends(columns, pair)
    own = columns.find(_OF_LINE)
    own = own if own and _holds_codes(columns, own) else None
    likely = (title for title in columns.titles if _LIKELY.fullmatch(key_of(title)))
    for title in dict.fromkeys([*filter(None, pair), *likely]):
        if title != own and len(columns.values(title)) > 1:
            columns.leave_aside(title, "may tell bridges from junctions", "give --level-columns")
    levels = _of_lines(columns, own)
    return levels if len(set(levels.starts)) > 1 else None


def parted_nodes(columns: Columns, ends: Ends, levels: Levels) -> tuple[Ends, dict[Any, Any]]:
    """Give each further level at a named node a node of its own. Returns those with their origins.

    The level with the most lines keeps the name.
    """
    counts: dict[Hashable, Counter[str]] = defaultdict(Counter)
    for (u, v), start, end in zip(ends, levels.starts, levels.ends, strict=True):
        counts[u][start] += 1
        counts[v][end] += 1
    labels: dict[tuple[Hashable, str], Hashable] = {}
    for node, count in counts.items():
        for number, (level, _) in enumerate(count.most_common()[1:], 2):
            labels[node, level] = f"{node}#{number}"
    if labels:
        titles = " and ".join(map(shown, levels.titles))
        columns.doubts.append(
            f"by {titles}, lines pass above each other at {len(labels)} nodes, and do not meet"
        )
    parted = [
        (labels.get((u, start), u), labels.get((v, end), v))
        for (u, v), start, end in zip(ends, levels.starts, levels.ends, strict=True)
    ]
    return parted, {label: node for (node, _), label in labels.items()}


def are_crossing(arms: Mapping[tuple[float, float], Hashable]) -> bool:
    """Whether lines of different levels cross at a point, rather than run into each other.

    `arms` has the level of each direction in which a line leaves. Going round the point, the level
    changes twice where a bridge begins, and four times where it passes over a road.
    """
    around = [arms[arm] for arm in sorted(arms, key=lambda arm: math.atan2(*arm))]
    return sum(level != around[at - 1] for at, level in enumerate(around)) >= 4


def _holds_codes(columns: Columns, title: str) -> bool:
    words = set(map(word_of, columns.values(title))) - set(UNSTATED)
    return len(words) <= _MOST_LEVELS and all(map(_CODE.fullmatch, words))


def _of_ends(columns: Columns, titles: list[str]) -> Levels:
    """An end with no level is at the most usual one."""
    starts, ends = (list(map(word_of, columns.texts(title))) for title in titles)
    stated = Counter(level for level in starts + ends if level not in UNSTATED)
    usual = max(stated, key=stated.__getitem__, default=GROUND)
    starts, ends = ([usual if v in UNSTATED else v for v in side] for side in (starts, ends))
    return Levels(starts, ends, are_of_ends=True, titles=titles)


def _of_lines(columns: Columns, title: str | None) -> Levels:
    levels = [GROUND] * len(columns.lines)
    for name, level in (("bridge", "1"), ("tunnel", "-1")):
        if flag := columns.find([name]):
            marked = (word_of(cell) not in _NO for cell in columns.texts(flag))
            levels = [level if is_so else old for is_so, old in zip(marked, levels, strict=True)]
    if title:
        stated = map(word_of, columns.texts(title))
        levels = [old if new in _NO else new for new, old in zip(stated, levels, strict=True)]
    return Levels(levels, levels, are_of_ends=False, titles=[title or "bridge"])
