"""A result as GeoJSON: a line per route and assignment, and a point per stop."""

import json
from typing import Any

from ..._itinerary import Itinerary
from ..._result import Result
from ...problems.instance import Instance
from ..streets.ground import Ground
from .columns import own_titles


def text_of(instance: Instance, result: Result) -> str:
    ground, visits = Ground.of(instance).for_map_file(), Itinerary(instance, result).everything()
    features = [
        _feature("LineString", ground.route_line(route), {"role": "route", "route": number})
        for number, route in enumerate(result.routes, 1)
        if len(route.nodes) > 1
    ]
    for pair in result.assignments or ():
        spoke = list(map(ground.point, instance._nodes.claimed(pair)))
        features.append(_feature("LineString", spoke, {"role": "assignment"}))
    titles = own_titles(visits)
    for visit in visits:
        own = {titles[title]: cell for title, cell in visit.stop.columns.items()}
        features.append(_feature("Point", ground.place_of(visit), visit.facts | own))
    return json.dumps({"type": "FeatureCollection", "features": features}) + "\n"


def _feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = coordinates and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
