"""A fleet's plan as VROOM's reply. Times are seconds, and amounts are rounded as it rounds them."""

import json
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import Any

from ...base.errors import InputError
from ...problems.fleet import Fleet
from ...problems.instance import Instance
from ...problems.itinerary import Tally
from ...problems.network import network_of
from ...problems.source import Point
from ...result import Result, Route
from ..streets.ground import Ground

# VROOM's code for a request that it cannot route.
_ROUTING_ERROR = 3
_SUMMED = ("cost", "setup", "service", "duration", "waiting_time", "priority")


def check_instance(instance: Instance) -> Fleet:
    if not isinstance(instance, Fleet):
        raise InputError(
            f"VROOM's reply is for a fleet, and this is {instance.problem}; see --vehicles"
        )
    return instance


def text_of(instance: Instance, result: Result) -> str:
    fleet = check_instance(instance)
    if result.objective is None:
        return json.dumps({"code": _ROUTING_ERROR, "error": result.message}) + "\n"
    reply = _Reply(fleet)
    routes = list(map(reply.route, result.routes))
    reasons = result.reasons or [""] * len(result.unserved or ())
    unassigned = [
        reply.job(job) | {"reason": reason}
        for job, reason in zip(result.unserved or (), reasons, strict=True)
    ]
    summary: dict[str, Any] = {
        "routes": len(routes),
        "unassigned": len(unassigned),
        "violations": [],
    }
    has_distances = all("distance" in route for route in routes) and routes
    for key in (*_SUMMED, *["distance"] * bool(has_distances)):
        summary[key] = sum(route[key] for route in routes)
    summary |= {key: _sum(route[key] for route in routes) for key in ("delivery", "pickup")}
    summary |= {"status": result.status, "bound": result.bound}
    credit = {"attribution": result.credit} if result.credit else {}
    return (
        json.dumps(
            {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes, **credit}
        )
        + "\n"
    )


class _Reply:
    """Without a request, the ids are positions in the instance."""

    def __init__(self, fleet: Fleet) -> None:
        self._fleet = fleet
        source = fleet._source
        self._request = source.request
        self._unit = source.unit_seconds or 1
        self._dawn = source.shift.start if source.shift else 0
        self._ground = None
        with suppress(InputError):
            self._ground = Ground.of(fleet).for_map_file() if source.crs else None

    def job(self, job: int) -> dict[str, Any]:
        if self._request:
            return dict(self._request.jobs[job])
        name = self._fleet._jobs[job].name
        return {"type": "job", "id": job} | ({"description": name} if name else {})

    def route(self, route: Route) -> dict[str, Any]:
        fleet = self._fleet
        kind = fleet._kinds[route.vehicle or 0]
        given = (
            self._request.vehicles[route.vehicle or 0] if self._request else {"id": route.vehicle}
        )
        tally = Tally(fleet, route)
        steps = self._steps(route, given)
        durations = fleet._judge.steps(route)[2]
        for step in steps:
            at = step.pop("at")
            step["duration"] = round(sum(durations[:at]) * self._unit)
            if (metres := tally.travel(range(at)).get("metres")) is not None:
                step["distance"] = round(metres)
        order = [visit["job"] for visit in route.visits or () if "job" in visit]
        jobs = [fleet._jobs[job] for job in order]
        shipped = [pair.load for pair in fleet._pairs if pair.first in order]
        nothing: list[float] = [0] * len(route.load or ())
        record: dict[str, Any] = {
            "vehicle": given["id"],
            "cost": round(kind.fee + tally.cost(range(len(route.nodes) - 1))),
            "delivery": _sum([nothing, *(job.delivery for job in jobs), *shipped]),
            "pickup": _sum([nothing, *(job.pickup for job in jobs), *shipped]),
            "priority": sum(job.priority for job in jobs),
            **{
                key: sum(step[key] for step in steps)
                for key in ("setup", "service", "waiting_time")
            },
            **{key: steps[-1][key] for key in ("duration", "distance") if key in steps[-1]},
            "violations": [],
            "steps": steps,
        }
        if description := given.get("description", None if self._request else kind.name):
            record["description"] = description
        if self._ground and network_of(fleet):
            record["geometry"] = polyline(self._ground.route_line(route))
        return record

    def _steps(self, route: Route, vehicle: dict[str, Any]) -> list[dict[str, Any]]:
        kind = self._fleet._kinds[route.vehicle or 0]
        load = route.load or []
        ends: dict[str, tuple[int, float]] = {
            "start": (0, kind.shift[0]),
            "end": (len(route.nodes) - 1, route.ends_at or 0),
        }

        def end_step(key: str) -> list[dict[str, Any]]:
            given = {"location": vehicle.get(key), "location_index": vehicle.get(f"{key}_index")}
            place = {name: value for name, value in given.items() if value is not None}
            is_free = not place if self._request else key == "end" and kind.end is None
            at, time = ends[key]
            times = {"arrival": time, "wait": 0, "start": time, "end": time, "at": at}
            return [] if is_free else [self._step({"type": key} | place, times, load, route)]

        steps = end_step("start")
        for visit in route.visits or ():
            load = visit.get("load", load)
            if "job" in visit:
                named = self.job(visit["job"])
            else:
                rests = vehicle.get("breaks") or [{"id": at} for at in range(len(kind.breaks))]
                named = {"type": "break"} | rests[visit["break"]]
            steps.append(self._step(named, visit, load, route))
        return steps + end_step("end")

    def _step(
        self, named: dict[str, Any], times: dict[str, Any], load: list[float], route: Route
    ) -> dict[str, Any]:
        if self._ground and named["type"] != "break":
            (node,) = self._fleet._nodes.claimed([route.nodes[times["at"]]])
            named.setdefault("location", list(self._ground.point(node)))
        return named | {
            "at": times["at"],
            "arrival": round(self._dawn + times["arrival"] * self._unit),
            "setup": 0,
            "service": round((times["end"] - times["start"]) * self._unit),
            "waiting_time": round(times["wait"] * self._unit),
            "load": load,
            "violations": [],
        }


def _sum(loads: Iterable[list[float]]) -> list[float]:
    given = list(loads)
    return [
        sum(load[at] for load in given if load[at:])
        for at in range(max(map(len, given), default=0))
    ]


def polyline(line: list[Point]) -> str:
    """Google's encoding with five decimals: each step's differences, five bits a character."""
    points = [(0, 0), *((round(north * 1e5), round(east * 1e5)) for east, north in line)]
    characters = []
    for before, after in pairwise(points):
        for step in (after[0] - before[0], after[1] - before[1]):
            bits = ~(step << 1) if step < 0 else step << 1
            while bits >= 0x20:
                characters.append(chr((0x20 | bits & 0x1F) + 63))
                bits >>= 5
            characters.append(chr(bits + 63))
    return "".join(characters)
