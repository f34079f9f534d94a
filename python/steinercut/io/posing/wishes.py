"""The wishes for the stops that one option names."""

from collections.abc import Iterable
from typing import Any

from ...base.errors import InputError, shown
from ..document import Document
from ..formats.syntax.records import is_frame
from ..options import OPTIONS
from .places import Places
from .stop_table import StopTable


def wishes_of(name: str, value: Any, document: Document, places: Places) -> Any:
    is_customer = name == "required"
    single = OPTIONS[name].kind == "node"
    # A plain series is a list of labels or points; one of GeoPandas knows its coordinate system.
    if not is_frame(value) or (value.ndim == 1 and not hasattr(value, "crs")):
        return places.one(value, False) if single else places.many(value, is_customer)
    wishes = StopTable(value, document, places, {}).wishes(is_customer)
    if single and len(wishes) != 1:
        raise InputError(f"the {name} is one stop, not {len(wishes)}")
    return wishes[0] if single else wishes


def groups_of(value: Any, document: Document, places: Places) -> list[Any]:
    groups = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    for group in groups:
        if isinstance(group, str) or not (isinstance(group, Iterable) or hasattr(group, "geoms")):
            raise InputError(
                f"required_any is a list of lists of stops, and {shown(group)} is none"
            )
    return [wishes_of("required", group, document, places) for group in groups]
