"""The time-window instance, and the check of its routes."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ...base.arrays import Ints
from ...base.errors import InputError
from ...result import Result, Route
from ...routing import Jobs, Routing, Vehicle, Windows
from ...routing.plan import Plan
from .. import network, routed
from ..clock import Clock
from ..costs import Exact, Scaled, exact_total, total, written
from ..fields import Fields
from ..instance import need, only_route


class TimeWindows(routed.RoutedInstance):
    problem = "time-windows"
    methods = ("auto", "compact")
    _keys = (*routed.KEYS, "depot", "windows", "horizon")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields, timed=True)
        self._depot = self._nodes.one(fields, "depot")
        self._windows = self._nodes.table(fields, "windows", "earliest", "latest", "service")
        self._horizon = fields.number("horizon")
        self._times = self._network.times or []
        network.limit_stops(len(self._windows), "windows")
        for position, (earliest, latest, _) in enumerate(self._windows.values()):
            if earliest > latest:
                raise InputError(
                    f"the window opens at {earliest}, after it closes at {latest}",
                    ("windows", position),
                )

    def _fields(self) -> dict[str, Any]:
        return self._network.fields() | {
            "depot": self._nodes.written([self._depot])[0],
            "windows": self._nodes.records(self._windows),
            "horizon": self._horizon,
            **self._turns.fields(),
        }

    @cached_property
    def _clock(self) -> Clock:
        openings, _, services = zip((0, 0, 0), *self._windows.values(), strict=True)
        return Clock(self._times, openings, services, self._horizon)

    def _routing(self) -> tuple[Routing, Scaled]:
        clock = self._clock
        costs = self._street_costs()
        horizon = clock.limit(self._horizon)
        closes = [min(clock.limit(latest), horizon) for _, latest, _ in self._windows.values()]
        windows = Windows(clock.openings[1:], np.array(closes), clock.services[1:])
        jobs = replace(Jobs.at(list(self._windows)), windows=windows)
        vehicle = Vehicle(self._depot, self._depot, horizon=horizon)
        return self._on_streets(costs.values, jobs, vehicle, times=clock.times), costs

    def _given_time(self, time: float) -> float:
        return self._clock.gauge.amounts.restore(time)

    def _roles(self) -> tuple[Ints, Ints]:
        return np.array(list(self._windows), dtype=int), np.array([self._depot])

    def _result(self, plan: Plan) -> Result:
        (trip,) = plan
        edges = trip.edges.tolist()
        positions = trip.served_at or []
        served = self._nodes.named(trip.nodes[positions])
        times = self._schedule(trip.nodes.tolist(), edges, positions)
        route = Route(self._nodes.named(trip.nodes), edges, served, positions, times)
        return Result("feasible", routes=[route])

    def _schedule(
        self, nodes: list[int], edges: list[int], positions: list[int]
    ) -> list[dict[str, float]]:
        """Return the times at each service."""
        now: float = 0
        times = []
        done = 0
        for position in positions:
            arrival = total([now, *(self._times[edge] for edge in edges[done:position])])
            earliest, _, service = self._windows[nodes[position]]
            start = max(arrival, earliest)
            now = total([start, service])
            done = position
            times.append(
                {"arrival": arrival, "wait": total([start, -arrival]), "start": start, "end": now}
            )
        return times

    def _duration(self, edges: list[int]) -> Exact:
        return exact_total(self._times[edge] for edge in edges)

    def _evaluate(self, result: Result) -> float:
        route = only_route(result)
        nodes, steps = self._turns.follow(route)
        need(nodes[0] == nodes[-1] == self._depot, "the route does not start and end at the depot")
        served = self._nodes.claimed(route.served)
        positions = route.served_at or []
        need(sorted(served) == sorted(self._windows), "the route does not serve each customer once")
        on_route = all(type(at) is int and 0 <= at < len(nodes) for at in positions)
        need(
            on_route
            and positions == sorted(positions)
            and [nodes[at] for at in positions] == served,
            "served_at does not match served",
        )
        gauge = self._clock.gauge
        edges = route.edges or []
        now: Exact = 0
        done = 0
        for node, position in zip(served, positions, strict=True):
            earliest, latest, service = self._windows[node]
            now = max(now + self._duration(edges[done:position]), written(earliest))
            late = f"the route is late at {self._network.names('customer', [node])}"
            need(gauge.within(now, latest), late)
            now = now + written(service)
            done = position
        now += self._duration(edges[done:])
        back = now.numerator if now.denominator == 1 else float(now)
        need(gauge.within(now, self._horizon), f"the route is back at {back}, after the horizon")
        return total(steps)
