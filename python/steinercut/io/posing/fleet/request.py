"""A request of VROOM's, whose positions are placed on a map."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ....base.errors import InputError, Place
from ....problems.fields import number
from ...document import Document, Origin, errors_in
from ...formats import json_file, vroom
from ...formats.syntax import text
from ..places import Places, Wish
from .draft import Draft, Listed

_NOT_WITH_REQUEST = (
    *("vehicles", "stops", "required", "required_any", "depot", "depots", "end", "free_end"),
    *("capacity", "horizon", "start", "cover", "cover_where"),
)


def draft_of_request(document: Document, places: Places, options: dict[str, Any]) -> Draft:
    for name in (name for name in _NOT_WITH_REQUEST if name in options):
        raise InputError(f"the option {name!r} does not go with a request, which says that itself")

    def locate(index: Any, position: Any, place: Place) -> Wish:
        if not (isinstance(position, list) and len(position) == 2):
            raise InputError("on a map, each start and job needs its [longitude, latitude]", place)
        east, north = (number(axis, "coordinate", place, signed=True) for axis in position)
        return places.add(Wish(is_customer=False, point=(east, north)))

    file, request = _read(options["request"])
    with errors_in(file, request):
        if not vroom.is_request(request.data) or {"matrices", "matrix"} & set(request.data):
            raise InputError("expected a request with vehicles and jobs, and without matrices")
        translation = vroom.Translation(request.data, locate)
    keys = translation.keys
    has_limits = any(kind["max_cost"] is not None for kind in keys["vehicles"])
    if has_limits and document.source.unit != "s":
        raise InputError("'max_travel_time' can be honoured only with --weight time")
    for job in keys["jobs"]:
        wish = job.pop("node")
        wish.is_customer = True
        wish.name = job["name"]
        job["nodes"] = [wish]
    document.source.request = translation.request
    jobs, vehicles = (Listed(keys[key], [], Origin(file)) for key in ("jobs", "vehicles"))
    return Draft(jobs, keys["pairs"], vehicles)


def _read(given: Any) -> tuple[str, Document]:
    if isinstance(given, Mapping):
        return "the request", Document(dict(given))
    with errors_in(os.fspath(given)):
        return os.fspath(given), json_file.read(text.decode(text.read_bytes(Path(given))))
