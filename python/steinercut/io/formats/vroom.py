"""VROOM's requests. A field that we cannot honour is refused by name."""

from collections.abc import Callable, Mapping
from typing import Any

from ...base.errors import InputError, Place, shown
from ...problems.source import Request, Stop
from ..document import Document
from ..streets.projections import DEGREES

_PLACE = ("id", "description", "location", "location_index")
_STEP = (*_PLACE, "service", "time_windows")
_KEYS = {
    "request": ("jobs", "shipments", "vehicles", "matrices", "matrix", "options"),
    "job": (*_STEP, "delivery", "amount", "pickup", "skills", "priority"),
    "shipment": ("pickup", "delivery", "amount", "skills", "priority"),
    "step": _STEP,
    "vehicle": (
        *("id", "description", "profile", "type", "start", "start_index", "end", "end_index"),
        *("capacity", "skills", "time_window", "breaks", "costs", "max_travel_time"),
    ),
    "break": ("id", "description", "time_windows", "service"),
    "costs": ("fixed",),
    "matrices": ("durations", "distances", "costs"),
}
# At these values, the fields that we lack change nothing.
_DEFAULTS = {"setup": 0, "speed_factor": 1, "per_hour": 3600, "per_km": 0, "per_task_hour": 0}

# Makes a node of an index and a position, either of which may be None, or both for a free start.
Locate = Callable[[Any, Any, Place], Any]


def is_request(data: Mapping[str, Any]) -> bool:
    return "problem" not in data and "vehicles" in data and ("jobs" in data or "shipments" in data)


class Translation:
    """The keys of a fleet, and what the reply needs to know of the request."""

    def __init__(self, request: Mapping[str, Any], locate: Locate) -> None:
        self._locate = locate
        self.request = Request()
        self.keys: dict[str, Any] = {
            "jobs": [],
            "pairs": [],
            "vehicles": [],
            "serve_what_fits": True,
        }
        # Where each job stands in the request.
        self.places: list[Place] = []
        _checked(request, "request", ())
        for place, job in _listed(request, "jobs", ()):
            _checked(job, "job", place)
            loads = {
                "delivery": job.get("delivery", job.get("amount")),
                "pickup": job.get("pickup"),
            }
            self._add_job("job", job, place, loads | _wishes(job))
        for place, shipment in _listed(request, "shipments", ()):
            self._add_shipment(_checked(shipment, "shipment", place), place)
        for place, vehicle in _listed(request, "vehicles", ()):
            self._add_vehicle(_checked(vehicle, "vehicle", place), place)
        profiles = {str(vehicle.get("profile", "car")) for vehicle in request["vehicles"]}
        if len(profiles) > 1:
            raise InputError(
                "we cannot honour a different 'profile' for each vehicle", ("vehicles",)
            )
        self.profile = min(profiles, default="car")

    def _add_job(
        self, kind: str, step: Mapping[str, Any], place: Place, more: dict[str, Any]
    ) -> None:
        if step.get("location_index") is None and step.get("location") is None:
            raise InputError(f"a {kind} needs a 'location' or a 'location_index'", place)
        job = {
            "node": self._locate(step.get("location_index"), step.get("location"), place),
            "service": step.get("service"),
            "windows": step.get("time_windows"),
            "name": step.get("description") or None,
        }
        self.keys["jobs"].append(job | more)
        self.places.append(place)
        self.request.jobs.append({"type": kind} | _echo(step, _PLACE, place))

    def _add_shipment(self, shipment: Mapping[str, Any], place: Place) -> None:
        first = len(self.places)
        wishes = _wishes(shipment)
        for kind in ("pickup", "delivery"):
            step = _checked(shipment.get(kind), "step", (*place, kind))
            self._add_job(kind, step, (*place, kind), wishes)
        self.keys["pairs"].append([first, first + 1, shipment.get("amount", [])])

    def _add_vehicle(self, vehicle: Mapping[str, Any], place: Place) -> None:
        start, end = ((vehicle.get(f"{key}_index"), vehicle.get(key)) for key in ("start", "end"))
        if start == end == (None, None):
            raise InputError("a vehicle needs a start or an end", place)
        costs = _checked(vehicle.get("costs", {}), "costs", (*place, "costs"))
        breaks = [
            (at, _checked(rest, "break", at)) for at, rest in _listed(vehicle, "breaks", place)
        ]
        self.keys["vehicles"].append(
            {
                "start": self._locate(*start, place),
                "end": None if end == (None, None) else self._locate(*end, place),
                "capacity": vehicle.get("capacity"),
                "shift": vehicle.get("time_window"),
                "max_cost": vehicle.get("max_travel_time"),
                "fee": costs.get("fixed"),
                "breaks": [_break(rest, at) for at, rest in breaks],
                "skills": vehicle.get("skills"),
                "name": vehicle.get("description") or str(vehicle.get("id")),
            }
        )
        keys = ("id", "description", "start", "start_index", "end", "end_index")
        rests = [_echo(rest, ("id", "description"), at) for at, rest in breaks]
        self.request.vehicles.append(_echo(vehicle, keys, place) | {"breaks": rests})


def on_matrices(given: Document) -> Document:
    """The nodes are the matrices' rows. One more stands for a start that is anywhere."""
    request = given.data
    if not (request.get("matrices") or request.get("matrix")):
        cause = "this request of VROOM's has no matrices, so it needs a map"
        raise InputError(f"{cause}: give the map as the instance, and this file as --request")
    positions: dict[Any, Any] = {}

    def locate(index: Any, position: Any, place: Place) -> Any:
        if position is not None and type(index) is not int:
            raise InputError("with matrices, each place needs its index", place)
        positions.update({index: position} if isinstance(position, list) else {})
        return "anywhere" if index is None else index

    document = Document({"problem": "fleet"}, locate=given.locate)
    try:
        translation = Translation(request, locate)
        _add_matrices(document, request, translation)
    except InputError as error:
        error.line = given.line_of(error._place)
        raise
    if find := given.locate:
        document.locate = lambda place: find(place_in_request(place, translation))
    data = document.data
    if len(positions) == len(data["costs"]):
        data["coordinates"] = [[node, *position] for node, position in positions.items()]
        document.source.crs = DEGREES
    document.source.request = translation.request
    document.source.job_stops = [[Stop(job["node"], name=job["name"])] for job in data["jobs"]]
    return document


def place_in_request(place: Place, translation: Translation) -> Place:
    """Return where a part of the fleet was given."""
    if len(place) > 1 and place[0] == "jobs":
        return translation.places[int(place[1])]
    if place[:1] == ("vehicles",):
        return place[:2]
    return ("shipments",) if place[:1] == ("pairs",) else ("matrices",)


def _add_matrices(document: Document, request: Mapping[str, Any], translation: Translation) -> None:
    profile = translation.profile
    given = request.get("matrices") or {profile: {"durations": request["matrix"]}}
    if not isinstance(given, Mapping) or profile not in given:
        raise InputError(f"there are no matrices for the profile {shown(profile)}", ("matrices",))
    tables = _checked(given[profile], "matrices", ("matrices", profile))
    if not all(
        isinstance(t, list) and all(isinstance(r, list) for r in t)
        for t in [tables.get("durations"), *tables.values()]
    ):
        raise InputError(
            "expected 'durations', and each matrix as a list of rows", ("matrices", profile)
        )
    data = document.data
    data |= translation.keys | {"costs": tables.get("costs", tables["durations"])}
    source = document.source
    source.unit_seconds = 1
    source.matrices = {"seconds": tables["durations"]}
    source.matrices |= {"metres": tables["distances"]} if "distances" in tables else {}
    if "costs" not in tables:
        source.unit = "s"
    elif any(vehicle["max_cost"] is not None for vehicle in data["vehicles"]):
        raise InputError(
            "we cannot honour 'max_travel_time' beside a matrix of costs", ("vehicles",)
        )
    else:
        data["times"] = tables["durations"]
    if any(vehicle["start"] == "anywhere" for vehicle in data["vehicles"]):
        size = len(data["costs"])
        data["nodes"] = [*range(size), "anywhere"]
        for key in {"costs", "times"} & set(data):
            data[key] = [*([*row, None] for row in data[key]), [0] * (size + 1)]


def _checked(given: Any, kind: str, place: Place) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise InputError(f"expected an object for the {kind}, not {shown(given)}", place)
    for key, value in given.items():
        if key not in _KEYS[kind] and value not in (_DEFAULTS.get(key), None, [], {}):
            raise InputError(f"we cannot honour the field {shown(key)} of a {kind}", (*place, key))
    return given


def _listed(given: Mapping[str, Any], key: str, place: Place) -> list[tuple[Place, Any]]:
    items = given.get(key) or []
    if not isinstance(items, list):
        raise InputError(f"the {key} must be a list, not {shown(items)}", (*place, key))
    return [((*place, key, at), item) for at, item in enumerate(items)]


def _wishes(given: Mapping[str, Any]) -> dict[str, Any]:
    return {"skills": given.get("skills"), "priority": given.get("priority")}


def _echo(given: Mapping[str, Any], keys: tuple[str, ...], place: Place) -> dict[str, Any]:
    if type(given.get("id")) is not int:
        raise InputError("the 'id' is missing, or is no whole number", place)
    return {key: given[key] for key in keys if given.get(key) is not None}


def _break(rest: Mapping[str, Any], place: Place) -> list[Any]:
    windows = rest.get("time_windows") or [[0, None]]
    if not (isinstance(windows, list) and len(windows) == 1 and isinstance(windows[0], list)):
        raise InputError("we cannot honour several 'time_windows' for one break", place)
    return [*windows[0], rest.get("service", 0)]
