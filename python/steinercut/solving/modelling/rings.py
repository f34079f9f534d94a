"""The ring star's published model, whose cuts hold for all its solutions."""

from dataclasses import replace

import numpy as np

from ..._core import Effort
from ...base.arrays import Ints, Reals
from ...base.errors import InputError
from ...base.run import Run
from ...problems.ring_star import RingStar
from ...published.sundar_rathinam.model import Assignments
from ...result import Result
from ...solvers.model import Rows
from .parts import ProblemPart, Sum


class Rings(ProblemPart):
    """The model numbers the depots first, and the instance numbers the nodes as they were given."""

    def __init__(self, instance: RingStar) -> None:
        self._instance = instance
        finder, costs = instance._finder(Run())
        self._assignments = Assignments(finder, ~np.eye(len(finder.star), dtype=bool))
        self._rings = self._assignments.rings
        self.model = self._rings.model
        self.model.cost *= float(costs.unit)
        customers, depots = instance._roles()
        self._given: Ints = np.append(depots, customers)
        self._number = np.argsort(self._given)
        # The last columns say which depots have a ring.
        has_ring = self.model.column_count - len(depots) + np.arange(len(depots))
        self._on_ring: Ints = np.append(has_ring, self._rings.on_ring)
        self._run: Run | None = None

    def crossings(self, tail: int, head: int, depot: int | None) -> Sum:
        _refuse_one_ring(depot)
        rings = self._rings
        low, high = sorted(self._number[[tail, head]])
        own = (rings.tails == low) & (rings.heads == high)
        return [(rings.edges[own], rings.crossings[own])]

    def visited(self, node: int, depot: int | None) -> Sum:
        _refuse_one_ring(depot)
        return [(self._on_ring[self._number[[node]]], 1)]

    visits = visited

    def opened(self, depot: int) -> Sum:
        if self._number[depot] >= self._rings.depot_count:
            raise InputError(f"{self._instance._nodes.described('node', [depot])} is no depot")
        return self.visited(depot, None)

    def assigned(self, customer: int, host: int) -> Sum:
        customers, hosts = self._assignments.arcs
        own = (customers == self._number[customer]) & (hosts == self._number[host])
        return [(self._rings.assigned[own], 1)]

    def separate(self, point: Reals, effort: Effort, run: Run) -> Rows:
        if run is not self._run:
            everything = np.ones(self.model.column_count, dtype=bool)
            self._separate = self._rings.separator(everything, run, None)
            self._run = run
        return self._separate(point, effort)

    def result_at(self, point: Reals) -> Result:
        instance = self._instance
        result = instance._lift([self._given[ring] for ring in self._rings.rings_at(point)])
        pairs = np.transpose(self._assignments.arcs)[point[self._rings.assigned] > 0.5]
        return replace(result, assignments=list(map(instance._nodes.named, self._given[pairs])))

    def point_of(self, result: Result) -> Reals:
        claimed = self._instance._nodes.claimed
        rings = [self._number[claimed(route.nodes[:-1] or route.nodes)] for route in result.routes]
        point = self._rings.point_of(rings)
        for ring in rings:
            point[self._on_ring[ring[0]]] = len(ring) > 1
        for pair in result.assignments or []:
            ((column, _),) = self.assigned(*claimed(pair))
            point[column] = 1
        return point


def _refuse_one_ring(depot: int | None) -> None:
    if depot is not None:
        raise InputError("the model of a ring star does not tell one depot's ring from another's")
