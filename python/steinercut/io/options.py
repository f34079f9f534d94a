"""The options that pose a problem on a file or graph, shared by `read` and the command line."""

import datetime
import os
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, TypedDict

from ..base.errors import InputError, shown, suggestion

File: TypeAlias = str | os.PathLike[str]
# A node's label, a longitude and latitude, or a Shapely point.
Stop: TypeAlias = Hashable | Iterable[float]
Stops: TypeAlias = Iterable[Stop] | Stop
# Records that each start with a node, or a mapping from each node to the rest of its record.
ByNode: TypeAlias = Iterable[Sequence[Any]] | Mapping[Any, float | Sequence[float | str]]
# A column or attribute, or a function of an edge's two nodes and its attributes.
Weight: TypeAlias = str | Callable[[Any, Any, Any], float | None]
# Conditions such as "highway=residential", values by attribute, or a function like a weight.
EdgeFilter: TypeAlias = str | Sequence[str] | Mapping[str, Any] | Callable[[Any, Any, Any], bool]
# Titles of columns: a list, or one text with commas.
Titles: TypeAlias = str | Sequence[str]
# What a column's values mean: a mapping, or text such as "1=along,0=both".
Meanings: TypeAlias = str | Sequence[str] | Mapping[Any, str]
ClockTime: TypeAlias = str | datetime.time

PROFILES = ("drive", "truck", "bike", "walk", "all")
AVOIDABLE = ("tolls", "ferries", "motorways")
U_TURNS = ("junctions", "anywhere")
SIDES = ("right", "left")
SNAPS = ("node", "street")
UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600}


class Frame(Protocol):
    """A frame of pandas or GeoPandas."""

    def to_csv(self) -> Any: ...


class Polygon(Protocol):
    """A polygon of Shapely."""

    @property
    def geom_type(self) -> str: ...


# Streets in a file or frame, within a polygon, or by their ends or ids.
Edges: TypeAlias = File | Frame | Polygon | Iterable[Hashable | Sequence[Hashable]]


class _SharedOptions(TypedDict, total=False):
    """What may be given with the network, or with each problem on it."""

    ignore_columns: Titles | None
    turns: File | Frame | Iterable[Sequence[Any]] | None
    u_turns: str | None
    u_turn_cost: float | None
    drive_on: str | None
    ignore_turns: bool | None
    time_unit: str | None


class NetworkOptions(_SharedOptions, total=False):
    """The keywords of `read_network`."""

    weight: Weight | None
    time: Weight | None
    profile: str | None
    vehicle_height: float | None
    vehicle_width: float | None
    vehicle_length: float | None
    vehicle_weight: float | None
    avoid: str | Sequence[str] | None
    crs: str | int | None
    layer: str | None
    direction_column: str | None
    direction_values: Meanings | None
    class_column: str | None
    class_values: Meanings | None
    level_columns: Titles | None
    join_within: float | None
    directed: bool | None
    ignore_direction: bool | None
    tour_count: int | None
    tour_seed: int | None
    complete: bool | None


class PoseOptions(_SharedOptions, total=False):
    """The keywords of `Network.pose`."""

    problem: str | None
    vehicles: int | File | Frame | None
    request: File | Mapping[str, Any] | None
    serve_what_fits: bool | None
    street_load: str | None
    required: Stops | None
    required_any: Iterable[Stops] | None
    stops: File | Frame | None
    stops_crs: str | int | None
    stops_layer: str | None
    stops_group: str | None
    snap: str | None
    kerb_side: bool | None
    skip_unreachable: bool | None
    depot: Stop | None
    end: Stop | None
    free_end: bool | None
    cover: Edges | None
    cover_where: EdgeFilter | None
    cover_layer: str | None
    both_ways: bool | None
    both_kerbs: bool | None
    closed: Edges | None
    closed_where: EdgeFilter | None
    alpha: float | None
    assignment_costs: File | Iterable[Iterable[float]] | None
    variant: str | None
    depots: Stops | None
    sites: Stops | None
    max_open: int | None
    budget: float | None
    capacity: float | None
    horizon: float | ClockTime | None
    start: ClockTime | None
    window_columns: Titles | None
    service_column: str | None
    tours: File | Iterable[Sequence[Hashable]] | None
    prizes: ByNode | None
    demands: ByNode | None
    windows: ByNode | None
    opening_costs: ByNode | None


class ReadOptions(NetworkOptions, PoseOptions, total=False):
    """The keywords of `read`, which describes them, and of `from_graph`."""


@dataclass(frozen=True)
class Option:
    """An option of the command. `kind` is what it takes, as in `cli/shared.py`."""

    kind: str
    help: str
    # The problem that it asks for, if none is named.
    implies: str | None = None
    choices: tuple[str, ...] = ()
    # Whether the command takes it several times, and makes a list of the values.
    repeats: bool = False
    # What the command's help calls its value, if not what the kind does.
    placeholder: str | None = None
    # It applies to the problems that have one of these keys; by default, the key of its own name.
    keys: tuple[str, ...] = ()
    # Another option without which it means nothing.
    needs: str | None = None


# A key that every problem has.
_ANY = ("nodes",)
_COVERING = ("required_edges",)
_EDGES = ("edges",)
_FLEET = ("jobs",)
_TURNING = ("turns",)
_TIMED = ("windows",)


OPTIONS = {
    "problem": Option("text", "the problem to solve on this file"),
    "vehicles": Option(
        "file", "how many vehicles, or a table of them", "fleet", placeholder="N|FILE"
    ),
    "request": Option(
        "file",
        "a request of VROOM's to plan on this map; - is standard input",
        "fleet",
        keys=_FLEET,
    ),
    "serve_what_fits": Option("flag", "leave out as few jobs as must be, and say why", "fleet"),
    "street_load": Option(
        "text", "the attribute that is the load of each street to cover, or 'cost'", keys=_FLEET
    ),
    "weight": Option("text", "the column or attribute that holds the costs"),
    "time": Option("text", "the column or attribute that holds the travel times"),
    "profile": Option("text", "OpenStreetMap: whose rules apply (drive)", choices=PROFILES),
    "vehicle_height": Option("number", "in metres (truck: 4)", placeholder="METRES"),
    "vehicle_width": Option("number", "in metres (truck: 2.55)", placeholder="METRES"),
    "vehicle_length": Option("number", "in metres (truck: 12)", placeholder="METRES"),
    "vehicle_weight": Option("number", "in tonnes (truck: 18)", placeholder="TONNES"),
    "avoid": Option(
        "text", "never use tolls, ferries or motorways", repeats=True, placeholder="KIND,..."
    ),
    "closed": Option(
        "file", "streets that are closed: a table of edges, or a polygon", keys=_EDGES
    ),
    "closed_where": Option(
        "text",
        "close such streets, as surface=gravel; may be repeated",
        repeats=True,
        placeholder="CONDITION",
        keys=_EDGES,
    ),
    "crs": Option("text", "the network's coordinate system, such as EPSG:4326, or 'plane'"),
    "layer": Option("text", "the layer or sheet that holds the network, if several could"),
    "direction_column": Option("text", "the column that says which streets are one-way"),
    "direction_values": Option(
        "text",
        "what its values mean, as 1=along,2=against,0=both,9=closed",
        repeats=True,
        placeholder="MEANINGS",
    ),
    "class_column": Option("text", "the column of road classes"),
    "class_values": Option(
        "text",
        "what its values mean, as A=motorway,B=open,P=footway,X=closed",
        repeats=True,
        placeholder="MEANINGS",
    ),
    "level_columns": Option(
        "text", "the levels of a line's two ends, or of the whole line", placeholder="NAME[,NAME]"
    ),
    "join_within": Option("number", "join a line to another that its end misses by so many metres"),
    "ignore_columns": Option(
        "text",
        "columns to leave aside without a warning",
        repeats=True,
        placeholder="NAME,...",
        keys=_ANY,
    ),
    "required": Option("nodes", "the nodes to visit, or 'all'"),
    "required_any": Option("nodes", "visit one of these; may be repeated", repeats=True),
    "stops": Option(
        "file", "a table of customers, by node or by longitude and latitude", keys=_ANY
    ),
    "stops_crs": Option("text", "the coordinate system of the customers' positions", keys=_ANY),
    "stops_layer": Option(
        "text",
        "the layer or sheet that holds the customers, if several could",
        keys=_ANY,
        needs="stops",
    ),
    "stops_group": Option(
        "text",
        "a column; of the customers that share a value, visit one",
        keys=("required_any",),
        needs="stops",
    ),
    "snap": Option(
        "text", "move a position to the nearest node (node) or street", choices=SNAPS, keys=_ANY
    ),
    "kerb_side": Option("flag", "reach each customer on its own side of the street", keys=_TURNING),
    "drive_on": Option("text", "the side that traffic keeps to (right)", choices=SIDES, keys=_ANY),
    "skip_unreachable": Option(
        "flag",
        "leave out and list the stops and streets that are cut off",
        keys=("required", "depot"),
    ),
    "depot": Option("node", "where the route starts"),
    "end": Option("node", "where an open route ends"),
    "free_end": Option("flag", "the route ends wherever is cheapest", keys=("closed",)),
    "cover": Option(
        "file",
        "the streets to cover: 'all', a table of edges, or a polygon",
        placeholder="all|FILE",
        keys=_COVERING,
    ),
    "cover_where": Option(
        "text",
        "cover only such streets, as highway=residential,service or lanes>1; may be repeated",
        repeats=True,
        placeholder="CONDITION",
        keys=_COVERING,
    ),
    "cover_layer": Option(
        "text", "the layer that holds the polygon, if several could", keys=_COVERING, needs="cover"
    ),
    "both_ways": Option("flag", "cover a two-way street in each direction", keys=_COVERING),
    "both_kerbs": Option(
        "flag", "like --both-ways, and cover a one-way street twice", keys=_COVERING
    ),
    "turns": Option("file", "a table of turns: from, via, to, and a cost unless it is forbidden"),
    "u_turns": Option(
        "text",
        "where to turn round besides at stops and dead ends (junctions for drive and truck)",
        choices=U_TURNS,
        keys=_TURNING,
    ),
    "u_turn_cost": Option("cost", "the cost of turning round; inf forbids it where it can"),
    "ignore_turns": Option("flag", "leave aside the file's turn restrictions and turn costs"),
    "directed": Option("flag", "each edge runs from its first node to its second only"),
    "ignore_direction": Option("flag", "use every edge of a directed network both ways"),
    "alpha": Option("number", "ring cost alpha d, assignment cost (10 - alpha) d", "ring-star"),
    "assignment_costs": Option("file", "a matrix of assignment costs", "ring-star"),
    "variant": Option("text", "CA, CO or NO", "multi-depot"),
    "depots": Option("nodes", "the depots", "multi-depot"),
    "sites": Option("nodes", "the nodes where a depot may open", "location"),
    "max_open": Option("count", "how many sites may open (all)", "location"),
    "budget": Option("number", "the most that the route may cost", "orienteering"),
    "capacity": Option("number", "the most demand that a vehicle may serve", "profitable-tour"),
    "horizon": Option("time", "the time by which to be back, as 480 or 18:00", "time-windows"),
    "start": Option(
        "time", "the clock time at which the route leaves", "time-windows", keys=_TIMED
    ),
    "time_unit": Option(
        "text", "the unit of travel and service times", choices=(*UNIT_SECONDS,), keys=_TIMED
    ),
    "window_columns": Option(
        "text",
        "the customers' earliest and latest times, or one column such as 08:00-12:00",
        "time-windows",
        placeholder="NAME[,NAME]",
        keys=_TIMED,
        needs="stops",
    ),
    "service_column": Option(
        "text", "the time that each customer takes", "time-windows", keys=_TIMED, needs="stops"
    ),
    "tours": Option("file", "a file with one tour's terminals a line", "ordered-tours"),
    "tour_count": Option("count", "SNDlib: how many tours to derive from the demands (5)"),
    "tour_seed": Option("count", "SNDlib: the seed for deriving tours (0)"),
    "complete": Option("flag", "SNDlib: the complete Euclidean graph instead of the links"),
}
# Lists that Python callers may give in place of a file's.
RECORD_OPTIONS = ("prizes", "demands", "windows", "opening_costs")
_RECORDS = Option("records", "a record for each node")


def given_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that are set, in the order given."""
    known = list(ReadOptions.__annotations__)
    for name in options:
        if name not in known:
            raise InputError(f"unknown option {name!r}; {suggestion(name, known)}")
    given = {}
    for name, value in options.items():
        if value is None or value is False:
            continue
        choices = OPTIONS[name].choices if name in OPTIONS else ()
        if choices and not (isinstance(value, str) and value in choices):
            raise InputError(f"unknown {name} {shown(value)}; {suggestion(value, choices)}")
        # A problem may be posed twice, and an iterator can be read only once.
        given[name] = list(value) if isinstance(value, Iterator) else value
    return given


def check_fit(names: Collection[str], problem: Any, keys: Collection[str]) -> None:
    """Refuse the options that mean nothing to a problem with these keys."""
    for name in names:
        option = OPTIONS.get(name, _RECORDS)
        if option.needs and option.needs not in names:
            raise InputError(f"the option {name!r} needs {option.needs!r}")
        if not any(key in keys for key in option.keys or (name,)):
            raise InputError(f"the option {name!r} does not apply to {problem} on this input")


def implied_problem(options: dict[str, Any]) -> str | None:
    implied = (option.implies for name, option in OPTIONS.items() if name in options)
    return options.get("problem") or next(filter(None, implied), None)


def wants_times(options: dict[str, Any]) -> bool:
    """Whether the problem has a use for the edges' travel times."""
    return implied_problem(options) in ("time-windows", "fleet")


def listed(given: Titles | None) -> list[str]:
    """Return the items of "a,b", or of a list of such texts."""
    texts = [given] if isinstance(given, str) else given or []
    return [item.strip() for text in texts for item in str(text).split(",") if item.strip()]


def meanings_in(options: Mapping[str, Any], name: str, known: Collection[str]) -> dict[str, str]:
    """Return what an option such as `direction_values` says that each value means."""
    given = options.get(name)
    if isinstance(given, Mapping):
        pairs = [("" if value is None else str(value), meaning) for value, meaning in given.items()]
    else:
        pairs = [item.rpartition("=")[::2] for item in listed(given)]
        if any("=" not in item for item in listed(given)):
            raise InputError(f"{name} are pairs such as 1={next(iter(known))}, not {shown(given)}")
    for _, meaning in pairs:
        if not isinstance(meaning, str) or meaning not in known:
            raise InputError(f"{shown(meaning)} is unknown in {name}; {suggestion(meaning, known)}")
    return dict(pairs)
