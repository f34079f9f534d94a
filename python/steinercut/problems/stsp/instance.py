"""The Steiner TSP's instance, and the check of its routes."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, first_visits, flags
from ...base.errors import InputError
from ...base.run import Run
from ...engines.sparse.one_way import OneWayTour
from ...engines.sparse.tours.pipeline import solve_network
from ...published import letchford as compact
from ...result import Result
from ...solvers.session import Formulation
from .. import network
from ..costs import Scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, only_route, reported_search
from . import rules
from .formulations import formulate, solve_by_formulation
from .obstacles import obstacle
from .open_route import solve_open_route
from .ruled import RuledTour


class SteinerTsp(Instance):
    problem = "stsp"
    methods = ("auto", "two-index", *compact.METHODS)
    _keys = (*network.KEYS, "required", "depot", "end", *rules.KEYS)

    def __init__(self, fields: Fields) -> None:
        self._network = network.LabelledNetwork(fields, may_be_directed=True)
        super().__init__(fields, self._network.nodes)
        self._rules = rules.Rules(fields, self._network)
        self._turns = self._rules.turns
        has_groups = bool(self._rules.streets or self._rules.choices)
        # A rule whose list is empty still excuses the list of stops.
        excused = "required" not in fields and any(key in fields for key in rules.KEYS)
        self._required = np.zeros(0, int) if excused else self._nodes.listed(fields, "required")
        self._depot = self._nodes.one(fields, "depot") if "depot" in fields else None
        self._end = self._nodes.one(fields, "end") if "end" in fields else None
        if self._depot is None and self._end is not None:
            raise InputError("a route with an end needs a depot to start from", ("end",))
        if self._end is not None and not self._rules.closed:
            raise InputError("a route has either an end or a free end, not both", ("end",))
        if self._depot is None and not len(self._required) and not has_groups:
            raise InputError("a tour needs a depot or a required node", ("required",))

    @property
    def _start(self) -> int:
        return int(self._required[0]) if self._depot is None else self._depot

    @property
    def _last(self) -> int:
        return self._start if self._end is None else self._end

    @property
    def _terminal(self) -> Flags:
        return flags(len(self._nodes), np.append(self._required, [self._start, self._last]))

    def _fields(self) -> dict[str, Any]:
        ends = {"depot": self._depot, "end": self._end}
        given = {key: self._nodes.written([v])[0] for key, v in ends.items() if v is not None}
        stops = {"required": self._nodes.written(self._required)}
        return self._network.fields() | stops | given | self._rules.fields()

    def _roles(self) -> tuple[Ints, Ints]:
        customers = first_visits(np.concatenate([self._required, *self._rules.choices]))
        depots = [node for node in (self._depot, self._end) if node is not None]
        return customers, np.array(depots, dtype=int)

    def _whole(self, method: str) -> _core.Network:
        net = self._network
        if in_use := self._rules.in_use():
            raise InputError(f"{method} cannot take {' or '.join(in_use)}; use the method auto")
        folded = net.folded
        if method != "auto" and (folded.directed or self._last != self._start):
            raise InputError(
                f"{method} is for closed tours on two-way streets; use the method auto"
            )
        return _core.Network(folded.graph, folded.per_edge(net.scaled.values), self._terminal)

    def _solve(self, method: str, run: Run) -> Answer:
        if method == "auto" and self._rules.in_use():
            ends = self._depot, self._end
            return RuledTour(self._network, self._rules, self._required, *ends).solve(run)
        net, whole = self._network, self._whole(method)
        search = reported_search(net.scaled, run)
        if cause := obstacle(net, self._depot, self._end, self._required):
            return Answer.infeasible(cause)
        if net.folded.directed:
            tour = OneWayTour(net.graph, net.scaled.values, self._start, self._last, self._required)
            with suppress(_core.OutOfTime):
                tour.solve(search, run)
            answer = Answer.of(search, net.scaled, lambda order: self._lift(tour.nodes_of(order)))
            return replace(answer, message=tour.limit)
        if self._terminal.sum() == 1:
            search.offer(np.array([self._start]), 0)
        elif self._last != self._start:
            solve_open_route(whole, self._start, self._last, search, run)
        elif method == "auto":
            solve_network(whole, search, run)
        else:
            with suppress(_core.OutOfTime):
                solve_by_formulation(whole, self._start, method, search, run)
        with run.timed("routes"):
            return Answer.of(search, net.scaled, self._lift)

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        formulation = formulate(self._whole(method), self._start, method, lambda times: None, run)
        return formulation, self._network.scaled

    def _lift(self, walk: Ints) -> Result:
        """Shortest paths between the stops cost no more than the reduced walk they come from."""
        stops = walk[self._terminal[walk]]
        if self._last == self._start:
            stops = np.roll(stops, -int(np.argmax(stops == self._start)))
        order = np.append(first_visits(np.append(self._start, stops)), self._last)
        return Result("feasible", routes=[self._network.route_through(order, self._required)])

    def _evaluate(self, result: Result) -> float:
        route = only_route(result)
        nodes, costs = self._turns.follow(route)
        need(self._depot in (None, nodes[0]), "the route does not start at the depot")
        last = nodes[0] if self._end is None else self._end
        need(nodes[-1] == last or not self._rules.closed, "the route ends in the wrong place")
        missed = np.setdiff1d(self._required, nodes)
        need(not len(missed), f"the route misses {self._network.names('node', missed)}")
        self._rules.check(nodes, route.edges or [])
        return total(costs)
