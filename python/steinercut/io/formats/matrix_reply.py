"""The matrices that routing services send: OSRM and its likes, GraphHopper, Valhalla and Google."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...base.errors import InputError, shown, suggestion
from ...problems.source import Stop
from ..document import Document
from ..streets.projections import DEGREES
from .syntax import text
from .syntax.limits import MOST_MATRIX_NODES

# Google's Routes service sends a bare list, which the reader of JSON puts under this key.
LIST_KEY = "elements"
_MARKS = ("code", "durations", "distances", "times", "sources_to_targets", "origin_addresses")
_SYNONYMS = {
    **dict.fromkeys(("duration", "time", "times"), "durations"),
    **dict.fromkeys(("distance", "length"), "distances"),
}
_LENGTH_UNITS = {"kilometers": "km", "km": "km", "miles": "mi", "mi": "mi"}


@dataclass
class _Reply:
    service: str
    # The tables "durations" and "distances", the default first.
    tables: dict[str, Any]
    length_unit: str = "m"
    # Each place's longitude and latitude, and its name, if the reply has them.
    positions: list[Any] = field(default_factory=list)
    names: list[str | None] = field(default_factory=list)


def is_reply(data: Mapping[str, Any]) -> bool:
    return "problem" not in data and any(key in data for key in (*_MARKS, LIST_KEY))


def read(given: Document, options: dict[str, Any]) -> Document:
    """The nodes are numbered from 0, as in the request."""
    try:
        reply = _parsed(given.data)
    except (AttributeError, KeyError, TypeError, IndexError):
        raise InputError("this is not the whole reply of a matrix service") from None
    there = [key for key, table in reply.tables.items() if isinstance(table, list)]
    if not there:
        raise InputError("expected the reply of OSRM's table service, with durations or distances")
    weight = str(options.pop("weight", there[0]))
    if (key := _SYNONYMS.get(weight, weight)) not in there:
        raise InputError(f"the reply has no {shown(weight)}; {suggestion(weight, there)}")
    _check_size(len(reply.tables[key]))
    document = Document({"problem": "tsp", "costs": reply.tables[key]})
    if (locate := given.locate) and key in given.data:
        document.locate = lambda place: locate((key, *place[1:])) if place[0] == "costs" else None
    _refuse_negative(document, reply.service, key.removesuffix("s"))
    document.source.unit = "s" if key == "durations" else reply.length_unit
    if len(there) > 1 and reply.length_unit == "m":
        tables = reply.tables
        document.source.matrices = {"metres": tables["distances"], "seconds": tables["durations"]}
    document.source.stops = [Stop(at, name=name) for at, name in enumerate(reply.names)]
    if reply.positions:
        document.data["coordinates"] = [[at, *place] for at, place in enumerate(reply.positions)]
        document.source.crs = DEGREES
    if given.data.get("fallback_speed_cells"):
        document.doubts.append(
            "OSRM found no road for some pairs, and estimated them as the crow flies"
        )
    return document


def _parsed(data: Mapping[str, Any]) -> _Reply:
    if "sources_to_targets" in data:
        return _of_valhalla(data)
    if "origin_addresses" in data:
        return _of_google_matrix(data)
    if LIST_KEY in data:
        return _of_google_routes(data[LIST_KEY])
    if "times" in data:
        return _Reply(
            "GraphHopper", {"distances": data.get("distances"), "durations": data["times"]}
        )
    return _of_osrm(data)


def _of_osrm(data: Mapping[str, Any]) -> _Reply:
    """openrouteservice and Mapbox answer in the same form."""
    if str(data.get("code", "Ok")).lower() != "ok":
        why = f": {shown(data['message'])}" if "message" in data else ""
        raise InputError(f"OSRM answered {shown(data['code'])}{why}")
    sources, destinations = (_waypoints(data.get(name)) for name in ("sources", "destinations"))
    _check_same(sources, destinations, "OSRM")
    unit = data.get("metadata", {}).get("query", {}).get("units")
    return _Reply(
        "OSRM",
        {key: data.get(key) for key in ("durations", "distances")},
        _LENGTH_UNITS.get(unit, "m"),
        [position for position, _ in sources],
        [name for _, name in sources],
    )


def _waypoints(given: Any) -> list[tuple[list[Any], str | None]]:
    """Return each one's position and the name of its street; nothing unless all have a position."""
    if not isinstance(given, list) or not all(
        isinstance(point, dict) and isinstance(point.get("location"), list) for point in given
    ):
        return []
    return [(point["location"], str(point.get("name") or "") or None) for point in given]


def _of_valhalla(data: Mapping[str, Any]) -> _Reply:
    """It sends two tables, or an object for each pair."""
    given = data["sources_to_targets"]
    if isinstance(given, dict):
        tables = {key: given.get(key) for key in ("durations", "distances")}
    else:
        cells = {(cell["from_index"], cell["to_index"]): cell for cell in _flat(given)}
        tables = {
            "durations": _table(cells, lambda cell: cell["time"]),
            "distances": _table(cells, lambda cell: cell["distance"]),
        }
    sources, targets = (
        [[place["lon"], place["lat"]] for place in _flat(data.get(key, []))]
        for key in ("sources", "targets")
    )
    _check_same(sources, targets, "Valhalla")
    return _Reply("Valhalla", tables, _LENGTH_UNITS.get(data.get("units", "km"), "km"), sources)


def _of_google_matrix(data: Mapping[str, Any]) -> _Reply:
    if data.get("status", "OK") != "OK":
        why = f": {shown(data['error_message'])}" if "error_message" in data else ""
        raise InputError(f"Google answered {shown(data['status'])}{why}")
    names = data["origin_addresses"]
    _check_same(names, data.get("destination_addresses"), "Google")
    rows = [row["elements"] for row in data["rows"]]

    def table(*keys: str) -> list[list[Any]]:
        def value(cell: Mapping[str, Any]) -> Any:
            return next(cell[key]["value"] for key in keys if key in cell or key == keys[-1])

        return [[value(cell) if cell["status"] == "OK" else None for cell in row] for row in rows]

    tables = {"durations": table("duration_in_traffic", "duration"), "distances": table("distance")}
    return _Reply("Google", tables, names=[str(name) or None for name in names])


def _of_google_routes(elements: list[Any]) -> _Reply:
    """It leaves out each number that is zero, and writes a duration as "160s"."""
    cells = {
        (cell.get("originIndex", 0), cell.get("destinationIndex", 0)): cell for cell in elements
    }

    def if_found(cell: Mapping[str, Any], value: Any) -> Any:
        has_failed = cell.get("condition") == "ROUTE_NOT_FOUND" or cell.get("status", {}).get(
            "code"
        )
        return None if has_failed else value

    def seconds(cell: Mapping[str, Any]) -> Any:
        word = cell.get("duration", "0s").removesuffix("s")
        return if_found(cell, text.number(word, "duration", None))

    tables = {}
    if any("duration" in cell for cell in elements):
        tables["durations"] = _table(cells, seconds)
    if any("distanceMeters" in cell for cell in elements):
        tables["distances"] = _table(cells, lambda c: if_found(c, c.get("distanceMeters", 0)))
    return _Reply("Google", tables)


def _flat(items: list[Any]) -> list[Any]:
    return [each for item in items for each in (item if isinstance(item, list) else [item])]


def _table(cells: Mapping[tuple[int, int], Any], value: Callable[[Any], Any]) -> list[list[Any]]:
    size = 1 + max((place for pair in cells for place in pair), default=-1)
    _check_size(size)
    if len(cells) < size * size:
        raise InputError(f"the reply has {len(cells)} of the {size * size} pairs of its places")
    return [[value(cells[row, column]) for column in range(size)] for row in range(size)]


def _check_size(rows: int) -> None:
    if rows > MOST_MATRIX_NODES:
        raise InputError(f"the table has more than the limit of {MOST_MATRIX_NODES:,} rows")


def _check_same(sources: Any, destinations: Any, service: str) -> None:
    if sources and destinations and sources != destinations:
        raise InputError(f"the sources are not the destinations; ask {service} for the whole table")


def _refuse_negative(document: Document, service: str, noun: str) -> None:
    for source, row in enumerate(document.data["costs"]):
        for target, cell in enumerate(row if isinstance(row, list) else ()):
            if isinstance(cell, int | float) and cell < 0:
                raise InputError(
                    f"{service} gives the {noun} {cell} from place {source} to place {target}, "
                    "which no route has; write 0 there if the two lie together, or null if there "
                    "is no road",
                    line=document.line_of(("costs", source, target)),
                )
