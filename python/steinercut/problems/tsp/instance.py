"""The TSP's instance, why one is infeasible, and the check of its routes."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, begun_at
from ...base.errors import InputError
from ...base.run import Run
from ...result import Result, Route
from ..costs import scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, only_route, reported_search
from ..nodes import matrix_nodes
from .cycle import Ends, solve_as_cycle


class Tsp(Instance):
    problem = "tsp"
    methods = ("auto",)
    _keys = ("costs", "nodes", "depot", "end", "closed")

    def __init__(self, fields: Fields) -> None:
        self._costs = fields.matrix_with_gaps("costs")
        super().__init__(fields, matrix_nodes(fields, len(self._costs)))
        self._depot = self._nodes.one(fields, "depot") if "depot" in fields else None
        self._end = self._nodes.one(fields, "end") if "end" in fields else None
        self._free_end = "closed" in fields and not fields.flag("closed")
        if self._end is not None and self._depot is None:
            raise InputError("a route with an end needs a depot to start from", ("end",))
        if self._end is not None and self._free_end:
            raise InputError("a route has either an end or a free end, not both", ("end",))
        self._closed = not self._free_end and self._end in (None, self._depot)

    def _fields(self) -> dict[str, Any]:
        ends = {"depot": self._depot, "end": self._end}
        return {
            "costs": [list(row) for row in self._costs],
            "nodes": list(self._nodes.labels),
            **{key: self._nodes.labels[node] for key, node in ends.items() if node is not None},
            "closed": False if self._free_end else None,
        }

    def _roles(self) -> tuple[Ints, Ints]:
        depots = [node for node in (self._depot, self._end) if node is not None]
        return np.arange(len(self._nodes)), np.array(depots, dtype=int)

    def _matrix(self) -> Sequence[Sequence[float | None]]:
        return self._costs

    def _solve(self, method: str, run: Run) -> Answer:
        matrix = np.array(self._costs, dtype=float)
        np.fill_diagonal(matrix, 0)
        gaps = np.isnan(matrix)
        if gaps.any() and (cause := self._obstacle(~gaps)):
            return Answer.infeasible(cause)
        costs = scaled(np.where(gaps, 0, matrix).ravel())
        lengths = np.where(gaps, np.inf, costs.values.reshape(matrix.shape))
        search = reported_search(costs, run)
        solve_as_cycle(lengths, None if self._closed else Ends(self._depot, self._end), search, run)
        if search.finished and search.solution is None:
            return Answer.infeasible("the connections allow no route through each node once")
        return Answer.of(search, costs, self._lift)

    def _obstacle(self, connected: Flags) -> str | None:
        """Name the nodes that gaps cut off from the depot, or else from most of the others."""
        possible = connected.copy()
        if not self._closed:
            # An open route is a closed one with a step from its last node back to its first.
            anywhere = slice(None)
            last, first = (anywhere if v is None else v for v in (self._end, self._depot))
            possible[last, first] = True
        part = _core.strong_components(_core.Graph(len(possible), *np.nonzero(possible)))
        apart = np.flatnonzero(part != np.bincount(part).argmax())
        if not len(apart):
            return None
        return f"no connections lead both to and from {self._nodes.described('node', apart)}"

    def _lift(self, order: Ints) -> Result:
        if self._closed:
            order = begun_at(order, self._depot or 0)
        stops = self._nodes.named(order)
        back = stops[:1] if self._closed and len(stops) > 1 else []
        return Result("feasible", routes=[Route(stops + back, None, stops)])

    def _evaluate(self, result: Result) -> float:
        nodes = self._nodes.claimed(only_route(result).nodes)
        need(self._depot in (None, nodes[0]), "the route does not start at the depot")
        need(self._end in (None, nodes[-1]), "the route ends in the wrong place")
        need(not self._closed or nodes[0] == nodes[-1], "the route does not end where it starts")
        visited = (nodes[:-1] or nodes) if self._closed else nodes
        once = sorted(visited) == list(range(len(self._nodes)))
        need(once, "the route does not visit each node exactly once")
        steps = [self._costs[u][v] for u, v in pairwise(nodes) if u != v]
        need(None not in steps, "the route takes a step that has no connection")
        return total(step or 0 for step in steps)
