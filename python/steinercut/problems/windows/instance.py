"""The time-window instance, and the check of its routes."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ... import _core, solvers
from ...base.arrays import Ints
from ...base.errors import InputError
from ...base.run import Run
from ...engines.routes.windows import Legs, WindowSolver
from ...published.letchford.time_windows import ENTRIES_PER_EDGE, formulate
from ...result import Result, Route
from ...routing.windows import Task
from ...solvers.session import Formulation
from .. import network, turn_rules
from ..costs import Scaled, exact_total, scaled, total, written
from ..fields import Fields
from ..instance import Answer, Instance, need, only_route, reported_search
from .clock import Clock
from .obstacles import JointObstacles, lone_obstacle


class TimeWindows(Instance):
    problem = "time-windows"
    methods = ("auto", "compact")
    _keys = (*network.KEYS, *turn_rules.KEYS, "depot", "windows", "horizon")

    def __init__(self, fields: Fields) -> None:
        self._network = network.LabelledNetwork(fields, timed=True, may_be_directed=True)
        super().__init__(fields, self._network.nodes)
        self._turns = turn_rules.TurnRules(fields, self._network)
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

    @cached_property
    def _costs(self) -> Scaled:
        return scaled(self._turns.all_costs())

    def _task(self) -> Task:
        net, clock = self._network, self._clock
        horizon = clock.limit(self._horizon)
        closes = [min(clock.limit(latest), horizon) for _, latest, _ in self._windows.values()]
        stops = np.array([self._depot, *self._windows])
        task = Task(
            net.folded.graph,
            net.folded.per_edge(self._costs.values),
            net.folded.per_edge(clock.times),
            stops,
            clock.openings,
            np.array([horizon, *closes]),
            clock.services,
            net.folded.directed,
        )
        if not self._turns:
            return task
        streets = self._turns.expanded(self._costs.values)
        time = clock.times[streets.edge_of]
        return replace(
            task, graph=streets.graph, cost=streets.cost, time=time, directed=True, turning=streets
        )

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        self._turns.check_method(method)
        return formulate(self._task(), lambda order: None), self._costs

    def _roles(self) -> tuple[Ints, Ints]:
        return np.array(list(self._windows), dtype=int), np.array([self._depot])

    def _solve(self, method: str, run: Run) -> Answer:
        self._turns.check_method(method)
        task, costs = self._task(), self._costs
        if not self._windows:
            return Answer(self._lift(task, (task.stops[:0], [])), 0, True)
        if cause := lone_obstacle(self._network, task):
            return Answer.infeasible(cause)
        search = reported_search(costs, run)
        with suppress(_core.OutOfTime):
            solver = WindowSolver(task, search, run)
            if method == "auto":
                solver.start()
            else:
                solver.offer_order(1 + np.argsort(task.latest[1:]))
            if search.solution is None and not run.expired():
                obstacles = JointObstacles(self._network, task, solver.quickest_times())
                if cause := obstacles.find(run, self._clock.gauge.amounts.restore):
                    return Answer.infeasible(cause)
            if method == "auto":
                solver.solve()
            else:
                run.afford(ENTRIES_PER_EDGE * len(task.cost) * len(task.stops))
                solvers.branch_and_cut(formulate(task, solver.offer_order), search, run)
        answer = Answer.of(search, costs, lambda legs: self._lift(task, legs))
        if answer.proven:
            return replace(
                answer, message="each window can be met alone, but no order meets them all"
            )
        if run.expired() or run.gave_up or method != "auto":
            return answer
        return replace(answer, message="memory limit reached")

    def _lift(self, task: Task, legs: Legs) -> Result:
        net, (order, paths) = self._network, legs
        steps = [edge for path in paths for edge in path.tolist()]
        if task.turning:
            edges = task.turning.edge_of[steps].tolist()
        else:
            edges = net.folded.unfolded(self._depot, steps).tolist()
        nodes = net.nodes_along(self._depot, edges)
        positions = np.cumsum([len(path) for path in paths[:-1]], dtype=int).tolist()
        served = self._nodes.named(task.stops[order[:-1]])
        times = self._schedule(nodes, edges, positions)
        return Result(
            "feasible", routes=[Route(self._nodes.named(nodes), edges, served, positions, times)]
        )

    def _schedule(
        self, nodes: list[int], edges: list[int], positions: list[int]
    ) -> list[dict[str, float]]:
        """Return the times at each service."""
        now: float = 0
        times, done = [], 0
        for position in positions:
            arrival = total([now, *(self._times[edge] for edge in edges[done:position])])
            earliest, _, service = self._windows[nodes[position]]
            start = max(arrival, earliest)
            now, done = total([start, service]), position
            times.append(
                {"arrival": arrival, "wait": total([start, -arrival]), "start": start, "end": now}
            )
        return times

    def _duration(self, edges: list[int]) -> Fraction:
        return exact_total(self._times[edge] for edge in edges)

    def _evaluate(self, result: Result) -> float:
        route = only_route(result)
        nodes, steps = self._turns.follow(route)
        need(nodes[0] == nodes[-1] == self._depot, "the route does not start and end at the depot")
        served, positions = self._nodes.claimed(route.served), route.served_at or []
        need(sorted(served) == sorted(self._windows), "the route does not serve each customer once")
        on_route = all(type(at) is int and 0 <= at < len(nodes) for at in positions)
        need(
            on_route
            and positions == sorted(positions)
            and [nodes[at] for at in positions] == served,
            "served_at does not match served",
        )
        gauge, edges = self._clock.gauge, route.edges or []
        now, done = Fraction(0), 0
        for node, position in zip(served, positions, strict=True):
            earliest, latest, service = self._windows[node]
            now = max(now + self._duration(edges[done:position]), written(earliest))
            late = f"the route is late at {self._network.names('customer', [node])}"
            need(gauge.within(now, latest), late)
            now, done = now + written(service), position
        now += self._duration(edges[done:])
        back = now.numerator if now.denominator == 1 else float(now)
        need(gauge.within(now, self._horizon), f"the route is back at {back}, after the horizon")
        return total(steps)
