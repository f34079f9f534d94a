"""Results, and their JSON form."""

from collections.abc import Hashable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Any

from ..base.errors import InputError, shown
from ..base.run import Progress
from .summary import summary_of

FORMAT = 1
STATUSES = ("optimal", "feasible", "infeasible", "unknown")


@dataclass(frozen=True)
class Route:
    """One walk of a result.

    Attributes:
        nodes: The nodes in the order walked.
        edges: The position in the instance's edges of each step; None for a problem given by
            matrices.
        served: The customers served, in order.
        served_at: With time windows, the position in `nodes` of each service.
        times: With time windows, the arrival, wait, start and end of each service.
        edge_keys: For a graph, frame or GraphML file, the key of each step's edge there.
        covered_at: With streets to cover, the positions in `edges` of the steps that cover one.
            The other steps only drive through.
        metres: The distance, if the input tells it.
        seconds: The time on the road, without waiting and service, if the input tells it.
        vehicle: In a fleet, the position of the route's kind in the instance's vehicles.
        visits: In a fleet, the jobs and breaks in order. Each has its "job" or "break", the
            position "at" which it begins in `nodes`, its times, and after a job the "load".
        load: In a fleet, the load at the start, with a number for each measure.
        ends_at: In a fleet, the time at which the route ends.
    """

    nodes: list[Hashable]
    edges: list[int] | None
    served: list[Hashable]
    served_at: list[int] | None = None
    times: list[dict[str, float]] | None = None
    edge_keys: list[tuple[Hashable, ...]] | None = None
    covered_at: list[int] | None = None
    metres: float | None = None
    seconds: float | None = None
    vehicle: int | None = None
    visits: list[dict[str, Any]] | None = None
    load: list[float] | None = None
    ends_at: float | None = None


@dataclass(frozen=True)
class Result:
    """What `solve` found.

    Attributes:
        status: "optimal", "feasible", "infeasible" or "unknown".
        objective: The value of the routes; None without a solution.
        bound: A value that no solution beats, if one is known. It equals `objective` when the
            status is "optimal".
        routes: The best routes found.
        message: Why there is no solution, or no proof.
        stats: The method, solver, times and counts of the solve.
        open: For location, the sites that open.
        assignments: For the ring star, [customer, host] for each customer that is on no ring.
        snaps: The longitude, latitude, node and distance in metres of each stop given by position.
        stops: If the stops have names, further columns or clock times, a record for each in the
            order of the routes, with the cost of its leg and the running total.
        skipped: A record for each stop or street that `skip_unreachable` left out.
        unit: The unit of the objective, such as "m" or "s", if the input says which it is.
        costs: With streets to cover or turns that cost, the parts of the objective: "covering",
            "driving_through" and "turns".
        metres: The distance of all routes, whatever was minimised, if the input tells it.
        seconds: Their time on the road, likewise.
        penalties: What the routes pay besides their edges, for "turns", "opening" sites,
            "vehicles", "unserved jobs" or a model's own "variables".
        unread_tags: The tags of a map that lie on the routes and were not applied, each with the
            number of ways, nodes or turns that have it.
        credit: The attribution and licence that must go with this result, as for OpenStreetMap.
        unserved: For a fleet, the positions of the jobs that no route serves.
        reasons: Why each of those is left out.
        variables: For a `Model`, the values of the variables that were added to it.
    """

    status: str
    objective: float | None = None
    bound: float | None = None
    routes: list[Route] = field(default_factory=list)
    message: str | None = None
    stats: dict[str, Any] = field(default_factory=dict, repr=False)
    open: list[Hashable] | None = None
    assignments: list[list[Hashable]] | None = None
    snaps: list[dict[str, Any]] | None = None
    stops: list[dict[str, Any]] | None = None
    skipped: list[dict[str, Any]] | None = None
    unit: str | None = None
    costs: dict[str, float] | None = None
    metres: float | None = None
    seconds: float | None = None
    penalties: dict[str, float] | None = None
    unread_tags: dict[str, int] | None = None
    credit: str | None = None
    unserved: list[int] | None = None
    reasons: list[str] | None = None
    variables: dict[str, float] | None = None

    @property
    def _own_cost(self) -> float:
        is_own = self.variables is not None and isinstance(self.penalties, dict)
        paid = self.penalties.get("variables") if is_own and self.penalties else None
        return paid if isinstance(paid, int | float) else 0

    @property
    def gap(self) -> float | None:
        """The distance between objective and bound, as a share of the larger."""
        return Progress(0, self.bound, self.objective).gap

    def to_dict(self) -> dict[str, Any]:
        """Convert the result to its JSON form.

        Returns:
            The keys and values. A label that is no integer or string is its text.
        """
        always = {key: getattr(self, key) for key in ("status", "objective", "bound")}
        routes = [_written(route) for route in self.routes]
        return {"format": FORMAT, **always, **_written(self), "routes": routes}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Result":
        """Make a result from its JSON form.

        Args:
            data: What `to_dict` returned, or a result file holds.

        Returns:
            The result. Only `check` says whether its routes are a solution.

        Raises:
            InputError: The data is not a result in a known format.
        """
        if not isinstance(data, Mapping) or data.get("status") not in STATUSES:
            raise InputError(f"not a result: it needs a status, one of {', '.join(STATUSES)}")
        if data.get("format") != FORMAT:
            raise InputError(f"unknown result format {shown(data.get('format'))}", ("format",))
        for key in ("objective", "bound", "metres", "seconds"):
            if type(data.get(key)) not in (int, float, type(None)):
                raise InputError(f"the {key} is not a number", (key,))
        routes = data.get("routes", [])
        if not isinstance(routes, list):
            raise InputError("the routes are not a list", ("routes",))
        given = {f.name: data[f.name] for f in fields(cls) if f.name in data}
        given["routes"] = [_route(route, at) for at, route in enumerate(routes)]
        return cls(**given)

    def summary(self) -> str:
        """Describe the result for people.

        Returns:
            The lines that `steinercut solve` prints, with long routes abridged.
        """
        return summary_of(self)


def json_label(label: Any) -> int | str:
    if type(label) in (int, str):
        return label  # type: ignore[no-any-return]
    return int(label) if isinstance(label, Integral) and not isinstance(label, bool) else str(label)


def _written(record: Route | Result) -> dict[str, Any]:
    data = {f.name: getattr(record, f.name) for f in fields(record) if f.name != "routes"}
    for key, value in data.items():
        if value is None:
            continue
        if key in ("nodes", "served", "open"):
            data[key] = list(map(json_label, value))
        elif key in ("assignments", "edge_keys"):
            data[key] = [list(map(json_label, item)) for item in value]
        elif key == "snaps":
            data[key] = [snap | {"node": json_label(snap["node"])} for snap in value]
        else:
            data[key] = deepcopy(value)
    return {key: value for key, value in data.items() if value is not None}


def _route(data: object, position: int) -> Route:
    if not isinstance(data, Mapping) or not data.get("nodes"):
        raise InputError("a route needs its nodes", ("routes", position))
    given = {f.name: data[f.name] for f in fields(Route) if data.get(f.name) is not None}
    for key, value in given.items():
        is_amount = key in ("metres", "seconds", "vehicle", "ends_at")
        if not isinstance(value, int | float if is_amount else list):
            kind = "number" if is_amount else "list"
            raise InputError(f"a route's {key} must be a {kind}", ("routes", position, key))
    return Route(given.pop("nodes"), given.pop("edges", None), given.pop("served", []), **given)
