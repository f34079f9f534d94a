"""The instances of the prize problems, and the check of their routes."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ...base.arrays import Ints, flags
from ...base.run import Run
from ...base.tolerances import ROUNDING
from ...published import letchford
from ...result import Result
from ...routing import Jobs, Routing, Vehicle
from ...routing.plan import Plan
from .. import network, routed
from ..costs import Scaled, exact_total, scaled, total
from ..fields import Fields
from ..instance import Answer, need, only_route
from ..limits import Gauge


class _WithPrizes(routed.RoutedInstance):
    _maximises = True

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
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

    def _prize_list(self) -> list[float]:
        return [prize for (prize,) in self._prizes.values()]

    def _roles(self) -> tuple[Ints, Ints]:
        return self._customers, np.array([self._depot])

    def _solve(self, method: str, run: Run) -> Answer:
        noise = 100 * ROUNDING * sum(self._prize_list())
        return replace(super()._solve(method, run), noise=noise)

    def _result(self, plan: Plan) -> Result:
        (trip,) = plan
        is_served = flags(len(self._nodes), self._customers[trip.jobs])
        return Result("feasible", routes=[self._network.route(trip, is_served)])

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
    methods = ("auto", *letchford.METHODS)
    _keys = (*routed.KEYS, "depot", "prizes", "budget")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self._budget = fields.number("budget")

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {"budget": self._budget}

    @cached_property
    def _gauge(self) -> Gauge:
        costs = self._turns.all_costs()
        # Some best route crosses no edge more than twice, and no arc twice between two customers.
        is_directed = self._turns or self._network.has_one_way_streets
        crossings = len(self._prizes) + 1 if is_directed else 2
        edge_count = len(self._network.costs)
        turning = edge_count * max(costs[edge_count:], default=0)
        return Gauge(costs, most=crossings * total([*costs[:edge_count], turning]))

    def _routing(self) -> tuple[Routing, Scaled]:
        gauge = self._gauge
        prizes = scaled(self._prize_list())
        budget = gauge.counted(gauge.allowance(self._budget))
        vehicle = Vehicle(self._depot, self._depot, travel_weight=0, budget=budget)
        jobs = replace(Jobs.at(self._customers), prize=prizes.values)
        return self._on_streets(gauge.amounts.values, jobs, vehicle), prizes.negated()

    def _evaluate(self, result: Result) -> float:
        _, prizes, steps = self._collected(result)
        fits = self._gauge.within(exact_total(steps), self._budget)
        need(fits, f"the route costs {total(steps)}, over the budget")
        return total(prizes)


class ProfitableTour(_WithPrizes):
    problem = "profitable-tour"
    methods = tuple(method for method in Orienteering.methods if method != "scf-strong")
    _keys = (*routed.KEYS, "depot", "prizes", "demands", "capacity")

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

    def _routing(self) -> tuple[Routing, Scaled]:
        gauge = self._gauge
        money = scaled(self._prize_list() + self._turns.all_costs())
        prizes, costs = np.split(money.values, [len(self._prizes)])
        capacity = gauge.counted(gauge.allowance(self._capacity))
        vehicle = Vehicle(self._depot, self._depot, capacity=capacity)
        jobs = replace(Jobs.at(self._customers), prize=prizes, load=gauge.amounts.values)
        return self._on_streets(costs, jobs, vehicle), money.negated()

    def _evaluate(self, result: Result) -> float:
        served, prizes, steps = self._collected(result)
        demands = self._demands_of(served)
        fits = self._gauge.within(exact_total(demands), self._capacity)
        need(fits, f"the served demand is {total(demands)}, over the capacity")
        return total(prizes + [-step for step in steps])
