"""Turning what a file holds into the problem that the options ask for."""

from collections.abc import Iterable
from typing import Any

from .._errors import InputError, suggestion
from ..problems import problem_class
from ..problems.fields import Fields
from . import text
from .document import Document

NODE_OPTIONS = ("depot",)
NODE_LIST_OPTIONS = ("required",)
VALUE_OPTIONS: tuple[str, ...] = ()
OPTIONS = ("problem", *NODE_OPTIONS, *NODE_LIST_OPTIONS, *VALUE_OPTIONS)


def pose(document: Document, options: dict[str, Any]) -> None:
    for name in options:
        if name not in OPTIONS:
            raise InputError(f"unknown option {name!r}; {suggestion(name, OPTIONS)}")
    if not options:
        return
    data = document.data
    problem = options.get("problem", data.get("problem"))
    keys = problem_class(problem)._keys
    if problem != data.get("problem"):
        _convert(data, problem)
    labels = _labels(data)
    for name, value in options.items():
        if name == "problem":
            continue
        if name not in keys:
            raise InputError(f"the option {name!r} does not apply to {problem}")
        if name in NODE_LIST_OPTIONS:
            value = _node_list(value, labels)
        elif name in NODE_OPTIONS:
            value = _node(value, labels)
        document.replace(name, value)


def _convert(data: dict[str, Any], problem: str) -> None:
    """Keep what the new problem can use; a matrix becomes a complete network."""
    before = problem_class(data.get("problem"))._keys
    keys = problem_class(problem)._keys
    if "costs" in before and "edges" in keys:
        matrix = Fields(data, data).matrix("costs", symmetric=True)
        nodes = data["nodes"] = data["required"] = list(data.get("nodes") or range(len(matrix)))
        data["edges"] = [
            [nodes[j], nodes[i], cost]
            for i, row in enumerate(matrix)
            for j, cost in enumerate(row[:i])
        ]
    elif "edges" in before and "edges" not in keys:
        raise InputError(f"{problem} needs a matrix or points, and this is a network")
    for key in set(before) - set(keys):
        data.pop(key, None)
    data["problem"] = problem


def _labels(data: dict[str, Any]) -> dict[Any, None]:
    """Return the nodes in order. What is malformed is left for the instance to report."""
    try:
        ends = [end for edge in data.get("edges") or () for end in edge[:2]]
        return dict.fromkeys([*ends, *(data.get("nodes") or ())])
    except (TypeError, KeyError):
        return {}


def _node(value: Any, labels: dict[Any, None]) -> Any:
    """The command line gives text, which may stand for an integer label."""
    return text.label(value) if isinstance(value, str) and value not in labels else value


def _node_list(value: Any, labels: dict[Any, None]) -> list[Any]:
    given = [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)
    if given == ["all"] and "all" not in labels:
        return list(labels)
    parts: list[Any] = []
    for item in given:
        split = isinstance(item, str) and item not in labels
        parts += [part.strip() for part in item.split(",") if part.strip()] if split else [item]
    return [_node(part, labels) for part in parts]
