"""The ring star's instance, and the check of its solutions."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np

from ... import _core
from ...base.arrays import Ints
from ...base.errors import InputError, named
from ...base.run import Run
from ...engines.arcs.ring_star.search import RingSearch
from ...published.sundar_rathinam.branch_and_cut import as_published
from ...result import Result, Route
from ...solvers.session import Formulation
from ..costs import Scaled, scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, reported_search
from ..nodes import matrix_nodes
from .pipeline import solve_ring_star


class RingStar(Instance):
    problem = "ring-star"
    methods = ("auto", "two-index")
    _keys = ("depots", "ring_costs", "assignment_costs", "nodes")

    def __init__(self, fields: Fields) -> None:
        self._ring = fields.matrix("ring_costs", symmetric=True)
        self._star = fields.matrix("assignment_costs", symmetric=False, size=len(self._ring))
        super().__init__(fields, matrix_nodes(fields, len(self._ring)))
        self._depots = self._nodes.listed(fields, "depots")
        if not len(self._depots):
            raise InputError("a ring star needs a depot", ("depots",))
        self._customers = np.setdiff1d(np.arange(len(self._ring)), self._depots)

    def _fields(self) -> dict[str, Any]:
        labels = self._nodes.labels
        return {
            "depots": self._nodes.written(self._depots),
            "ring_costs": [list(row) for row in self._ring],
            "assignment_costs": [list(row) for row in self._star],
            "nodes": None if labels == list(range(len(labels))) else list(labels),
        }

    def _roles(self) -> tuple[Ints, Ints]:
        return self._customers, self._depots

    def _matrix(self) -> Sequence[Sequence[float | None]]:
        return self._ring

    def _finder(self, run: Run) -> tuple[RingSearch, Scaled]:
        order = np.append(self._depots, self._customers)
        matrices = np.array([self._ring, self._star], dtype=float)[:, order][:, :, order]
        for matrix in matrices:
            np.fill_diagonal(matrix, 0)
        costs = scaled(matrices.ravel())
        ring, star = costs.values.reshape(matrices.shape)
        return RingSearch(ring, star, len(self._depots), reported_search(costs, run), run), costs

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        finder, costs = self._finder(run)
        return as_published(finder), costs

    def _solve(self, method: str, run: Run) -> Answer:
        finder, costs = self._finder(run)
        with suppress(_core.OutOfTime):
            solve_ring_star(finder, method)
        order = np.append(self._depots, self._customers)
        return Answer.of(
            finder.search, costs, lambda rings: self._lift([order[ring] for ring in rings])
        )

    def _lift(self, rings: list[Ints]) -> Result:
        hosts = np.concatenate(rings).tolist()
        routes = []
        for ring in map(self._nodes.named, rings):
            routes.append(Route(ring + ring[:1] if len(ring) > 1 else ring, None, ring[1:]))
        assignments = [
            self._nodes.named([customer, min(hosts, key=self._star[customer].__getitem__)])
            for customer in np.setdiff1d(self._customers, hosts).tolist()
        ]
        return Result("feasible", routes=routes, assignments=assignments)

    def _evaluate(self, result: Result) -> float:
        depots = set(self._depots.tolist())
        rings = [self._nodes.claimed(route.nodes) for route in result.routes]
        need(
            all(r[0] == r[-1] and r[0] in depots for r in rings),
            "a ring must start and end at a depot",
        )
        need(len({ring[0] for ring in rings}) == len(rings), "a depot has two rings")
        need(all(len(ring) != 2 for ring in rings), "a ring has a step but no customer")
        need(isinstance(result.assignments, list), "the assignments are missing")
        pairs = [self._nodes.claimed(pair) for pair in result.assignments or []]
        need(all(len(pair) == 2 for pair in pairs), "an assignment is [customer, host]")
        on_ring = [node for ring in rings for node in ring[1:-1]]
        placed = Counter(on_ring + [customer for customer, _ in pairs])
        wrong = [v for v in range(len(self._nodes)) if placed[v] != (v not in depots)]
        need(
            not wrong,
            f"not placed exactly once, or a depot: {named('node', self._nodes.named(wrong))}",
        )
        need({host for _, host in pairs} <= depots.union(on_ring), "a host is on no ring")
        steps = [self._ring[u][v] for ring in rings for u, v in pairwise(ring)]
        return total(steps + [self._star[customer][host] for customer, host in pairs])
