"""Results as JSON, a table of stops, GeoJSON or GPX."""

import json
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from .._result import Result, json_label
from ..problems.instance import Instance
from . import atomic, json_file
from .geometry import points_on_earth, route_line
from .spreadsheet import csv_text

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write(instance: Instance, result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result as .csv, .geojson or .gpx by the file's suffix, and else as JSON."""
    atomic.write_text(path, _FORMATS.get(Path(path).suffix.lower(), _json)(instance, result))


def check_format(instance: Instance, path: str) -> None:
    """Fail before a solve whose result could not be written."""
    if Path(path).suffix.lower() in (".geojson", ".gpx"):
        points_on_earth(instance)


def _stops(instance: Instance, result: Result) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each route's start, services and end, and then the assigned customers."""

    def stop(label: Any, role: str, **more: Any) -> tuple[int, dict[str, Any]]:
        return instance._nodes.claimed([label])[0], {
            "node": json_label(label),
            "role": role,
            **more,
        }

    for number, route in enumerate(result.routes, 1):
        yield stop(route.nodes[0], "start", route=number, order=0)
        for order, label in enumerate(route.served, 1):
            times = route.times[order - 1] if route.times else {}
            yield stop(label, "customer", route=number, order=order, **times)
        if len(route.nodes) > 1:
            yield stop(route.nodes[-1], "end", route=number, order=len(route.served) + 1)
    for customer, host in result.assignments or ():
        yield stop(customer, "assigned", host=json_label(host))


def _json(instance: Instance, result: Result) -> str:
    return json_file.dumps(result.to_dict())


def _csv(instance: Instance, result: Result) -> str:
    points = instance._points()
    axes = ("longitude", "latitude") if instance._source.geographic else ("x", "y")
    rows = [
        stop | dict(zip(axes, points.get(node, ()), strict=False))
        for node, stop in _stops(instance, result)
    ]
    header = list(
        dict.fromkeys(["route", "order", "node", "role", *(key for row in rows for key in row)])
    )
    # The mark tells spreadsheets that the labels are UTF-8.
    return "\ufeff" + csv_text([header, *([row.get(key) for key in header] for row in rows)])


def _geojson(instance: Instance, result: Result) -> str:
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
    shapes += [("Point", points[node], stop) for node, stop in _stops(instance, result)]
    features = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": place}, "properties": known}
        for kind, place, known in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}) + "\n"


def _gpx(instance: Instance, result: Result) -> str:
    points, child = points_on_earth(instance), ElementTree.SubElement
    root = ElementTree.Element(
        "gpx", version="1.1", creator="steinercut", xmlns="http://www.topografix.com/GPX/1/1"
    )

    def placed(parent: ElementTree.Element, tag: str, x: float, y: float) -> ElementTree.Element:
        return child(parent, tag, lat=f"{y:.7f}", lon=f"{x:.7f}")

    for node, stop in _stops(instance, result):
        waypoint = placed(root, "wpt", *points[node])
        child(waypoint, "name").text = _NOT_IN_XML.sub("\ufffd", str(stop["node"]))
        child(waypoint, "type").text = stop["role"]
    for number, route in enumerate(result.routes, 1):
        track = child(root, "trk")
        child(track, "name").text = f"route {number}"
        segment = child(track, "trkseg")
        for point in route_line(instance, points, route):
            placed(segment, "trkpt", *point)
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'


_FORMATS: dict[str, Callable[[Instance, Result], str]] = {
    ".csv": _csv,
    ".geojson": _geojson,
    ".gpx": _gpx,
}
