"""The two-index model of a fleet, with capacity and precedence cuts in a solver's callbacks.

The depot is node 0, and job j is node j + 1.
"""

import numpy as np

from .... import _core
from ...._core import Effort
from ....base.arrays import Flags, Reals
from ....base.run import Run
from ....base.tolerances import AGREEMENT, LEAST_VIOLATION
from ....solvers.model import NO_ROWS, Model, Rows
from ....solvers.session import Formulation
from ....solvers.sifting import sift_and_branch
from ...obstacles.fleet import Prospects
from .bounds import demands_of, least_costs
from .plans import Plans
from .stations import Route, Stations

_CUTS_A_ROUND = 50
_FIRST_ARCS = 6


def misfit(stations: Stations) -> str | None:
    """Return what the model cannot take. Without those, a route costs the sum of its arcs."""
    routing = stations.routing
    misfits = {
        "several kinds of vehicle": len(routing.vehicles) > 1,
        "jobs that may be left out": np.isfinite(stations.prizes).any(),
        "jobs with a choice of places or of directions": len(stations.job_of) > len(routing.jobs),
        "times for which a dearer path may be needed": stations.table.has_quicker_legs
        and _is_hurried(stations),
    }
    return next((words for words, is_there in misfits.items() if is_there), None)


def _is_hurried(stations: Stations) -> bool:
    return stations.has_windows() or stations.routing.vehicle.horizon < np.inf


class TwoIndexModel:
    """Where the direction of a route cannot matter, there is one column for both directions."""

    def __init__(self, plans: Plans, prospects: Prospects, run: Run) -> None:
        self._plans = plans
        self._run = run
        stations = plans.stations
        routing = stations.routing
        self._demands = demands_of(prospects)
        self._pairs = routing.jobs.pairs
        fee = routing.vehicle.fee
        costs = least_costs(stations)
        count = len(costs)
        run.afford(10 * count**2)
        costs[0] -= fee / 2
        costs[:, 0] += fee / 2
        only_one_load = len(self._demands) <= 1 and routing.vehicle.budget == np.inf
        self._is_directed = bool(
            self._pairs or _is_hurried(stations) or not only_one_load or (costs != costs.T).any()
        )
        is_column = np.isfinite(costs) if self._is_directed else np.triu(np.isfinite(costs))
        self._tails, self._heads = tails, heads = np.nonzero(is_column)
        self._graph = _core.Graph(count, tails, heads)
        self._model = model = Model()
        # A route of one job takes its edge twice.
        upper = 1 + ((tails == 0) & (not self._is_directed))
        columns = model.add_columns(len(tails), costs[tails, heads], upper=upper)
        vehicles = min(routing.vehicle.count, count)
        from_depot = 0, columns[tails == 0], 1
        if self._is_directed:
            model.equal(count - 1, 1, (tails - 1, columns, 1))
            model.equal(count - 1, 1, (heads - 1, columns, 1))
            model.at_most(1, vehicles, from_depot)
        else:
            model.equal(count - 1, 2, (tails - 1, columns, 1), (heads - 1, columns, 1))
            model.at_most(1, 2 * vehicles, from_depot)

    def formulation(self) -> Formulation:
        def accept(point: Reals) -> None:
            self._plans.offer(self._routes(point))

        return Formulation(self._model, accept, self._separate, stall_rounds=10)

    def solve(self) -> None:
        search = self._plans.search
        first = self._first_columns()
        sift_and_branch(self.formulation(), lambda _: self._separate, first, search, self._run)

    def _first_columns(self) -> Flags:
        order = np.lexsort((self._model.cost, self._tails))
        rank = np.arange(len(order)) - np.searchsorted(self._tails, self._tails)
        is_first: Flags = (self._tails == 0) | (self._heads == 0)
        is_first[order[rank < _FIRST_ARCS]] = True
        for route in self._plans.search.solution or []:
            is_first |= self._arcs_of(route)
        return is_first

    def _arcs_of(self, route: Route) -> Flags:
        nodes = np.array([-1, *route[1], -1]) + 1
        width = self._graph.node_count
        ends = np.array([nodes[:-1], nodes[1:]])
        tails, heads = ends if self._is_directed else np.sort(ends, axis=0)
        return np.isin(self._tails * width + self._heads, tails * width + heads)

    def _separate(self, point: Reals, effort: Effort) -> Rows:
        values = np.maximum(point, 0)
        found = [self._run.counted("capacity", lambda: self._capacity_cuts(values))]
        if self._pairs:
            found.append(self._run.counted("precedence", lambda: self._precedence_cuts(values)))
        rows = Rows.stack(found)
        if len(rows) or effort != Effort.integer:
            return rows
        return self._run.counted("false route", lambda: self._against_false_routes(point))

    def _capacity_cuts(self, values: Reals) -> Rows:
        is_job = np.arange(self._graph.node_count) > 0
        found = []
        for loads, capacity in self._demands or [(np.zeros(len(is_job) - 1), 1.0)]:
            room = capacity * (1 + AGREEMENT)
            own = _core.Loads(room, ~is_job, np.append(0, loads), loads[:0], is_job)
            settings = self._is_directed, self._run.seed, LEAST_VIOLATION, _CUTS_A_ROUND
            found.append(Rows(*_core.capacity_cuts(self._graph, values, own, *settings)[0]))
        return Rows.stack(found)

    def _precedence_cuts(self, values: Reals) -> Rows:
        assert self._pairs
        pairs = self._pairs.first + 1, self._pairs.second + 1
        rows, _, _ = _core.precedence_cuts(
            self._graph, values, 0, *pairs, LEAST_VIOLATION, _CUTS_A_ROUND
        )
        return Rows(*rows)

    def _against_false_routes(self, point: Reals) -> Rows:
        """A route that breaks any other rule is ruled out alone: not all its arcs are taken."""
        rows = [NO_ROWS]
        for route in self._routes(point):
            if self._plans.note(*route) == np.inf:
                arcs = np.flatnonzero(self._arcs_of(route))
                if self._is_directed:
                    rows.append(Rows.of(1, 1 - len(arcs), [(0, arcs, -1)]))
                else:
                    rows.append(self._against_overload(route))
        return Rows.stack(rows)

    def _against_overload(self, route: Route) -> Rows:
        """These jobs are too heavy together, by less than the capacity cuts allow for rounding."""
        nodes = np.array(route[1]) + 1
        crossing = np.flatnonzero(np.isin(self._tails, nodes) != np.isin(self._heads, nodes))
        return Rows.of(1, 4, [(0, crossing, 1)])

    def _routes(self, point: Reals) -> list[Route]:
        onward: list[list[int]] = [[] for _ in range(self._graph.node_count)]
        for column in np.repeat(np.arange(len(point)), np.rint(point).astype(int)).tolist():
            tail = int(self._tails[column])
            head = int(self._heads[column])
            onward[tail].append(head)
            if not self._is_directed:
                onward[head].append(tail)
        routes: list[Route] = []
        while onward[0]:
            nodes = [0]
            while len(nodes) == 1 or nodes[-1]:
                nodes.append(onward[nodes[-1]].pop())
                if not self._is_directed:
                    onward[nodes[-1]].remove(nodes[-2])
            routes.append((0, tuple(node - 1 for node in nodes[1:-1])))
        return routes
