"""The points and lines of GPX and KML, as a table."""

import zipfile
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from ....base.errors import InputError
from ...streets.projections import DEGREES
from . import text
from .limits import most_unpacked_bytes
from .records import table_of
from .table import Table
from .xml_tree import Element

ROOTS = ("gpx", "kml")
_GPX_FIELDS = ("name", "desc", "cmt", "type", "sym")
_KML_FIELDS = ("name", "description", "address")


def unzipped_kml(content: bytes) -> bytes | None:
    """Return the KML in a KMZ file, and None for any other."""
    if not content.startswith(b"PK"):
        return None
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            for member in archive.infolist():
                if member.filename.lower().endswith(".kml"):
                    if member.file_size > (most := most_unpacked_bytes(len(content))):
                        raise InputError(
                            f"the file unpacks to more than the limit of {most:,} bytes"
                        )
                    return archive.read(member)
    except InputError:
        raise
    except Exception:  # The reader of workbooks reports a damaged archive.
        return None
    return None


def read(root: Element, wants_lines: bool) -> Table:
    """Return the points, or else the lines if there are any and they are wanted."""
    if root.tag == "gpx":
        # A route's points are stops too, but a track only says where someone has been.
        elements = list(root.all("wpt")) or list(root.all("rte", "rtept"))
        found = [
            (element, _waypoint(element), _fields(element, _GPX_FIELDS)) for element in elements
        ]
        others = sum(1 for _ in root.all("trk")) + bool(
            any(root.all("wpt")) and any(root.all("rte"))
        )
    else:
        marks = list(_within(root, "Placemark"))
        has_lines = wants_lines and any(_within(root, "LineString"))
        kind = "LineString" if has_lines else "Point"
        elements = [mark for mark in marks if any(_within(mark, kind))]
        found = [(mark, _geometry(mark, kind), _data(mark)) for mark in elements]
        others = len(marks) - len(elements)
    if not found:
        raise InputError(f"the {root.tag.upper()} file has no waypoints or places", line=root.line)
    header = list(dict.fromkeys(title for _, _, fields in found for title in fields))
    records = [[fields.get(title) for title in header] for _, _, fields in found]
    table = table_of(header, records, [shape for _, shape, _ in found], DEGREES, "line")
    table.rows = [(e.line, row) for e, (_, row) in zip(elements, table.rows, strict=True)]
    if others:
        table.doubts.append(f"{others} other objects of the {root.tag.upper()} file are left aside")
    return table


def _within(element: Element, tag: str) -> Iterator[Element]:
    for child in element.children:
        yield from [child] if child.tag == tag else _within(child, tag)


def _fields(element: Element, tags: tuple[str, ...]) -> dict[str, str]:
    return {child.tag: child.text.strip() for child in element.children if child.tag in tags}


def _waypoint(element: Element) -> dict[str, Any]:
    point = [text.number(element[axis].strip(), axis, element.line) for axis in ("lon", "lat")]
    return {"type": "Point", "coordinates": point}


def _data(mark: Element) -> dict[str, str]:
    data = {item["name"]: item.text_of("value") for item in _within(mark, "Data")}
    data |= {item["name"]: item.text.strip() for item in _within(mark, "SimpleData")}
    return _fields(mark, _KML_FIELDS) | data


def _geometry(mark: Element, kind: str) -> dict[str, Any]:
    parts = list(map(_points, _within(mark, kind)))
    coordinates = [point for part in parts for point in part] if kind == "Point" else parts
    return {"type": f"Multi{kind}", "coordinates": coordinates}


def _points(shape: Element) -> list[list[float]]:
    """Points are parted by white space, and their coordinates by commas."""
    words = ",".join(map(str.strip, shape.text_of("coordinates").split(","))).split()
    return [[text.number(axis, "coordinate", shape.line) for axis in w.split(",")] for w in words]
