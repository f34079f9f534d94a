"""Turning what a file or graph holds into the problem that the options ask for."""

import os
from collections.abc import Mapping
from typing import Any

from .._errors import InputError
from ..problems import problem_class
from ..problems.costs import product
from ..problems.fields import Fields, numbers
from . import side_files
from .document import Document, complete_edges
from .options import OPTIONS, RECORD_OPTIONS, implied_problem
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
        _convert(document, str(problem), options)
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


def _convert(document: Document, problem: str, options: dict[str, Any]) -> None:
    """Keep what the new problem can use."""
    data = document.data
    before, keys = problem_class(data.get("problem"))._keys, problem_class(problem)._keys
    if "costs" in before:
        matrix = Fields(data, data).matrix("costs", symmetric=True)
        nodes = data["nodes"] = list(data.get("nodes") or range(len(matrix)))
        if "edges" in keys:
            data |= {"edges": complete_edges(nodes, matrix), "required": nodes}
        else:
            _to_ring_star(document, matrix, options.pop("alpha", None))
    elif ("edges" in before) != ("edges" in keys) or "edges" not in keys:
        raise InputError(f"a {data['problem']} instance cannot be posed as {problem}")
    for key in {*before, "required"} - set(keys):
        data.pop(key, None)
    if "edges" in keys:
        _fit_times(document, wanted=problem == "time-windows")
    data["problem"] = problem


def _to_ring_star(document: Document, matrix: list[list[float]], alpha: Any) -> None:
    """Without alpha both costs are the distance, as in the paper's class I."""
    if alpha is not None and numbers([alpha], "alpha", ())[0] > 10:
        raise InputError(f"alpha must be from 0 to 10, not {alpha}")
    data = document.data
    factors = (1, 1) if alpha is None else (alpha, round(10 - alpha, 12))
    for key, factor in zip(("ring_costs", "assignment_costs"), factors, strict=True):
        data[key] = [[product(factor, cost) for cost in row] for row in matrix]
    data["depots"] = data["nodes"][:1]


def _fit_times(document: Document, wanted: bool) -> None:
    edges = Fields(document.data, document.data).items("edges")
    if not all(isinstance(edge, list) for edge in edges):
        return
    if not wanted:
        document.data["edges"] = [edge[:3] for edge in edges]
    elif all(len(edge) == 3 for edge in edges):
        document.data["edges"] = [[*edge, edge[2]] for edge in edges]
        document.doubts.append("the edges have no travel times, so their costs are taken as times")
