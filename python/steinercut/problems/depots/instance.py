"""The instances of the depot problems, and the check of their routes."""

from typing import Any

import numpy as np

from ..._core import DepotRule
from ...base.arrays import Ints, flags, without
from ...base.errors import InputError
from ...result import Result, Route
from ...routing import Jobs, Routing, Vehicle
from ...routing.plan import Plan
from .. import network, routed
from ..costs import Scaled, scaled, total
from ..fields import Fields
from ..instance import need

VARIANTS = ("CA", "CO", "NO")


class _FromDepots(routed.RoutedInstance):
    methods = ("auto", "two-index")

    def __init__(self, fields: Fields, depots_key: str) -> None:
        super().__init__(fields)
        self._required = self._nodes.listed(fields, "required")
        self._depots = self._nodes.listed(fields, depots_key)
        if not len(self._depots):
            raise InputError(f"the list of {depots_key} is empty", (depots_key,))
        network.limit_stops(len(self._required) + len(self._depots), "required")

    def _roles(self) -> tuple[Ints, Ints]:
        return self._required, self._depots

    def _routes(self, plan: Plan, customers: Ints) -> list[Route]:
        """Each customer is served by the first route that gets there."""
        routes = []
        is_waiting = flags(len(self._nodes), customers)
        for trip in plan:
            routes.append(self._network.route(trip, is_waiting))
            is_waiting[trip.nodes] = False
        return routes

    def _steps(
        self, result: Result, homes: set[int], must_move: set[int], consistent: bool
    ) -> list[float]:
        net = self._network
        steps: list[float] = []
        visited = set(homes)
        moved = set[int]()
        for nodes, costs in map(self._turns.follow, result.routes):
            start = net.names("node", nodes[:1])
            need(nodes[0] == nodes[-1], f"the route from {start} does not end there")
            need(nodes[0] in homes, f"no route may start at {start}")
            need(not costs or nodes[0] not in moved, f"two routes start at {start}")
            passed = sorted(homes.intersection(nodes) - {nodes[0]})
            need(
                not (consistent and passed),
                f"the route from {start} passes {net.names('depot', passed)}",
            )
            moved.update(nodes[:1] if costs else ())
            visited.update(nodes)
            steps += costs
        need(must_move <= moved, f"no route leaves {net.names('depot', sorted(must_move - moved))}")
        missed = sorted(set(self._required.tolist()) - visited)
        need(not missed, f"the routes miss {net.names('node', missed)}")
        return steps


class MultiDepot(_FromDepots):
    problem = "multi-depot"
    _keys = (*routed.KEYS, "required", "depots", "variant")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields, "depots")
        self._variant = fields.choice("variant", VARIANTS)

    def _fields(self) -> dict[str, Any]:
        return self._network.fields() | {
            "required": self._nodes.written(self._required),
            "depots": self._nodes.written(self._depots),
            "variant": self._variant,
            **self._turns.fields(),
        }

    def _routing(self) -> tuple[Routing, Scaled]:
        costs = self._street_costs()
        routing = self._on_streets(
            costs.values,
            Jobs.at(without(self._required, self._depots, len(self._nodes))),
            *(Vehicle(depot, depot) for depot in self._depots.tolist()),
            depot_rule=DepotRule.passable if self._variant == "NO" else DepotRule.own_routes,
            most_used=len(self._depots),
            all_used=self._variant == "CA",
        )
        return routing, costs

    def _result(self, plan: Plan) -> Result:
        customers = without(self._required, self._depots, len(self._nodes))
        return Result("feasible", routes=self._routes(plan, customers))

    def _evaluate(self, result: Result) -> float:
        depots = set(self._depots.tolist())
        must_move = depots if self._variant == "CA" else set()
        return total(self._steps(result, depots, must_move, self._variant != "NO"))


class Location(_FromDepots):
    problem = "location"
    _keys = (*routed.KEYS, "required", "sites", "max_open", "opening_costs")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields, "sites")
        self._max_open = fields.count("max_open")
        self._fees = (
            self._nodes.table(fields, "opening_costs", "cost") if "opening_costs" in fields else {}
        )
        if len(others := np.setdiff1d(list(self._fees), self._depots).astype(int)):
            cause = f"{self._network.names('node', others[:1])} has an opening cost but is no site"
            raise InputError(cause, ("opening_costs", list(self._fees).index(others[0])))

    def _fields(self) -> dict[str, Any]:
        return self._network.fields() | {
            "required": self._nodes.written(self._required),
            "sites": self._nodes.written(self._depots),
            "max_open": self._max_open,
            "opening_costs": self._nodes.records(self._fees) or None,
            **self._turns.fields(),
        }

    def _penalties(self, result: Result) -> dict[str, float]:
        return {"opening": total(map(self._fee, self._nodes.claimed(result.open or [])))}

    def _fee(self, site: int) -> float:
        return self._fees.get(site, [0])[0]

    def _routing(self) -> tuple[Routing, Scaled]:
        sites = self._depots.tolist()
        costs = scaled(self._turns.all_costs() + list(map(self._fee, sites)))
        street_costs, fees = np.split(costs.values, [-len(sites)])
        routing = self._on_streets(
            street_costs,
            Jobs.at(self._required),
            *(Vehicle(site, site, fee=fee) for site, fee in zip(sites, fees, strict=True)),
            depot_rule=DepotRule.located,
            most_used=min(self._max_open, len(sites)),
        )
        return routing, costs

    def _result(self, plan: Plan) -> Result:
        routes = self._routes(plan, self._required)
        return Result("feasible", routes=routes, open=[route.nodes[0] for route in routes])

    def _evaluate(self, result: Result) -> float:
        opened = set(self._nodes.claimed(result.open))
        need(opened <= set(self._depots.tolist()), "an open node is not a site")
        need(len(opened) <= self._max_open, f"more than {self._max_open} sites are open")
        steps = self._steps(result, opened, opened - set(self._required.tolist()), consistent=True)
        return total(steps + [self._fee(site) for site in opened])
