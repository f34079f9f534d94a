"""Choosing edges by their attributes, as in "highway=residential,service" or "lanes>=2"."""

import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from ....base.errors import InputError, shown
from ...formats.syntax import text
from ..attributes import word_of, words_in
from .finding import EdgeFinder

_CONDITION = re.compile(r"\s*([^=!<>]*[^=!<>\s])\s*(?:(!=|<=|>=|==?|<|>)\s*(.*?))?\s*", re.DOTALL)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
# What an attribute that is named by itself must not be.
_UNSET = {"no", "0"}

# An attribute, and whether its words will do.
_Test = tuple[str, Callable[[set[str]], bool]]


def edges_where(given: Any, finder: EdgeFinder) -> set[int]:
    """`given` is a condition, a list that must all hold, values by attribute, or a function."""
    if callable(given):
        return _edges_chosen_by(given, finder)
    if isinstance(given, Mapping):
        tests = [_one_of(str(title), words_in(values)) for title, values in given.items()]
    else:
        tests = list(map(_parsed, given if isinstance(given, list | tuple) else [given]))
    tests = [(finder.attribute(title), holds) for title, holds in tests]
    return {
        edge
        for attributes, edges in finder.rows
        if all(holds(words_in(attributes.get(title))) for title, holds in tests)
        for edge in edges
    }


def _edges_chosen_by(function: Callable[[Any, Any, Any], Any], finder: EdgeFinder) -> set[int]:
    network = finder.network
    labels = finder.network.nodes.labels
    return {
        edge
        for attributes, edges in finder.rows or [({}, list(range(len(network.tails))))]
        for edge in edges
        if function(labels[network.tails[edge]], labels[network.heads[edge]], attributes)
    }


def _parsed(condition: Any) -> _Test:
    found = _CONDITION.fullmatch(condition) if isinstance(condition, str) else None
    if not found:
        raise InputError(
            f"expected a condition such as highway=residential, not {shown(condition)}"
        )
    title, sign, value = found.groups()
    if sign is None:
        return title, lambda words: bool(words - _UNSET)
    if sign in _ORDERS:
        limit = text.number(value, f"limit on {title}", None)
        order = _ORDERS[sign]
        return title, lambda words: any(
            order(float(w), limit) for w in filter(text.is_number, words)
        )
    # A name may have a comma of its own.
    wanted = set(map(word_of, [value, *value.split(",")]))
    _, is_one = _one_of(title, wanted)
    return title, (lambda words: not is_one(words)) if sign == "!=" else is_one


def _one_of(title: str, wanted: set[str]) -> _Test:
    return title, lambda words: not wanted.isdisjoint(words or {""})
