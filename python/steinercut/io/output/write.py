"""Writing a result in the format that the file's suffix asks for."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from ...problems.instance import Instance
from ...result import Result
from ..streets.ground import Ground
from . import atomic, cvrplib, geojson, gpx, html_map, json_text, sheet, stop_table, vroom

_SHEET = re.compile(r"(^|[._-])sheets?\.html$")


def write(instance: Instance, result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result to a file, whole or not at all.

    Args:
        instance: The instance that was solved.
        result: Its result.
        path: The suffix .csv, .geojson, .gpx or .html picks that format, and any other picks JSON.
            An HTML file is a map, or the driver's sheet if its name ends in .sheet.html.
            For a fleet, .vroom.json picks VROOM's reply, and .sol CVRPLIB's solution file.

    Raises:
        InputError: The file cannot be written, or it is a map and the nodes have no longitudes and
            latitudes.
        ImportError: The format, or the coordinate system, needs an extra that is not installed.
    """
    formats = _FORMATS | (_OF_FLEETS if instance.problem == "fleet" else {})
    atomic.write_text(path, formats.get(_suffix(path), _json)(instance, result))


def check_format(instance: Instance, path: str) -> None:
    """Fail before a solve whose result could not be written."""
    suffix = _suffix(path)
    if suffix in (".geojson", ".gpx"):
        Ground.of(instance).for_map_file()
    elif suffix == ".html":
        html_map.leaflet()
        html_map.ground_of(instance)


def _suffix(path: str | os.PathLike[str]) -> str:
    name = Path(path).name.lower()
    if name.endswith(".vroom.json"):
        return ".vroom.json"
    return ".sheet.html" if _SHEET.search(name) else Path(name).suffix


def _json(instance: Instance, result: Result) -> str:
    return json_text.dumps(result.to_dict())


_FORMATS: dict[str, Callable[[Instance, Result], str]] = {
    ".csv": stop_table.text_of,
    ".geojson": geojson.text_of,
    ".gpx": gpx.text_of,
    ".html": html_map.text_of,
    ".sheet.html": sheet.text_of,
}
_OF_FLEETS = {".vroom.json": vroom.text_of, ".sol": cvrplib.text_of}
