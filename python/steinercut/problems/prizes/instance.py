"""The instances of the prize problems, and the check of their routes."""

from abc import abstractmethod
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ... import _core
from ...base.arrays import Ints
from ...base.run import Run
from ...base.tolerances import ROUNDING
from ...published import letchford as compact
from ...result import Result
from ...routing.prizes import Task
from ...solvers.session import Formulation
from .. import network
from ..costs import Scaled, exact_total, scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, only_route, reported_search
from ..limits import Gauge
from .pipeline import solve_prizes


class _WithPrizes(Instance):
    _maximises = True

    def __init__(self, fields: Fields) -> None:
        self._network = network.LabelledNetwork(fields, may_be_directed=True)
        super().__init__(fields, self._network.nodes)
        self._depot = self._nodes.one(fields, "depot")
        self._prizes = self._nodes.table(fields, "prizes", "prize")
        self._customers = np.array(list(self._prizes), dtype=int)
        network.limit_stops(len(self._customers), "prizes")

    def _fields(self) -> dict[str, Any]:
        depot = self._nodes.written([self._depot])[0]
        return self._network.fields() | {
            "depot": depot,
            "prizes": self._nodes.records(self._prizes),
        }

    @abstractmethod
    def _task(self) -> tuple[Task, Scaled]: ...

    def _roles(self) -> tuple[Ints, Ints]:
        return self._customers, np.array([self._depot])

    def _solve(self, method: str, run: Run) -> Answer:
        self._network.folded.check_method(method)
        task, values = self._task()
        search = reported_search(values, run, bound=-np.inf)
        search.offer(task.customers[:0], 0)
        with suppress(_core.OutOfTime):
            solve_prizes(task, self._network.folded.directed, method, search, run)
        answer = Answer.of(search, values, self._lift)
        return replace(
            answer, noise=100 * ROUNDING * sum(prize for (prize,) in self._prizes.values())
        )

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        self._network.folded.check_method(method)
        task, values = self._task()
        return compact.formulate(task, method, lambda times, served: None, run), values

    def _lift(self, served: Ints) -> Result:
        stops = np.concatenate([[self._depot], served, [self._depot]])
        return Result("feasible", routes=[self._network.route_through(stops, served)])

    def _collected(self, result: Result) -> tuple[list[int], list[float], list[float]]:
        """Return the served nodes, their prizes, and the cost of each step."""
        route = only_route(result)
        nodes, steps = self._network.follow(route)
        need(nodes[0] == nodes[-1] == self._depot, "the route does not start and end at the depot")
        served = self._nodes.claimed(route.served)
        need(len(set(served)) == len(served), "a node is served twice")
        return served, [self._prizes.get(node, [0])[0] for node in served], steps


class Orienteering(_WithPrizes):
    problem = "orienteering"
    methods = ("auto", *compact.METHODS)
    _keys = (*network.KEYS, "depot", "prizes", "budget")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self._budget = fields.number("budget")

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {"budget": self._budget}

    @cached_property
    def _gauge(self) -> Gauge:
        net = self._network
        # Some best route crosses no edge more than twice, and no arc twice between two customers.
        crossings = len(self._prizes) + 1 if net.folded.directed else 2
        return Gauge(net.costs, most=crossings * total(net.costs))

    def _task(self) -> tuple[Task, Scaled]:
        net, gauge = self._network, self._gauge
        prizes = scaled([prize for (prize,) in self._prizes.values()])
        budget = gauge.counted(gauge.allowance(self._budget))
        length = net.folded.per_edge(gauge.amounts.values)
        task = Task(
            net.folded.graph, length, self._depot, self._customers, prizes.values, 0, budget
        )
        return task, prizes.negated()

    def _evaluate(self, result: Result) -> float:
        _, prizes, steps = self._collected(result)
        fits = self._gauge.within(exact_total(steps), self._budget)
        need(fits, f"the route costs {total(steps)}, over the budget")
        return total(prizes)


class ProfitableTour(_WithPrizes):
    problem = "profitable-tour"
    methods = tuple(method for method in Orienteering.methods if method != "scf-strong")
    _keys = (*network.KEYS, "depot", "prizes", "demands", "capacity")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self._demands = self._nodes.table(fields, "demands", "demand")
        self._capacity = fields.number("capacity")

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {
            "demands": self._nodes.records(self._demands),
            "capacity": self._capacity,
        }

    def _demands_of(self, nodes: list[int]) -> list[float]:
        return [self._demands.get(node, [0])[0] for node in nodes]

    @cached_property
    def _gauge(self) -> Gauge:
        demands = self._demands_of(self._customers.tolist())
        return Gauge(demands, most=total(demands))

    def _task(self) -> tuple[Task, Scaled]:
        net, gauge = self._network, self._gauge
        money = scaled(net.costs + [prize for (prize,) in self._prizes.values()])
        length, prize = np.split(money.values, [len(net.costs)])
        task = Task(
            net.folded.graph,
            net.folded.per_edge(length),
            self._depot,
            self._customers,
            prize,
            demand=gauge.amounts.values,
            capacity=gauge.counted(gauge.allowance(self._capacity)),
        )
        return task, money.negated()

    def _evaluate(self, result: Result) -> float:
        served, prizes, steps = self._collected(result)
        demands = self._demands_of(served)
        fits = self._gauge.within(exact_total(demands), self._capacity)
        need(fits, f"the served demand is {total(demands)}, over the capacity")
        return total(prizes + [-step for step in steps])
