"""JSON files, with the line of any value on demand."""

import json
import re
from typing import Any

from ...base.errors import InputError, Place, shown
from ..document import Document
from .matrix_reply import LIST_KEY
from .syntax.limits import MOST_NESTING

_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{},]|[^\s\[\]{},:"]+')


def read(text: str) -> Document:
    try:
        data = json.loads(text, object_pairs_hook=_distinct_keys)
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file is cut off" if cut_off else f"not JSON: {error.msg}"
        raise InputError(f"{cause} (column {error.colno})", line=error.lineno) from None
    except RecursionError:
        raise InputError(f"the JSON is nested more than {MOST_NESTING} deep") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has too many digits") from None
    if _is_list_of_pairs(data):
        data = {LIST_KEY: data}
    if not isinstance(data, dict):
        raise InputError("expected a JSON object", line=1)
    if _depth(data) > MOST_NESTING:
        raise InputError(f"the JSON is nested more than {MOST_NESTING} deep")
    return Document(data, locate=lambda place: _line_of(text, place))


def _is_list_of_pairs(data: Any) -> bool:
    items = data if isinstance(data, list) else ()
    return any(isinstance(item, dict) and "originIndex" in item for item in items)


def _distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the key {shown(key)} is given twice")
        data[key] = value
    return data


def _depth(data: Any) -> int:
    depth = 0
    level = [data]
    while level:
        depth += 1
        inner = (item.values() if type(item) is dict else item for item in level)
        level = [value for values in inner for value in values if type(value) in (list, dict)]
    return depth


def _line_of(text: str, place: Place) -> int | None:
    # The path so far: a position in each open list, a key in each open object, None before a key.
    path: list[str | int | None] = []
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token in "]}":
            path.pop()
        elif token == ",":
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
        elif path and path[-1] is None:
            path[-1] = json.loads(token)
        elif tuple(path) == place:
            return text.count("\n", 0, match.start()) + 1
        elif token in "[{":
            path.append(0 if token == "[" else None)
    return None
