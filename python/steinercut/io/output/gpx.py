"""A result as GPX: a waypoint per stop and a track per route."""

import re
from xml.etree import ElementTree

from ..._result import Result
from ...problems.instance import Instance
from ..streets.geometry import points_on_earth, route_line
from .stops import stops_of

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def text_of(instance: Instance, result: Result) -> str:
    points, child = points_on_earth(instance), ElementTree.SubElement
    root = ElementTree.Element(
        "gpx", version="1.1", creator="steinercut", xmlns="http://www.topografix.com/GPX/1/1"
    )

    def placed(parent: ElementTree.Element, tag: str, x: float, y: float) -> ElementTree.Element:
        return child(parent, tag, lat=f"{y:.7f}", lon=f"{x:.7f}")

    for node, stop in stops_of(instance, result):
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
