"""The prizes, demands, windows and opening costs that Python callers give."""

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from .clocks import Timing
from .places import Places, Wish


def pose_records(given: dict[str, Any], places: Places, timing: Timing) -> dict[str, Any]:
    """Return each option's records with a wish for the node; what is malformed stays as it is.

    A record that is merely repeated is one stop. Where any node has records that differ, each
    record is a stop, and a node's second prize goes with its second demand.
    """
    tables = {name: rows for name, value in given.items() if (rows := _rows(value)) is not None}
    separate = any(map(_has_different_repeats, tables.values()))
    wishes: dict[Hashable, Wish] = {}
    posed = dict(given)
    for name, rows in tables.items():
        posed[name] = []
        seen = Counter[Hashable]()
        is_customer = name != "opening_costs"
        for node, *amounts in rows:
            key = (is_customer, _key(node), seen[_key(node)] if separate and is_customer else 0)
            seen[_key(node)] += 1
            if key not in wishes:
                wishes[key] = places.one(node, is_customer)
            if name == "windows" and len(amounts) == 3:
                amounts = [*timing.window(*amounts[:2]), timing.duration(amounts[2])]
            posed[name].append([wishes[key], *amounts])
    return posed


def _rows(value: Any) -> list[list[Any]] | None:
    if isinstance(value, Mapping) or (hasattr(value, "items") and getattr(value, "ndim", 0) == 1):
        return [[node, *(v if _is_record(v) else [v])] for node, v in value.items()]
    if hasattr(value, "itertuples"):
        value = list(value.itertuples(index=False))
    if _is_record(value) and all(_is_record(row) and len(row) for row in value):
        return list(map(list, value))
    return None


def _is_record(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _key(node: Any) -> Hashable:
    return node if isinstance(node, int | float | str | np.generic) else repr(node)


def _has_different_repeats(rows: list[list[Any]]) -> bool:
    first: dict[Hashable, list[Any]] = {}
    return any(first.setdefault(_key(node), rest) != rest for node, *rest in rows)
