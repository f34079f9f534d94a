"""JSON for the values of a document. Every object has one key, which says what it stands for."""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from ...base.errors import InputError, shown
from ...problems.nodes import Nodes
from ...problems.source import Stop
from ..posing.rules.turns import FoundTurns

_PLAIN = (str, int, float, bool, type(None))
_MAKERS: dict[str, Callable[[list[Any]], Any]] = {
    "tuple": tuple,
    "set": set,
    "mapping": dict,
    "nodes": Nodes,
    "turns": FoundTurns,
    "stop": lambda pairs: Stop(**dict(pairs)),
}


def dumps(value: Any, others_as_text: bool = False) -> bytes:
    """`others_as_text` suits attributes, which may be dates or shapes; a label must come back."""

    def tagged(item: Any) -> Any:
        if type(item) in _PLAIN:
            return item
        if isinstance(item, np.generic | np.ndarray):
            return tagged(item.tolist())
        if isinstance(item, list):
            return list(map(tagged, item))
        if isinstance(item, tuple):
            return {"tuple": list(map(tagged, item))}
        if isinstance(item, set):
            # In order, so that the same network gives the same file.
            return {"set": list(map(tagged, sorted(item, key=repr)))}
        if isinstance(item, Nodes):
            return {"nodes": tagged(item.labels)}
        if isinstance(item, Mapping):
            tag = "turns" if isinstance(item, FoundTurns) else "mapping"
            return {tag: [[tagged(key), tagged(entry)] for key, entry in item.items()]}
        if isinstance(item, Stop):
            return {"stop": [[f.name, tagged(getattr(item, f.name))] for f in fields(Stop)]}
        if isinstance(item, _PLAIN):
            return item
        if others_as_text:
            return str(item)
        cause = "labels and keys must be numbers, strings, or tuples of those"
        raise InputError(f"cannot save {shown(item)}: {cause}")

    return json.dumps(tagged(value), separators=(",", ":")).encode()


def loads(content: bytes) -> Any:
    """Raises ValueError, KeyError or TypeError if the content is not from `dumps`."""
    return json.loads(content, object_hook=_untagged)


def _untagged(found: dict[str, Any]) -> Any:
    [(tag, items)] = found.items()
    return _MAKERS[tag](items)
