"""A closed walk from each depot of a network, with a copy of the edges for each."""

from itertools import count

import numpy as np

from ... import _core
from ..._core import Effort
from ...base.arrays import Ints, Reals, flags
from ...base.errors import InputError
from ...base.run import Run
from ...problems.instance import Instance
from ...problems.network import LabelledNetwork
from ...result import Result
from ...routing.plan import Trip
from ...solvers.model import Model, Rows
from .parts import ProblemPart, Sum
from .walk_cuts import WalkColumns, cuts_of


class Walks(ProblemPart):
    """A route with an end is closed by one more edge, which leads back to its start for nothing."""

    def __init__(
        self, instance: Instance, network: LabelledNetwork, most_crossings: int | None
    ) -> None:
        data = instance.to_dict()
        if rules := sorted(
            data.keys() & {"turns", "u_turn_cost", "required_edges", "required_any", "closed"}
        ):
            raise InputError(f"a model of one's own cannot take the street rule {rules[0]!r}")
        self._network = network
        self._is_location = instance.problem == "location"
        self._customers, homes = instance._roles()
        is_tour = instance.problem == "stsp"
        self._depots = np.append(homes, self._customers)[:1] if is_tour else homes
        is_open = is_tour and len(set(homes)) > 1
        self._graph = _core.Graph(
            len(network.nodes),
            np.append(network.tails, homes[1 : 1 + is_open]),
            np.append(network.heads, homes[: int(is_open)]),
        )
        # On one-way streets, each leg between two stops may need the same arc.
        most = most_crossings or (len(self._customers) + 2 if network.directed else 2)
        self.assumption = f" if no route crosses an edge more than {most} times"
        self.model = Model()
        self._add_walks(most)
        self._add_visits(most)
        self._opened = self._visited[np.arange(len(self._depots)), self._depots]
        if self._is_location:
            self._add_sites(data)
        else:
            self.model.lower[self._anyone[np.setdiff1d(self._customers, self._depots)]] = 1
            self._apply_variant(data.get("variant", "NO"))
        self._seeds = count()

    def edge(self, position: object, depot: int | None) -> Sum:
        return self._crossings_of(np.array([self._network.edge(position, ())]), depot)

    def crossings(self, tail: int, head: int, depot: int | None) -> Sum:
        network = self._network
        is_between = (network.tails == tail) & (network.heads == head)
        if not network.directed:
            is_between |= (network.tails == head) & (network.heads == tail)
        if not is_between.any():
            ends = (network.names("node", [end]) for end in (tail, head))
            raise InputError("no edge leads from {} to {}".format(*ends))
        return self._crossings_of(np.flatnonzero(is_between), depot)

    def visits(self, node: int, depot: int | None) -> Sum:
        return [(self._visits[self._routes_of(depot), node], 1)]

    def visited(self, node: int, depot: int | None) -> Sum:
        own = self._anyone[[node]] if depot is None else self._visited[self._routes_of(depot), node]
        return [(own, 1)]

    def opened(self, depot: int) -> Sum:
        return [(self._opened[self._routes_of(depot)], 1)]

    def separate(self, point: Reals, effort: Effort, run: Run) -> Rows:
        is_sure = self.model.lower[self._anyone] > 0
        routes = zip(self._depots.tolist(), self._once, self._pairs, self._visited, strict=True)
        return Rows.stack(
            [
                cuts_of(
                    WalkColumns(self._graph, *route),
                    is_sure if len(self._depots) == 1 else None,
                    point,
                    effort,
                    next(self._seeds),
                    run,
                )
                for route in routes
            ]
        )

    def result_at(self, point: Reals) -> Result:
        network = self._network
        is_waiting = flags(len(network.nodes), self._customers)
        routes = []
        for route, depot in enumerate(self._depots.tolist()):
            if self._is_location and point[self._opened[route]] < 0.5:
                continue
            times = np.rint(point[self._once[route]] + 2 * point[self._pairs[route]])
            nodes, edges = _euler_trail(network, times.astype(int), depot)
            routes.append(network.route(Trip(nodes, edges, 0, nodes[:0]), is_waiting))
            is_waiting[nodes] = False
        opened = [route.nodes[0] for route in routes] if self._is_location else None
        return Result("feasible", routes=routes, open=opened)

    def point_of(self, result: Result) -> Reals:
        nodes = self._network.nodes
        point = np.zeros(self.model.column_count)
        for route in result.routes:
            (start,) = nodes.claimed(route.nodes[:1])
            at = int(np.argmax(self._depots == start))
            times = np.bincount(np.array(route.edges, dtype=int), minlength=self._graph.edge_count)
            times[len(self._network.costs) :] = 1
            point[self._pairs[at]], point[self._once[at]] = np.divmod(times, 2)
            ends = np.append(self._graph.tails, self._graph.heads)
            point[self._visits[at]] = np.bincount(ends, np.tile(times, 2), len(nodes)) / 2
        point[self._visited] = point[self._visits] > 0
        point[self._anyone] = point[self._visited].any(axis=0)
        if self._is_location:
            point[self._opened] = np.isin(self._depots, nodes.claimed(result.open))
        return point

    def _add_walks(self, most: int) -> None:
        """An edge is crossed `once` and in some `pairs` of times, so that `once` is its parity."""
        model = self.model
        graph = self._graph
        count = len(self._network.costs)
        shape = len(self._depots), graph.edge_count
        cost = np.append(self._network.costs, np.zeros(graph.edge_count - count))
        is_given = np.arange(graph.edge_count) < count
        is_proper = graph.tails != graph.heads
        self._once = model.add_columns(shape, cost, lower=~is_given, upper=is_proper)
        self._pairs = model.add_columns(shape, 2 * cost, upper=most // 2 * (is_given & is_proper))
        if most % 2 == 0:
            rows = np.arange(self._once.size).reshape(shape)
            model.at_most(rows.size, most // 2, (rows, self._once, 1), (rows, self._pairs, 1))

    def _add_visits(self, most: int) -> None:
        model = self.model
        graph = self._graph
        shape = len(self._depots), graph.node_count
        ends = graph.tails, graph.heads
        degree = np.bincount(np.append(*ends), minlength=graph.node_count)
        self._visits = visits = model.add_columns(shape, upper=most * degree // 2, priority=1)
        self._visited = visited = model.add_columns(shape, priority=1)
        self._anyone = model.add_columns(graph.node_count, priority=1)
        row = np.arange(visits.size).reshape(shape)
        parts = (self._once, 1), (self._pairs, 2)
        # A directed walk leaves a node as often as it enters.
        for counted in [ends[:1], ends[1:]] if self._network.directed else [ends]:
            steps = [(row[:, end], own, times) for end in counted for own, times in parts]
            model.equal(row.size, 0, *steps, (row, visits, -len(counted)))
        model.at_least(row.size, 0, (row, visits, 1), (row, visited, -1))
        edge_row = np.arange(self._once.size).reshape(self._once.shape)
        for end in ends:
            steps = [(edge_row, own, -1) for own, _ in parts]
            model.at_least(edge_row.size, 0, *steps, (edge_row, visited[:, end], (most + 1) // 2))
        model.at_least(row.size, 0, (row, self._anyone, 1), (row, visited, -1))
        model.at_least(graph.node_count, 0, (row[0], visited, 1), (row[0], self._anyone, -1))

    def _apply_variant(self, variant: str) -> None:
        if variant != "NO":
            self.model.upper[self._visited[:, self._depots]] = np.eye(len(self._depots))
        self.model.lower[self._opened] = variant == "CA"

    def _add_sites(self, data: dict[str, object]) -> None:
        """An open site has a route unless it is a customer, and no other route passes it."""
        model = self.model
        sites = self._depots
        moves = self._opened
        fees = dict(data.get("opening_costs", []))  # type: ignore[call-overload]
        cost = [fees.get(site, 0) for site in self._network.nodes.written(sites)]
        self._opened = opened = model.add_columns(len(sites), cost, priority=2)
        rows = np.arange(len(sites))
        is_customer = np.isin(sites, self._customers)
        model.at_least(len(rows), 0, (rows, opened, 1), (rows, moves, -1))
        model.at_least(len(rows), 0, (rows, moves, 1), (rows, opened, -1.0 * ~is_customer))
        model.at_least(len(rows), is_customer, (rows, opened, 1), (rows, self._anyone[sites], 1))
        model.lower[self._anyone[np.setdiff1d(self._customers, sites)]] = 1
        model.at_most(1, np.array(data["max_open"]), (0, opened, 1))
        routes, others = np.nonzero(rows[:, None] != rows)
        pairs = np.arange(len(routes))
        passing = self._visited[routes, sites[others]]
        model.at_most(len(pairs), 1, (pairs, passing, 1), (pairs, opened[others], 1))

    def _routes_of(self, depot: int | None) -> Ints:
        if depot is not None and depot not in self._depots:
            raise InputError(f"no route starts at {self._network.names('node', [depot])}")
        return np.flatnonzero((self._depots == depot) | (depot is None))

    def _crossings_of(self, edges: Ints, depot: int | None) -> Sum:
        own = np.ix_(self._routes_of(depot), edges)
        return [(self._once[own], 1), (self._pairs[own], 2)]


def _euler_trail(network: LabelledNetwork, times: Ints, start: int) -> tuple[Ints, Ints]:
    """Return the nodes and the edges of a walk that crosses each given edge so many times."""
    left = times[: len(network.costs)].tolist()
    ways: list[list[tuple[int, int]]] = [[] for _ in range(len(network.nodes))]
    for edge in np.flatnonzero(left).tolist():
        ways[network.tails[edge]].append((network.heads[edge], edge))
        if not network.directed:
            ways[network.heads[edge]].append((network.tails[edge], edge))
    path = [(start, -1)]
    finished = []
    while path:
        own = ways[path[-1][0]]
        if not own:
            finished.append(path.pop())
        elif left[own[-1][1]]:
            left[own[-1][1]] -= 1
            path.append(own[-1])
        else:
            own.pop()
    nodes, edges = np.transpose(finished[::-1])
    return nodes, edges[1:]
