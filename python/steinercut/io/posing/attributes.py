"""The attributes of edges, compared as users mean them: 30 is "30.0", and a list has each item."""

import ast
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ..formats.syntax import text

# The titles under which a network, or a list of its edges, has OpenStreetMap's ways or its own ids.
WAY_IDS = ("osmid", "way", "way_id", "osm_id", "osm_way_id")
EDGE_IDS = ("edge_id", "edge", "link_id", "id", "gid", "fid", "objectid")
_SAME = {"true": "yes", "false": "no"}


def word_of(value: Any) -> str:
    word = text.plain(str(value)).strip().casefold()
    if text.is_number(word) and not word.isdigit() and float(word).is_integer():
        return str(int(float(word)))
    return _SAME.get(word, word)


def words_in(value: Any) -> set[str]:
    """OpenStreetMap writes several values as "a;b"."""
    value = _unpacked(value)
    if isinstance(value, str):
        items = [value, *value.split(";")]
    else:
        items = list(value) if isinstance(value, Iterable) else [value]
    return {word_of(item) for item in items if item is not None} - {"", "nan"}


def values_in(value: Any) -> list[str]:
    """Return the texts of a value as they were written."""
    value = _unpacked(value)
    items = value if isinstance(value, list | tuple) else [value]
    texts = (str(item).strip() for item in items if item is not None)
    return [item for item in texts if item not in ("", "nan", "<NA>")]


def _unpacked(value: Any) -> Any:
    """OSMnx merges ways into lists, which GraphML holds as text."""
    if isinstance(value, str) and value.startswith("[") and value.endswith("]"):
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            return ast.literal_eval(value)
    return value
