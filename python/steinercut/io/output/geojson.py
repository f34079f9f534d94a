"""A result as GeoJSON: lines for routes, their stretches and assignments, and points for stops."""

import json
from typing import Any

from ...problems.instance import Instance
from ...problems.itinerary import Itinerary, SkippedStreet
from ...result import Result, Route
from ..streets.ground import Ground
from . import date_line
from .columns import own_titles
from .stretches import line_of, stretches_of


def text_of(instance: Instance, result: Result) -> str:
    ground = Ground.of(instance).for_map_file()
    visits = Itinerary(instance, result).everything()
    features = [
        _feature(
            "LineString",
            ground.route_line(route),
            {"role": "route", "route": number} | _travel(route),
        )
        for number, route in enumerate(result.routes, 1)
        if len(route.nodes) > 1
    ]
    for number, route in enumerate(result.routes, 1):
        for order, stretch in enumerate(stretches_of(instance, route, ground), 1):
            facts = {
                "role": stretch.role,
                "route": number,
                "order": order,
                "cost": stretch.cost,
            } | stretch.travel
            features.append(_feature("LineString", stretch.line, facts))
    for pair in result.assignments or ():
        spoke = list(map(ground.point, instance._nodes.claimed(pair)))
        features.append(_feature("LineString", spoke, {"role": "assignment"}))
    titles = own_titles(visits)
    for visit in visits:
        own = {titles[title]: cell for title, cell in visit.stop.columns.items()}
        if isinstance(visit.stop, SkippedStreet):
            line = line_of(instance, visit.stop.edge, ground)
            features.append(_feature("LineString", line, visit.facts | own))
        else:
            features.append(_feature("Point", ground.place_of(visit), visit.facts | own))
    credit = {"attribution": result.credit} if result.credit else {}
    return json.dumps({"type": "FeatureCollection", **credit, "features": features}) + "\n"


def _travel(route: Route) -> dict[str, float]:
    amounts = {"metres": route.metres, "seconds": route.seconds}
    return {name: amount for name, amount in amounts.items() if amount is not None}


def _feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    if kind == "LineString" and len(parts := date_line.parts_of(coordinates)) > 1:
        kind = "MultiLineString"
        coordinates = parts
    geometry = coordinates and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
