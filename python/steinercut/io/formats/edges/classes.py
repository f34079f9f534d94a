"""The column of road classes, and what a profile makes of it and of OpenStreetMap's other tags."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import islice, product
from typing import Any

from ....base.errors import InputError, named, shown
from ...document.access import Access
from ...options import meanings_in
from ...streets import profiles
from ...streets.one_way import AGAINST, ALONG, BOTH, CLOSED, Opening
from ...streets.profiles import Profile
from ..syntax.titles import key_of
from .columns import Columns

# Under these titles the classes are OpenStreetMap's own, so a motorway is one-way unless it says
# otherwise.
_OSM_TITLES = ("highway", "fclass")
_LIKELY = re.compile(
    r"(road|rd|rw|street|st|way|link|facility|route|func(tional|tion)?|f)"
    r"(class(ification)?|cla?s?|type(name)?|cat(egory)?|function)|class|frc|mtfcc|alloweduses"
)
# These hold classes only if their values say so.
_VAGUE = ("type", "kind", "category", "subtype", "function")
# Geofabrik's names, everyday ones, and the codes of the US Census Bureau's TIGER.
_SYNONYMS = {
    **dict.fromkeys((f"track_grade{grade}" for grade in range(1, 6)), "track"),
    **dict.fromkeys(("unknown", "local", "street", "arterial", "collector", "alley"), "road"),
    **dict.fromkeys(("s1100", "s1200", "s1400", "s1630", "s1640", "s1730", "s1780"), "road"),
    **dict.fromkeys(("footpath", "walkway", "sidewalk", "s1710"), "footway"),
    **dict.fromkeys(("stairs", "stairway", "s1720"), "steps"),
    **dict.fromkeys(("cycle_path", "bike_path", "s1820"), "cycleway"),
    "trail": "path",
    "s1500": "track",
    "s1830": "bridleway",
}
# What `class_values` may say besides a class.
_VERDICTS = {"open": "road", "closed": "no"}
_TAGS = (
    *("access", "vehicle", "motor_vehicle", "motorcar", "hgv", "bicycle", "foot"),
    *("maxheight", "maxwidth", "maxlength", "maxweight", "toll"),
    *("service", "area", "motorroad", "junction", "cycleway", "oneway:bicycle", "oneway:foot"),
)
_ONE_WAY_TAGS = {ALONG: "yes", AGAINST: "-1", BOTH: "no", CLOSED: "reversible"}
_VALUES_NAMED = 5
# A network for cars may have this share of edges that are closed to them.
_MOST_STRAYS = 0.05
# A merged street has a few values of a few tags. This bounds the work for any other cell.
_MOST_COMBINATIONS = 100


@dataclass(frozen=True)
class Classes:
    title: str
    # For each different cell, OpenStreetMap's classes. A street that OSMnx has merged has several.
    by_cell: dict[str, tuple[str, ...]]

    @property
    def is_from_osm(self) -> bool:
        return key_of(self.title) in _OSM_TITLES


def find(columns: Columns, options: Mapping[str, Any]) -> Classes | None:
    known = [*_VERDICTS, *sorted(profiles.CLASSES)]
    own = {
        _word(value): _VERDICTS.get(name, name)
        for value, name in meanings_in(options, "class_values", known).items()
    }
    if "class_column" in options:
        return _read(columns, columns.named(str(options["class_column"]), "road classes"), own)
    likely = [title for title in columns.titles if _LIKELY.fullmatch(key_of(title))]
    vague = [title for title in columns.titles if key_of(title) in _VAGUE]
    for title in [*filter(None, [columns.find(_OSM_TITLES)]), *likely, *vague]:
        if _is_mostly_known(columns, title, own):
            return _read(columns, title, own)
    if own:
        raise InputError("the option 'class_values' needs 'class_column'")
    for title in [*filter(None, [columns.find(["highway"])]), *likely]:
        if len(columns.values(title) - {""}) > 1:
            remedy = "give --class-column and --class-values"
            columns.leave_aside(title, "may hold road classes", remedy)
    return None


def access_of(
    columns: Columns, classes: Classes, openings: list[Opening | None], profile: Profile
) -> list[tuple[Access, Access]]:
    """Return each row's access along it and against it."""
    titles = _titles_of_tags(columns)
    keys = ["highway", "oneway", *titles]
    unstated = "" if classes.is_from_osm else "no"

    @cache
    def access(class_cell: str, opening: Opening | None, *cells: str) -> tuple[Access, Access]:
        one_way = _ONE_WAY_TAGS[opening] if opening else unstated
        choices = [classes.by_cell[class_cell], [one_way], *map(_tag_values, cells)]
        # A vehicle must be able to drive each of the ways that were merged.
        each = [
            profile.way_access({key: value for key, value in zip(keys, way, strict=True) if value})
            for way in islice(product(*choices), _MOST_COMBINATIONS)
        ]
        return min(along for along, _ in each), min(against for _, against in each)

    return list(
        map(access, columns.texts(classes.title), openings, *map(columns.texts, titles.values()))
    )


def suit_cars(columns: Columns, classes: Classes) -> bool:
    """The nodes are named and no profile is, so all edges stay.

    Returns whether the network seems made for cars.
    """
    shut = {
        cell
        for cell, names in classes.by_cell.items()
        if not all(Access.OPEN in profiles.DRIVE.way_access({"highway": name}) for name in names)
    }
    if closed := sum(cell in shut for cell in columns.texts(classes.title)):
        columns.doubts.append(
            f"by the column {shown(classes.title)}, {closed} edges are closed to cars, but all are "
            "used; choose a --profile, or accept that with --ignore-columns"
        )
    return closed <= _MOST_STRAYS * len(columns.lines)


def _word(cell: str) -> str:
    return re.sub(r"\.0+$", "", re.sub(r"[\s-]+", "_", cell.strip().lower()))


def _listed(cell: str) -> list[str]:
    """Return the items of "['a', 'b']", or else the cell itself."""
    if not (cell.startswith("[") and cell.endswith("]")):
        return [cell]
    # Python 2 wrote u'a'.
    return [item.strip().removeprefix("u'").strip("'\"") for item in cell[1:-1].split(",")]


def _tag_values(cell: str) -> list[str]:
    same = {"true": "yes", "false": "no", "nan": "", "none": "", "null": ""}
    return [same.get(value.lower(), value.lower()) for value in _listed(cell)]


def _class_of(item: str, own: Mapping[str, str]) -> str | None:
    word = _word(item)
    return own.get(word) or _SYNONYMS.get(word) or (word if word in profiles.CLASSES else None)


def _is_mostly_known(columns: Columns, title: str, own: Mapping[str, str]) -> bool:
    cells = list(filter(None, columns.texts(title)))
    known = {cell for cell in set(cells) if _class_of(_listed(cell)[0], own)}
    if known and title == "highway":
        return True
    return bool(known) and 2 * sum(cell in known for cell in cells) >= len(cells)


def _read(columns: Columns, title: str, own: Mapping[str, str]) -> Classes:
    """In OpenStreetMap, a line without a known `highway` is no road. Elsewhere it is one."""
    is_tag = key_of(title) == "highway"
    by_cell = {}
    unknown = set()
    for cell in columns.values(title):
        found = {item: _class_of(item, own) for item in _listed(cell)}
        unknown |= {item for item, name in found.items() if item and not name}
        by_cell[cell] = tuple(name or (item if is_tag else "road") for item, name in found.items())
    if unknown:
        values = named("value", [shown(item) for item in sorted(unknown)], _VALUES_NAMED)
        columns.doubts.append(
            f"in the column {shown(title)} of road classes, streets with the unknown {values} "
            f"are taken as {'closed' if is_tag else 'open'}; say what they are with --class-values"
        )
    return Classes(title, by_cell)


def _titles_of_tags(columns: Columns) -> dict[str, str]:
    """Return the column of each tag. A shapefile has oneway_bic for oneway:bicycle."""
    spellings = {tag: [tag, tag.replace(":", "_"), tag.replace(":", "_")[:10]] for tag in _TAGS}
    titles = {tag: title for tag in _TAGS if (title := columns.find(spellings[tag]))}
    others = (title for title in columns.titles if profiles.matters(title))
    taken = {"highway", "oneway", *titles.values()}
    return {title: title for title in others if title not in taken} | titles
