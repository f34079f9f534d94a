"""The symmetric TSP on a matrix: each node exactly once."""

from itertools import pairwise
from typing import Any

import numpy as np

from ..._arrays import Ints
from ..._result import Result, Route
from ..._run import Run
from ...engines.cycles.proof import solve_cycle
from ..costs import scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, only_route, reported_search
from ..nodes import matrix_nodes


class Tsp(Instance):
    problem = "tsp"
    methods = ("auto",)
    _keys = ("costs", "nodes")

    def __init__(self, fields: Fields) -> None:
        self._costs = fields.matrix("costs", symmetric=True)
        super().__init__(fields, matrix_nodes(fields, len(self._costs)))

    def _fields(self) -> dict[str, Any]:
        return {"costs": [list(row) for row in self._costs], "nodes": list(self._nodes.labels)}

    def _roles(self) -> tuple[Ints, Ints]:
        return np.arange(len(self._nodes)), np.zeros(0, dtype=int)

    def _solve(self, method: str, run: Run) -> Answer:
        matrix = np.array(self._costs, dtype=float)
        np.fill_diagonal(matrix, 0)
        costs = scaled(matrix.ravel())
        search = reported_search(costs, run)
        solve_cycle(costs.values.reshape(matrix.shape), False, search, run)
        return Answer.of(search, costs, self._lift)

    def _lift(self, order: Ints) -> Result:
        stops = self._nodes.named(np.roll(order, -int(np.argmin(order))))
        closed = stops + stops[:1] if len(stops) > 1 else stops
        return Result("feasible", routes=[Route(closed, None, stops)])

    def _evaluate(self, result: Result) -> float:
        nodes = self._nodes.claimed(only_route(result).nodes)
        need(nodes[0] == nodes[-1], "the route does not end where it starts")
        once = sorted(nodes[:-1] or nodes) == list(range(len(self._nodes)))
        need(once, "the route does not visit each node exactly once")
        return total(self._costs[u][v] for u, v in pairwise(nodes) if u != v)
