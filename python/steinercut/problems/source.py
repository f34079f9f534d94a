"""What a file or graph knows beyond the instance: keys, street shapes, units, and stops' names.

None of it is in `to_dict`, so it has no part in the hash by which a campaign knows an instance.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from .roads import Roads

Point = tuple[float, float]
DAY_SECONDS = 24 * 60 * 60
OSM_AUTHORS = "OpenStreetMap contributors"
OSM_LICENCE = "https://opendatacommons.org/licenses/odbl/1-0/"
OSM_COPYRIGHT = "https://www.openstreetmap.org/copyright"
OSM_CREDIT = f"© {OSM_AUTHORS}, under the Open Database License (ODbL): {OSM_COPYRIGHT}"


@dataclass(eq=False)
class Stop:
    """A customer or depot as the user gave it. Several may lie at one node."""

    node: Hashable = None
    is_customer: bool = True
    name: str | None = None
    # The other cells of its row, by their titles.
    columns: dict[str, Any] = field(default_factory=dict)
    # The longitude and latitude that it was given by, and how far from there its node is.
    position: Point | None = None
    metres: float | None = None


@dataclass(frozen=True)
class Shift:
    """Ties an instance's times to the clock: time 0 is `start` seconds after midnight."""

    start: float
    unit_seconds: int

    def clock_text(self, time: float) -> str:
        days, seconds = divmod(round(self.start + time * self.unit_seconds), DAY_SECONDS)
        text = _hours_text(seconds, "02")
        return f"{text} +{days}d" if days else text

    def duration_text(self, time: float) -> str:
        return _hours_text(round(time * self.unit_seconds), "")


def _hours_text(seconds: int, hours_format: str) -> str:
    hours = seconds // 3600
    minutes = seconds // 60 % 60
    seconds = seconds % 60
    return f"{hours:{hours_format}}:{minutes:02}" + (f":{seconds:02}" if seconds else "")


@dataclass
class Request:
    """How a request of VROOM's names each job and each vehicle, which its reply must repeat."""

    jobs: list[dict[str, Any]] = field(default_factory=list)
    vehicles: list[dict[str, Any]] = field(default_factory=list)


@dataclass
class Source:
    # For each edge, the key that finds it in the user's graph; None for the link to a stand-in.
    edge_keys: list[tuple[Hashable, ...] | None] | None = None
    # Where the nodes lie, if the instance's own coordinates are missing or are not for maps.
    places: dict[Hashable, Point] = field(default_factory=dict)
    # The points along the edges that are not straight, in either direction.
    shapes: dict[int, list[Point]] = field(default_factory=dict)
    # The coordinate system of the shapes and of the places or coordinates; None if none is named.
    crs: str | None = None
    # The projected system of the file's x and y, where longitudes and latitudes are used instead.
    grid: str | None = None
    # The unit of the costs, such as "m", and the seconds in a unit of time, where they are known.
    unit: str | None = None
    unit_seconds: int | None = None
    shift: Shift | None = None
    # The attribution that outputs must carry.
    credit: str | None = None
    stops: list[Stop] = field(default_factory=list)
    skipped: list[Stop] = field(default_factory=list)
    # The nodes that were added for a further stop at a node, or for a side of a barrier.
    stand_ins: dict[Hashable, Hashable] = field(default_factory=dict)
    # Tags that are left aside: their keys, those at each node, and turns as (way, node, way).
    unread_keys: set[str] = field(default_factory=set)
    unread_at_nodes: dict[Hashable, list[str]] = field(default_factory=dict)
    unread_turns: set[tuple[int, Hashable, int]] = field(default_factory=set)
    # The nodes at which a car can leave a roundabout, also by streets that the network lacks.
    roundabout_exits: set[int] = field(default_factory=set)
    roads: Roads | None = None
    # For a matrix service's reply, its tables of "metres" and "seconds", by node.
    matrices: dict[str, Any] = field(default_factory=dict)
    # For a fleet: the stops that each of its first jobs may be done at, and the names of its loads.
    job_stops: list[list[Stop]] = field(default_factory=list)
    measures: list[str] = field(default_factory=list)
    request: Request | None = None
