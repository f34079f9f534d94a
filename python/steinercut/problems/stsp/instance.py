"""The Steiner TSP's instance, and the check of its routes."""

from typing import Any

import numpy as np

from ... import _core
from ..._arrays import Ints, first_visits, flags
from ..._errors import InputError
from ..._result import Result
from ..._run import Run
from ...solvers.session import Formulation
from .. import compact, network
from ..costs import Scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, only_route, reported_search
from ..tours.pipeline import solve_network
from .formulations import formulate, solve_by_formulation


class SteinerTsp(Instance):
    problem = "stsp"
    methods = ("auto", "two-index", *compact.METHODS)
    _keys = (*network.KEYS, "required", "depot")

    def __init__(self, fields: Fields) -> None:
        self._network = network.Network(fields)
        super().__init__(fields, self._network.nodes)
        self._required = self._nodes.listed(fields, "required")
        self._depot = self._nodes.one(fields, "depot") if "depot" in fields else None
        if self._depot is None and not len(self._required):
            raise InputError("a tour needs a depot or a required node", ("required",))
        self._start = int(self._required[0]) if self._depot is None else self._depot

    def _fields(self) -> dict[str, Any]:
        return self._network.fields() | {
            "required": self._nodes.named(self._required),
            "depot": None if self._depot is None else self._nodes.labels[self._depot],
        }

    def _solve(self, method: str, run: Run) -> Answer:
        net = self._network
        apart = self._required[net.component[self._required] != net.component[self._start]]
        if len(apart):
            start = net.names("node" if self._depot is None else "depot", [self._start])
            return Answer.infeasible(f"{net.names('node', apart)} cannot be reached from {start}")
        terminal = flags(len(self._nodes), np.append(self._required, self._start))
        search = reported_search(net.scaled, run)
        if terminal.sum() == 1:
            search.offer(np.array([self._start]), 0)
        else:
            whole = _core.Network(net.graph, net.scaled.values, terminal)
            if method == "auto":
                solve_network(whole, search, run)
            else:
                solve_by_formulation(whole, self._start, method, search, run)
        with run.timed("routes"):
            return Answer.of(search, net.scaled, lambda walk: self._lift(walk[terminal[walk]]))

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        net = self._network
        terminal = flags(len(self._nodes), np.append(self._required, self._start))
        whole = _core.Network(net.graph, net.scaled.values, terminal)
        return formulate(whole, self._start, method, lambda times: None, run), net.scaled

    def _lift(self, stops: Ints) -> Result:
        """Shortest paths between the stops cost no more than the reduced tour they come from."""
        order = first_visits(np.roll(stops, -int(np.argmax(stops == self._start))))
        route = self._network.route_through(np.append(order, self._start), self._required)
        return Result("feasible", routes=[route])

    def _evaluate(self, result: Result) -> float:
        nodes, costs = self._network.follow(only_route(result))
        need(self._depot in (None, nodes[0]), "the route does not start at the depot")
        need(nodes[0] == nodes[-1], "the route does not end where it starts")
        missed = np.setdiff1d(self._required, nodes)
        need(not len(missed), f"the route misses {self._network.names('node', missed)}")
        return total(costs)
