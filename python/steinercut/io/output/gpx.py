"""A result as GPX: a waypoint per stop, a track per route, and tracks of its kinds of stretch."""

import re
from itertools import chain
from xml.etree import ElementTree

from ...problems.instance import Instance
from ...problems.itinerary import Itinerary, SkippedStreet, Visit
from ...problems.source import OSM_AUTHORS, OSM_LICENCE, Point
from ...result import Result
from ...result.words import in_words, travel_words
from ..streets.ground import Ground
from . import date_line
from .stretches import skipped_lines, stretches_of

# GPX allows -180, but not 180.
_LAST_LONGITUDE = 179.9999999
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def text_of(instance: Instance, result: Result) -> str:
    ground = Ground.of(instance).for_map_file()
    child = ElementTree.SubElement
    root = ElementTree.Element(
        "gpx", version="1.1", creator="steinercut", xmlns="http://www.topografix.com/GPX/1/1"
    )

    def placed(parent: ElementTree.Element, tag: str, x: float, y: float) -> ElementTree.Element:
        return child(parent, tag, lat=f"{y:.7f}", lon=f"{min(x, _LAST_LONGITUDE):.7f}")

    def add_track(name: str, lines: list[list[Point]], kind: str = "", about: str = "") -> None:
        track = child(root, "trk")
        child(track, "name").text = name
        if about:
            child(track, "desc").text = about
        if kind:
            child(track, "type").text = kind
        for line in chain.from_iterable(map(date_line.parts_of, lines)):
            segment = child(track, "trkseg")
            for point in line:
                placed(segment, "trkpt", *point)

    if result.credit:
        metadata = child(root, "metadata")
        child(metadata, "desc").text = f"Map data {result.credit}"
        child(child(metadata, "copyright", author=OSM_AUTHORS), "license").text = OSM_LICENCE
    for visit in Itinerary(instance, result).everything():
        if not isinstance(visit.stop, SkippedStreet) and (place := ground.place_of(visit)):
            waypoint = placed(root, "wpt", *place)
            for tag, text in _texts(visit, instance._source.unit).items():
                child(waypoint, tag).text = _NOT_IN_XML.sub("\ufffd", text)
    for number, route in enumerate(result.routes, 1):
        travel = travel_words(route.metres, route.seconds)
        add_track(f"route {number}", [ground.route_line(route)], about=travel)
        stretches = stretches_of(instance, route, ground)
        for role in sorted({stretch.role for stretch in stretches}):
            lines = [stretch.line for stretch in stretches if stretch.role == role]
            add_track(f"route {number}: {role}", lines, role)
    if skipped := skipped_lines(instance, ground):
        add_track("skipped streets", skipped, "skipped")
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'


def _texts(visit: Visit, unit: str | None) -> dict[str, str]:
    """Return a waypoint's elements, in the order that the schema requires."""
    facts = dict(visit.facts)
    name = facts.pop("name", None) or str(facts["node"])
    role = facts.pop("role")
    for part in ("leg", "total"):
        # A satnav shows this to the driver, who has no use for costs with penalties in them.
        if travel := travel_words(
            facts.pop(f"{part}_metres", None), facts.pop(f"{part}_seconds", None)
        ):
            facts[part] = travel
    if "leg_turns" in facts:
        facts["penalty for turns"] = facts.pop("leg_turns")
    for key in {"leg_covering", "leg_driving_through"} & facts.keys():
        facts[key] = in_words(facts[key], unit)
    known = [*facts.items(), *visit.stop.columns.items()]
    description = "; ".join(f"{title}: {cell}" for title, cell in known if cell != "")
    return {"name": name, "desc": description, "type": role}
