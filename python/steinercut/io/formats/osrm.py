"""The reply of OSRM's table service, which openrouteservice's matrix follows."""

from collections.abc import Mapping
from typing import Any

from ..._errors import InputError, shown, suggestion
from ...problems.source import Stop
from ..document import Document
from ..streets.projections import DEGREES
from .syntax.limits import MOST_MATRIX_NODES

_UNITS = {"durations": "s", "distances": "m"}
_SYNONYMS = {"duration": "durations", "time": "durations"} | dict.fromkeys(
    ("distance", "length"), "distances"
)


def is_reply(data: Mapping[str, Any]) -> bool:
    return "problem" not in data and any(key in data for key in ("code", *_UNITS))


def read(reply: Document, options: dict[str, Any]) -> Document:
    """The nodes are numbered from 0, as in the request."""
    data = reply.data
    if str(data.get("code", "Ok")).lower() != "ok":
        why = f": {shown(data['message'])}" if "message" in data else ""
        raise InputError(f"OSRM answered {shown(data['code'])}{why}")
    there = [key for key in _UNITS if isinstance(data.get(key), list)]
    if not there:
        raise InputError("expected the reply of OSRM's table service, with durations or distances")
    weight = str(options.pop("weight", there[0]))
    if (key := _SYNONYMS.get(weight, weight)) not in there:
        raise InputError(f"the reply has no {shown(weight)}; {suggestion(weight, there)}")
    if len(data[key]) > MOST_MATRIX_NODES:
        raise InputError(f"the table has more than the limit of {MOST_MATRIX_NODES:,} rows")
    sources, destinations = (_waypoints(data, name) for name in ("sources", "destinations"))
    if sources and destinations and sources != destinations:
        raise InputError("the sources are not the destinations; ask OSRM for the whole table")
    document = Document({"problem": "tsp", "costs": data[key]})
    if locate := reply.locate:
        document.locate = lambda place: locate((key, *place[1:])) if place[0] == "costs" else None
    document.source.unit = _UNITS[key]
    if sources:
        document.data["coordinates"] = [[at, *place] for at, (place, _) in enumerate(sources)]
        document.source.crs = DEGREES
        document.source.stops = [Stop(at, name=name) for at, (_, name) in enumerate(sources)]
    if data.get("fallback_speed_cells"):
        document.doubts.append(
            "OSRM found no road for some pairs, and estimated them as the crow flies"
        )
    return document


def _waypoints(data: Mapping[str, Any], key: str) -> list[tuple[list[Any], str | None]]:
    """Return each one's position and the name of its street; nothing unless all have a position."""
    given = data.get(key)
    if not isinstance(given, list) or not all(
        isinstance(point, dict) and isinstance(point.get("location"), list) for point in given
    ):
        return []
    return [(point["location"], str(point.get("name") or "") or None) for point in given]
