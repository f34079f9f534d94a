"""The instances of the prize problems, and the check of their routes."""

from abc import abstractmethod
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ... import _core
from ...base.arrays import Ints, Reals
from ...base.run import Run
from ...base.tolerances import ROUNDING
from ...engines.arcs.prizes.turning import Collection
from ...network.turns import Trip
from ...published import letchford as compact
from ...result import Result
from ...routing.prizes import Task
from ...solvers.session import Formulation
from .. import network, turn_rules
from ..costs import Scaled, exact_total, scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, only_route, reported_search
from ..limits import Gauge
from .pipeline import solve_prizes, solve_turning_prizes


class _WithPrizes(Instance):
    _maximises = True

    def __init__(self, fields: Fields) -> None:
        self._network = network.LabelledNetwork(fields, may_be_directed=True)
        super().__init__(fields, self._network.nodes)
        self._turns = turn_rules.TurnRules(fields, self._network)
        self._depot = self._nodes.one(fields, "depot")
        self._prizes = self._nodes.table(fields, "prizes", "prize")
        self._customers = np.array(list(self._prizes), dtype=int)
        network.limit_stops(len(self._customers), "prizes")

    def _fields(self) -> dict[str, Any]:
        depot = self._nodes.written([self._depot])[0]
        return self._network.fields() | {
            "depot": depot,
            "prizes": self._nodes.records(self._prizes),
            **self._turns.fields(),
        }

    @abstractmethod
    def _lengths(self) -> Reals:
        """Return the costs of the edges and the turns, on the task's scale."""

    @abstractmethod
    def _task_on(self, graph: _core.Graph, length: Reals) -> tuple[Task, Scaled]: ...

    def _task(self) -> tuple[Task, Scaled]:
        folded = self._network.folded
        return self._task_on(folded.graph, folded.per_edge(self._lengths()))

    def _roles(self) -> tuple[Ints, Ints]:
        return self._customers, np.array([self._depot])

    def _solve(self, method: str, run: Run) -> Answer:
        self._turns.check_method(method)
        answer = self._solve_with_turns(run) if self._turns else self._solve_without(method, run)
        return replace(
            answer, noise=100 * ROUNDING * sum(prize for (prize,) in self._prizes.values())
        )

    def _solve_without(self, method: str, run: Run) -> Answer:
        task, values = self._task()
        search = reported_search(values, run, bound=-np.inf)
        search.offer(task.customers[:0], 0)
        with suppress(_core.OutOfTime):
            solve_prizes(task, self._network.folded.directed, method, search, run)
        return Answer.of(search, values, self._lift)

    def _solve_with_turns(self, run: Run) -> Answer:
        streets = self._turns.expanded(self._lengths())
        task, values = self._task_on(streets.graph, streets.cost)
        search = reported_search(values, run, bound=-np.inf)
        nothing = task.customers[:0]
        search.offer((Trip(self._depot, nothing, 0), nothing), 0)
        with suppress(_core.OutOfTime):
            solve_turning_prizes(task, streets, search, run)
        return Answer.of(search, values, self._lift_trip)

    def _lift_trip(self, collection: Collection) -> Result:
        trip, served = collection
        return Result("feasible", routes=[self._network.route_of(trip, served)])

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        self._turns.check_method(method)
        task, values = self._task()
        return compact.formulate(task, method, lambda times, served: None, run), values

    def _lift(self, served: Ints) -> Result:
        stops = np.concatenate([[self._depot], served, [self._depot]])
        return Result("feasible", routes=[self._network.route_through(stops, served)])

    def _collected(self, result: Result) -> tuple[list[int], list[float], list[float]]:
        """Return the served nodes, their prizes, and the cost of each step."""
        route = only_route(result)
        nodes, steps = self._turns.follow(route)
        need(nodes[0] == nodes[-1] == self._depot, "the route does not start and end at the depot")
        served = self._nodes.claimed(route.served)
        need(len(set(served)) == len(served), "a node is served twice")
        return served, [self._prizes.get(node, [0])[0] for node in served], steps


class Orienteering(_WithPrizes):
    problem = "orienteering"
    methods = ("auto", *compact.METHODS)
    _keys = (*network.KEYS, *turn_rules.KEYS, "depot", "prizes", "budget")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self._budget = fields.number("budget")

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {"budget": self._budget}

    @cached_property
    def _gauge(self) -> Gauge:
        costs = self._turns.all_costs()
        # Some best route crosses no edge more than twice, and no arc twice between two customers.
        is_directed = self._turns or self._network.folded.directed
        crossings = len(self._prizes) + 1 if is_directed else 2
        edge_count = len(self._network.costs)
        turning = edge_count * max(costs[edge_count:], default=0)
        return Gauge(costs, most=crossings * total([*costs[:edge_count], turning]))

    def _lengths(self) -> Reals:
        return self._gauge.amounts.values

    def _task_on(self, graph: _core.Graph, length: Reals) -> tuple[Task, Scaled]:
        prizes = scaled([prize for (prize,) in self._prizes.values()])
        budget = self._gauge.counted(self._gauge.allowance(self._budget))
        task = Task(graph, length, self._depot, self._customers, prizes.values, 0, budget)
        return task, prizes.negated()

    def _evaluate(self, result: Result) -> float:
        _, prizes, steps = self._collected(result)
        fits = self._gauge.within(exact_total(steps), self._budget)
        need(fits, f"the route costs {total(steps)}, over the budget")
        return total(prizes)


class ProfitableTour(_WithPrizes):
    problem = "profitable-tour"
    methods = tuple(method for method in Orienteering.methods if method != "scf-strong")
    _keys = (*network.KEYS, *turn_rules.KEYS, "depot", "prizes", "demands", "capacity")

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

    @cached_property
    def _money(self) -> Scaled:
        """The prizes, and then the costs."""
        return scaled([prize for (prize,) in self._prizes.values()] + self._turns.all_costs())

    def _lengths(self) -> Reals:
        return self._money.values[len(self._prizes) :]

    def _task_on(self, graph: _core.Graph, length: Reals) -> tuple[Task, Scaled]:
        gauge = self._gauge
        task = Task(
            graph,
            length,
            self._depot,
            self._customers,
            self._money.values[: len(self._prizes)],
            demand=gauge.amounts.values,
            capacity=gauge.counted(gauge.allowance(self._capacity)),
        )
        return task, self._money.negated()

    def _evaluate(self, result: Result) -> float:
        served, prizes, steps = self._collected(result)
        demands = self._demands_of(served)
        fits = self._gauge.within(exact_total(demands), self._capacity)
        need(fits, f"the served demand is {total(demands)}, over the capacity")
        return total(prizes + [-step for step in steps])
