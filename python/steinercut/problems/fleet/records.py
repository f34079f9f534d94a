"""The jobs, pairs and kinds of vehicle of a fleet, with their numbers as given."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from ...base.errors import InputError, Place, shown, suggestion
from ..fields import Fields, is_closed, labels, number
from ..network import LabelledNetwork
from ..nodes import Nodes

JOB_KEYS = (
    *("node", "nodes", "edges", "delivery", "pickup", "service", "windows"),
    *("prize", "priority", "skills", "name"),
)
VEHICLE_KEYS = (
    *("start", "end", "count", "capacity", "shift", "max_cost", "fee", "breaks", "skills", "name"),
)
_MOST_PRIORITY = 100

Load = list[float]
# The earliest time, and the latest if there is one.
Window = tuple[float, float | None]
Value = TypeVar("Value")


@dataclass(frozen=True)
class Job:
    nodes: list[int]
    edges: list[int]
    delivery: Load
    pickup: Load
    service: float
    windows: list[Window]
    prize: float | None
    priority: int
    skills: list[Hashable]
    name: str | None


@dataclass(frozen=True)
class Pair:
    first: int
    second: int
    load: Load


@dataclass(frozen=True)
class Kind:
    start: int
    end: int | None
    count: int | None
    capacity: Load | None
    shift: Window
    max_cost: float | None
    fee: float
    breaks: list[tuple[float, float | None, float]]
    skills: list[Hashable]
    name: str | None


class _Record:
    """One object of a list. Its errors name its position there."""

    def __init__(self, given: Any, place: Place, keys: tuple[str, ...], nodes: Nodes) -> None:
        if not isinstance(given, Mapping):
            raise InputError(f"expected an object with keys, not {shown(given)}", place)
        for key in given:
            if key not in keys:
                raise InputError(
                    f"unknown key {shown(key)}; {suggestion(key, keys)}", (*place, key)
                )
        self.given = given
        self.place = place
        self._nodes = nodes

    def get(self, key: str, read: Callable[[Any, str, Place], Value]) -> Value | None:
        value = self.given.get(key)
        return None if value is None else read(value, key, (*self.place, key))

    def each(self, key: str, read: Callable[[Any, str, Place], Value]) -> list[Value]:
        place = (*self.place, key)
        return [read(item, key, place) for item in self.get(key, _items) or ()]

    def node(self, value: Any, key: str, place: Place) -> int:
        return self._nodes.all_known([value], place)[0]

    def skills(self) -> list[Hashable]:
        return labels(self.get("skills", _items) or (), (*self.place, "skills"))


def jobs_in(fields: Fields, nodes: Nodes, network: LabelledNetwork | None) -> list[Job]:
    records = (
        _Record(job, ("jobs", at), JOB_KEYS, nodes) for at, job in enumerate(fields.items("jobs"))
    )
    return [_job(record, network) for record in records]


def _job(record: _Record, network: LabelledNetwork | None) -> Job:
    def edge(value: Any, key: str, place: Place) -> int:
        if network is None:
            raise InputError("a job on edges needs a network, and this is a matrix", place)
        return network.edge(value, place)

    node = record.get("node", record.node)
    places = [
        [] if node is None else [node],
        record.each("nodes", record.node),
        record.each("edges", edge),
    ]
    if sum(map(bool, places)) != 1:
        raise InputError("a job needs one of 'node', 'nodes' and 'edges'", record.place)
    windows = record.each("windows", _window)
    if record.given.get("windows") is not None and not windows:
        raise InputError("the list of windows is empty; leave it out for any time", record.place)
    return Job(
        places[0] + places[1],
        places[2],
        record.get("delivery", _load) or [],
        record.get("pickup", _load) or [],
        record.get("service", number) or 0,
        windows,
        record.get("prize", number),
        record.get("priority", _priority) or 0,
        record.skills(),
        record.get("name", _text),
    )


def pairs_in(fields: Fields, job_count: int) -> list[Pair]:
    pairs = []
    for at, given in enumerate(fields.items("pairs") if "pairs" in fields else ()):
        place = ("pairs", at)
        if len(items := _items(given, "pair", place)) not in (2, 3):
            cause = f"expected [first, second] or [first, second, load], not {shown(given)}"
            raise InputError(cause, place)
        first, second = (_whole(job, "job", place) for job in items[:2])
        if max(first, second) >= job_count:
            cause = (
                f"{max(first, second)} is no position in jobs, which run from 0 to {job_count - 1}"
            )
            raise InputError(cause, place)
        if first == second:
            raise InputError(f"job {first} is paired with itself", place)
        pairs.append(Pair(first, second, _load(items[2], "load", place) if items[2:] else []))
    return pairs


def kinds_in(fields: Fields, nodes: Nodes) -> list[Kind]:
    given = enumerate(fields.items("vehicles"))
    return [_kind(_Record(kind, ("vehicles", at), VEHICLE_KEYS, nodes)) for at, kind in given]


def _kind(record: _Record) -> Kind:
    if (start := record.get("start", record.node)) is None:
        raise InputError("a vehicle needs its 'start'", record.place)
    return Kind(
        start,
        record.get("end", record.node) if "end" in record.given else start,
        record.get("count", _whole) if "count" in record.given else 1,
        record.get("capacity", _load),
        record.get("shift", _window) or (0, None),
        record.get("max_cost", number),
        record.get("fee", number) or 0,
        record.each("breaks", _break),
        record.skills(),
        record.get("name", _text),
    )


def written_job(job: Job, nodes: Nodes) -> dict[str, Any]:
    places = nodes.written(job.nodes)
    given = {
        "nodes": places[1:] and places,
        "edges": list(job.edges),
        "delivery": _written_load(job.delivery),
        "pickup": _written_load(job.pickup),
        "service": job.service,
        "windows": list(map(list, job.windows)),
        "priority": job.priority,
        "skills": list(job.skills),
        "name": job.name,
    }
    place = {"node": places[0]} if len(places) == 1 else {}
    prize = {} if job.prize is None else {"prize": job.prize}
    return place | {key: value for key, value in given.items() if value} | prize


def written_pair(pair: Pair) -> list[Any]:
    return [pair.first, pair.second, *([_written_load(pair.load)] if pair.load else [])]


def written_kind(kind: Kind, nodes: Nodes) -> dict[str, Any]:
    start, end = (None if v is None else nodes.written([v])[0] for v in (kind.start, kind.end))
    # Each key has its value, and the one at which it is left out.
    given: dict[str, tuple[Any, Any]] = {
        "start": (start, None),
        "end": (end, start),
        "count": (kind.count, 1),
        "capacity": (None if kind.capacity is None else _written_load(kind.capacity), None),
        "shift": (list(kind.shift), [0, None]),
        "max_cost": (kind.max_cost, None),
        "fee": (kind.fee, 0),
        "breaks": (list(map(list, kind.breaks)), []),
        "skills": (list(kind.skills), []),
        "name": (kind.name, None),
    }
    return {key: value for key, (value, usual) in given.items() if value != usual}


def _written_load(load: Load) -> float | Load:
    return load[0] if len(load) == 1 else list(load)


def _items(value: Any, key: str, place: Place) -> list[Any]:
    if not isinstance(value, list | tuple | np.ndarray):
        raise InputError(f"the {key} must be a list, not {shown(value)}", place)
    return list(value)


def _load(value: Any, key: str, place: Place) -> Load:
    amounts = value if isinstance(value, list | tuple | np.ndarray) else [value]
    return [number(amount, key, place) for amount in amounts]


def _window(value: Any, key: str, place: Place) -> Window:
    if not isinstance(value, list | tuple | np.ndarray) or len(value) != 2:
        raise InputError(f"expected [earliest, latest] in {key}, not {shown(value)}", place)
    earliest = number(value[0], "time", place)
    latest = None if value[1] is None or is_closed(value[1]) else number(value[1], "time", place)
    if latest is not None and earliest > latest:
        raise InputError(f"this opens at {earliest}, after it closes at {latest}", place)
    return earliest, latest


def _break(value: Any, key: str, place: Place) -> tuple[float, float | None, float]:
    if not isinstance(value, list | tuple | np.ndarray) or len(value) != 3:
        raise InputError(f"a break is [earliest, latest, duration], not {shown(value)}", place)
    return *_window(value[:2], key, place), number(value[2], "duration", place)


def _whole(value: Any, key: str, place: Place) -> int:
    value = value.item() if isinstance(value, np.generic) else value
    if type(value) is not int or value < 0:
        raise InputError(f"the {key} must be a whole number, not {shown(value)}", place)
    return value


def _priority(value: Any, key: str, place: Place) -> int:
    if (priority := _whole(value, key, place)) > _MOST_PRIORITY:
        raise InputError(f"a priority is at most {_MOST_PRIORITY}, not {priority}", place)
    return priority


def _text(value: Any, key: str, place: Place) -> str:
    if not isinstance(value, str):
        raise InputError(f"the {key} must be a string, not {shown(value)}", place)
    return value
