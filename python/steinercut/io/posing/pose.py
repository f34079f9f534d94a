"""Turning what a file or graph holds into the problem that the options ask for."""

import os
from typing import Any

from ...base.errors import InputError
from ...problems import problem_class
from ..document import Document
from ..document.edge_rules import check_positions
from ..options import OPTIONS, RECORD_OPTIONS, check_fit, implied_problem
from . import side_files
from .clocks import Timing, leave_horizon_open
from .conversion import convert, ignore_direction, ignore_turns
from .fleet.pose import pose_fleet
from .kerbs import settle_sides
from .places import Places
from .records import pose_records
from .rules import RULE_OPTIONS, pose_rules
from .settling import settle
from .stop_table import StopTable
from .wishes import groups_of, wishes_of

# The options that say how others are to be taken.
_MANNERS = (
    "snap",
    "kerb_side",
    "drive_on",
    "skip_unreachable",
    "stops_crs",
    "stops_layer",
    "stops_group",
    "start",
    "time_unit",
    "window_columns",
    "service_column",
    "ignore_columns",
)


def pose(document: Document, options: dict[str, Any]) -> None:
    """Raises OffNetwork if the document should be widened first."""
    if not options:
        return
    data = document.data
    options = dict(options)
    problem = implied_problem(options) or data.get("problem")
    if "problem" not in options and data.get("problem") == "ring-star" and problem == "multi-depot":
        problem = "ring-star"
    is_fleet = problem == "fleet" or (data.get("problem") == "fleet" and "problem" not in options)
    options.pop("problem", None)
    if is_fleet:
        apply_to_streets(document, options)
        pose_fleet(document, options)
        return
    if problem != data.get("problem"):
        convert(document, str(problem), options)
    apply_to_streets(document, options)
    manners = {name: options.pop(name) for name in _MANNERS if name in options}
    # A reader that has worked out times has used the unit already, whatever the problem.
    used = {"time_unit"} if document.source.unit_seconds else set()
    names = [name for name in (*options, *manners) if name not in used]
    check_fit(names, problem, problem_class(problem)._keys)
    check_positions(data)
    rules = {name: options.pop(name) for name in RULE_OPTIONS if name in options}
    timing = _timing(document, options, manners)
    places = Places(document)
    _set_options(document, options, manners, places, timing)
    _settle_sides(document, places, manners)
    pose_rules(document, rules | manners, places)
    # Beside a table in another system, a depot is still a longitude and latitude.
    for wish in () if "stops" in options else places.wishes:
        wish.crs = wish.crs or manners.get("stops_crs")
    # A side is that of a street, which a junction does not have.
    snap = manners.get("snap", "street" if any(wish.side for wish in places.wishes) else "node")
    settle(document, places, snap, "skip_unreachable" in manners, "both_kerbs" in rules)
    if problem == "time-windows" and data.get("horizon") is None:
        leave_horizon_open(data)
    if problem == "location" and isinstance(data.get("sites"), list):
        data.setdefault("max_open", len(data["sites"]))


def apply_to_streets(document: Document, options: dict[str, Any]) -> None:
    """Takes the options that change the streets of any format out of `options`."""
    if options.pop("ignore_turns", False):
        ignore_turns(document)
    if options.pop("ignore_direction", False):
        ignore_direction(document)
    if "crs" in options:
        document.source.crs = options.pop("crs")
        document.source.places = {}


def _settle_sides(document: Document, places: Places, manners: dict[str, Any]) -> None:
    settle_sides(places.wishes, "kerb_side" in manners, manners.get("drive_on", "right"))
    sided = [wish for wish in places.wishes if wish.side]
    if sided and "turns" not in problem_class(document.data["problem"])._keys:
        document.doubts.append(f"the kerb side means nothing to {document.data['problem']}")
        for wish in sided:
            wish.side = None


def _timing(document: Document, options: dict[str, Any], manners: dict[str, Any]) -> Timing:
    source = document.source
    timing = Timing.of(manners.get("start"), manners.get("time_unit"), source.unit_seconds)
    source.shift = timing.shift
    timing.horizon = document.data.get("horizon")
    if "horizon" in options:
        options["horizon"] = timing.set_horizon(options["horizon"])
    return timing


def _set_options(
    document: Document,
    options: dict[str, Any],
    manners: dict[str, Any],
    places: Places,
    timing: Timing,
) -> None:
    """Put the options into the document, with wishes where nodes will be."""
    keys = problem_class(document.data["problem"])._keys
    given = {name: value for name, value in options.items() if name in RECORD_OPTIONS}
    records = pose_records(given, places, timing)
    if "stops" in options and "required" in options:
        first, last = (name for name in options if name in ("stops", "required"))
        document.doubts.append(
            f"the option {last!r} replaces {first!r}, whose stops are not visited"
        )
    if "stops_group" in manners and "required_any" in options:
        raise InputError("give the groups by 'stops_group' or by 'required_any', not by both")
    # Either way of ending replaces the file's other one.
    for name, key in (("free_end", "end"), ("end", "closed")):
        if name in options:
            document.data.pop(key, None)
    for name, value in options.items():
        kind = OPTIONS[name].kind if name in OPTIONS else None
        if name == "stops":
            StopTable(value, document, places, manners).pose(keys, timing)
        elif name == "free_end":
            document.replace("closed", False)
        elif name == "required_any":
            document.replace(name, groups_of(value, document, places))
        elif name == "tours" and _is_path(value):
            side_files.add_tours(document, value, places)
        elif name == "tours" and _is_list(value) and all(map(_is_list, value)):
            document.replace(name, [[places.one(node) for node in tour] for tour in value])
        elif name == "assignment_costs" and _is_path(value):
            side_files.add_assignment_costs(document, value)
        elif kind in ("node", "nodes"):
            document.replace(name, wishes_of(name, value, document, places))
        else:
            document.replace(name, records.get(name, value))


def _is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple)
