"""The Steiner TSP's instance, and the check of its routes."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...base.arrays import Ints, first_visits, flags, without
from ...base.errors import InputError
from ...base.lists import Lists
from ...published import letchford
from ...result import Result
from ...routing import Routing, Vehicle
from ...routing.plan import Plan
from .. import network, turn_rules
from ..costs import Scaled, total
from ..fields import Fields
from ..instance import need, only_route
from ..routed import RoutedInstance
from . import rules

_RULE_KEYS = (*rules.KEYS, *turn_rules.KEYS)


class SteinerTsp(RoutedInstance):
    problem = "stsp"
    methods = ("auto", "two-index", *letchford.METHODS)
    _keys = (*network.KEYS, "required", "depot", "end", *_RULE_KEYS)

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self._rules = rules.Rules(fields, self._network)
        if self._turns and "depot" not in fields:
            key = self._turns.key
            raise InputError(f"{key} needs a depot, where the route has no turn", (key,))
        has_groups = bool(self._rules.streets or self._rules.choices)
        # A rule whose list is empty still excuses the list of stops.
        excused = "required" not in fields and any(key in fields for key in _RULE_KEYS)
        self._required = np.zeros(0, int) if excused else self._nodes.listed(fields, "required")
        self._depot = self._nodes.one(fields, "depot") if "depot" in fields else None
        self._end = self._nodes.one(fields, "end") if "end" in fields else None
        if self._depot is None and self._end is not None:
            raise InputError("a route with an end needs a depot to start from", ("end",))
        if self._end is not None and not self._rules.closed:
            raise InputError("a route has either an end or a free end, not both", ("end",))
        if self._depot is None and not len(self._required) and not has_groups:
            raise InputError("a tour needs a depot or a required node", ("required",))

    def _fields(self) -> dict[str, Any]:
        ends = {"depot": self._depot, "end": self._end}
        given = {key: self._nodes.written([v])[0] for key, v in ends.items() if v is not None}
        stops = {"required": self._nodes.written(self._required)}
        return self._network.fields() | stops | given | self._rules.fields() | self._turns.fields()

    def _roles(self) -> tuple[Ints, Ints]:
        customers = first_visits(np.concatenate([self._required, *self._rules.choices]))
        depots = [node for node in (self._depot, self._end) if node is not None]
        return customers, np.array(depots, dtype=int)

    def _routing(self) -> tuple[Routing, Scaled]:
        costs = self._street_costs()
        is_closed = self._rules.closed and self._end is None
        end = self._depot if is_closed else self._end
        vehicle = Vehicle(self._depot, end, returns=is_closed and self._depot is None)
        return self._on_streets(costs.values, self._rules.jobs(self._required), vehicle), costs

    def _result(self, plan: Plan) -> Result:
        (trip,) = plan
        first_step = np.full(len(self._nodes), len(trip.nodes))
        np.minimum.at(first_step, trip.nodes, np.arange(len(trip.nodes)))
        choices = Lists.of(self._rules.choices)
        customers = np.append(self._required, choices.best(first_step[choices.items]))
        route = self._network.route(trip, flags(len(self._nodes), customers))
        covered_at = self._rules.covering_steps(trip.edges) if self._rules.streets else None
        return Result("feasible", routes=[replace(route, covered_at=covered_at)])

    def _evaluate(self, result: Result) -> float:
        route = only_route(result)
        nodes, costs = self._turns.follow(route)
        need(self._depot in (None, nodes[0]), "the route does not start at the depot")
        last = nodes[0] if self._end is None else self._end
        need(nodes[-1] == last or not self._rules.closed, "the route ends in the wrong place")
        missed = without(self._required, nodes, len(self._nodes))
        need(not len(missed), f"the route misses {self._network.names('node', missed)}")
        self._rules.check(nodes, route.edges or [])
        return total(costs)
