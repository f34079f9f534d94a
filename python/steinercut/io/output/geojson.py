"""A result as GeoJSON: a line per route and assignment, and a point per stop."""

import json
from typing import Any

from ..._result import Result
from ...problems.instance import Instance
from ..streets.geometry import points_on_earth, route_line
from .stops import stops_of


def text_of(instance: Instance, result: Result) -> str:
    points = points_on_earth(instance)
    shapes: list[tuple[str, Any, dict[str, Any]]] = [
        ("LineString", route_line(instance, points, route), {"role": "route", "route": number})
        for number, route in enumerate(result.routes, 1)
        if len(route.nodes) > 1
    ]
    for pair in result.assignments or ():
        shapes.append(
            (
                "LineString",
                [points[v] for v in instance._nodes.claimed(pair)],
                {"role": "assignment"},
            )
        )
    shapes += [("Point", points[node], stop) for node, stop in stops_of(instance, result)]
    features = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": place}, "properties": known}
        for kind, place, known in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}) + "\n"
