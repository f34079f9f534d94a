"""Writing a result in the format that the file's suffix asks for."""

import os
from collections.abc import Callable
from pathlib import Path

from ..._result import Result
from ...problems.instance import Instance
from ..streets.geometry import points_on_earth
from . import atomic, geojson, gpx, json_text, stop_table


def write(instance: Instance, result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result to a file, whole or not at all.

    Args:
        instance: The instance that was solved.
        result: Its result.
        path: The suffix .csv, .geojson or .gpx picks that format, and any other picks JSON.

    Raises:
        InputError: The file cannot be written, or it is a map and the nodes have no longitudes and
            latitudes.
    """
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
