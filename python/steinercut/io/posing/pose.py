"""Turning what a file or graph holds into the problem that the options ask for."""

import os
from collections.abc import Mapping
from typing import Any

from ..._errors import InputError
from ...problems import problem_class
from ..document import Document
from ..options import OPTIONS, RECORD_OPTIONS, implied_problem
from . import side_files
from .conversion import convert
from .places import Places


def pose(document: Document, options: dict[str, Any]) -> None:
    if not options:
        return
    data, options = document.data, dict(options)
    problem = implied_problem(options) or data.get("problem")
    if "problem" not in options and data.get("problem") == "ring-star" and problem == "multi-depot":
        problem = "ring-star"
    options.pop("problem", None)
    keys = problem_class(problem)._keys
    if problem != data.get("problem"):
        convert(document, str(problem), options)
    if options.pop("ignore_direction", False):
        data.pop("directed", None)
    places = Places(document)
    for name, value in options.items():
        if name == "stops":
            side_files.add_stops(document, value, keys, places)
        elif name not in keys:
            raise InputError(f"the option {name!r} does not apply to {problem} on this input")
        elif name == "tours" and _is_path(value):
            side_files.add_tours(document, value, places)
        elif name == "assignment_costs" and _is_path(value):
            side_files.add_assignment_costs(document, value)
        else:
            document.replace(name, _resolved(name, value, places))
    if problem == "location" and isinstance(data.get("sites"), list):
        data.setdefault("max_open", len(data["sites"]))


def _is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def _resolved(name: str, value: Any, places: Places) -> Any:
    if name in RECORD_OPTIONS:
        if not isinstance(value, Mapping):
            return value
        return [
            [places.one(node), *(v if isinstance(v, list | tuple) else [v])]
            for node, v in value.items()
        ]
    kind = OPTIONS[name].kind
    return places.one(value) if kind == "node" else places.many(value) if kind == "nodes" else value
