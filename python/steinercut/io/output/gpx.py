"""A result as GPX: a waypoint per stop and a track per route."""

import re
from xml.etree import ElementTree

from ..._itinerary import Itinerary, Visit
from ..._result import Result
from ...problems.instance import Instance
from ..streets.ground import Ground

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def text_of(instance: Instance, result: Result) -> str:
    ground, child = Ground.of(instance).for_map_file(), ElementTree.SubElement
    root = ElementTree.Element(
        "gpx", version="1.1", creator="steinercut", xmlns="http://www.topografix.com/GPX/1/1"
    )

    def placed(parent: ElementTree.Element, tag: str, x: float, y: float) -> ElementTree.Element:
        return child(parent, tag, lat=f"{y:.7f}", lon=f"{x:.7f}")

    for visit in Itinerary(instance, result).everything():
        if place := ground.place_of(visit):
            waypoint = placed(root, "wpt", *place)
            for tag, text in _texts(visit).items():
                child(waypoint, tag).text = _NOT_IN_XML.sub("\ufffd", text)
    for number, route in enumerate(result.routes, 1):
        track = child(root, "trk")
        child(track, "name").text = f"route {number}"
        segment = child(track, "trkseg")
        for point in ground.route_line(route):
            placed(segment, "trkpt", *point)
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'


def _texts(visit: Visit) -> dict[str, str]:
    """Return a waypoint's elements, in the order that the schema requires."""
    facts = dict(visit.facts)
    name, role = facts.pop("name", None) or str(facts["node"]), facts.pop("role")
    known = [*facts.items(), *visit.stop.columns.items()]
    description = "; ".join(f"{title}: {cell}" for title, cell in known if cell != "")
    return {"name": name, "desc": description, "type": role}
