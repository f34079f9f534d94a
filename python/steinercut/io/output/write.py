"""Writing a result in the format that the file's suffix asks for."""

import os
from collections.abc import Callable
from pathlib import Path

from ..._result import Result
from ...problems.instance import Instance
from ..streets.geometry import points_on_earth
from . import atomic, geojson, gpx, json_text, stop_table


def write(instance: Instance, result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result as .csv, .geojson or .gpx by the file's suffix, and else as JSON."""
    atomic.write_text(path, _FORMATS.get(Path(path).suffix.lower(), _json)(instance, result))


def check_format(instance: Instance, path: str) -> None:
    """Fail before a solve whose result could not be written."""
    if Path(path).suffix.lower() in (".geojson", ".gpx"):
        points_on_earth(instance)


def _json(instance: Instance, result: Result) -> str:
    return json_text.dumps(result.to_dict())


_FORMATS: dict[str, Callable[[Instance, Result], str]] = {
    ".csv": stop_table.text_of,
    ".geojson": geojson.text_of,
    ".gpx": gpx.text_of,
}
