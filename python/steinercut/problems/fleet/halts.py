"""A fleet's routes as the stop list has them."""

from collections.abc import Iterator
from typing import Any

from ...result import Result, Route
from ...result.summary import TIMES
from ..source import Stop
from .instance import Fleet

# A stop, its role, its position in the route's nodes, its times, and its further facts.
Halt = tuple[Stop, str, int, dict[str, float], dict[str, Any]]


def halts_of(fleet: Fleet, route: Route, start: Stop, end: Stop) -> Iterator[Halt]:
    """A street to serve is listed only if it has a name, since the directions mark the others."""
    kind = fleet._kinds[route.vehicle or 0]
    vehicle = {"vehicle": vehicle_name(fleet, route)}
    shows_times = fleet._has_clock or fleet._source.shift is not None
    leaving = {"start": kind.shift[0]} if shows_times else {}
    yield start, "start", 0, leaving, vehicle | _load(fleet, route.load)
    for visit in route.visits or ():
        node = route.nodes[visit["at"]]
        times = {name: visit[name] for name in TIMES if shows_times and name in visit}
        if "break" in visit:
            yield Stop(node, False, "Break"), "break", visit["at"], times, vehicle
            continue
        job = fleet._jobs[visit["job"]]
        if job.nodes or job.name:
            facts = vehicle | {"job": visit["job"]} | _load(fleet, visit.get("load"))
            yield _stop_of(fleet, visit["job"], node), "customer", visit["at"], times, facts
    arriving = {"arrival": route.ends_at} if shows_times and route.ends_at is not None else {}
    yield end, "end", len(route.nodes) - 1, arriving, vehicle


def unserved_in(fleet: Fleet, result: Result) -> Iterator[tuple[Stop, dict[str, Any]]]:
    unserved = result.unserved or []
    for job, reason in zip(unserved, result.reasons or [""] * len(unserved), strict=True):
        own = fleet._jobs[job]
        first = own.nodes[0] if own.nodes else fleet._network.tails[own.edges[0]]
        yield _stop_of(fleet, job, fleet._nodes.labels[first]), {"job": job, "reason": reason}


def vehicle_name(fleet: Fleet, route: Route) -> str:
    kind = route.vehicle or 0
    return fleet._kinds[kind].name or (f"kind {kind}" if fleet._kinds[1:] else "vehicle")


def _stop_of(fleet: Fleet, job: int, node: Any) -> Stop:
    given = fleet._source.job_stops[job : job + 1]
    here = (stop for stops in given for stop in stops if str(stop.node) == str(node))
    return next(here, None) or Stop(node, name=fleet._jobs[job].name)


def _load(fleet: Fleet, load: list[float] | None) -> dict[str, float]:
    """Return what is aboard, under titles such as "aboard" and "aboard_kg"."""
    load = load or []
    numbers = [str(number) for number in range(1, len(load) + 1)] if load[1:] else [""]
    names = fleet._source.measures or numbers
    return {f"aboard_{name}".rstrip("_"): amount for name, amount in zip(names, load, strict=False)}
