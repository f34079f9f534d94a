"""A result as CSV, with one row per stop."""

from contextlib import suppress
from typing import Any

import numpy as np

from ...base.arrays import Reals
from ...base.errors import InputError
from ...problems.instance import Instance
from ...problems.itinerary import Itinerary
from ...result import Result
from ..streets.ground import Ground
from ..streets.projections import DEGREES, PLANE, to_degrees
from .columns import FACTS, FLEET_FACTS, RULE_FACTS, TRAVEL_FACTS, own_titles
from .spreadsheet import csv_text


def text_of(instance: Instance, result: Result) -> str:
    visits = Itinerary(instance, result).everything()
    places = _places(instance)
    titles = own_titles(visits)
    rows: list[dict[str, Any]] = []
    for visit in visits:
        row = visit.facts | {titles[title]: cell for title, cell in visit.stop.columns.items()}
        for axes, points in places.items():
            if visit.node is not None and not np.isnan(points[visit.node, 0]):
                row |= dict(zip(axes, points[visit.node].tolist(), strict=True))
        rows.append(row)
    used = {"route", "order", "node", "role", *(key for row in rows for key in row)}
    loads = (title for visit in visits for title in visit.facts if title.startswith("aboard"))
    ours = (title for title in (*FACTS, *RULE_FACTS, *FLEET_FACTS, *loads) if title in used)
    travel = (title for title in TRAVEL_FACTS if title in used)
    header = list(dict.fromkeys([*ours, *titles.values(), *travel]))
    if result.credit and rows:
        # A table has no other place for it that its readers would pass over.
        title = "map_data" if "map_data" not in header else "map_data_credit"
        header.append(title)
        rows[0][title] = result.credit
    # The mark tells spreadsheets that the labels are UTF-8.
    return "\ufeff" + csv_text([header, *([row.get(key) for key in header] for row in rows)])


def _places(instance: Instance) -> dict[tuple[str, str], Reals]:
    """Return the nodes' coordinates by the titles of their axes."""
    ground = Ground.of(instance)
    named = instance._source.crs
    if named == DEGREES:
        return {("longitude", "latitude"): ground.points}
    places = {("x", "y"): ground.points}
    # The list is of use without them, so a missing extra is no reason to withhold it.
    with suppress(ImportError, InputError):
        if named and named != PLANE:
            places["longitude", "latitude"] = to_degrees(named, ground.points).round(7)
    return places
