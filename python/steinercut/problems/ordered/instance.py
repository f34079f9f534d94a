"""The ordered-tours instance, and the check of its routes."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ... import _core, solvers
from ...base.arrays import Ints
from ...base.errors import InputError, shown
from ...base.run import Run
from ...base.search import Search
from ...network.streets import nodes_along
from ...published.gabrel import cut
from ...published.gabrel.paths import PathMaster
from ...published.gabrel.tours import Paths, Tours
from ...result import Result, Route
from ...solvers.session import Formulation
from .. import network
from ..costs import Scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, reported_search
from .design import solve_by_design


class OrderedTours(Instance):
    problem = "ordered-tours"
    methods = ("auto", "cut", "branch-and-price")
    _keys = (*network.KEYS, "tours")

    def __init__(self, fields: Fields) -> None:
        self._network = network.LabelledNetwork(fields)
        super().__init__(fields, self._network.nodes)
        self._orders = []
        for position, tour in enumerate(fields.items("tours")):
            if not isinstance(tour, list | tuple) or len(tour) < 2:
                raise InputError(
                    f"a tour is a list of two or more terminals, not {shown(tour)}",
                    ("tours", position),
                )
            order = self._nodes.all_known(tour, ("tours", position))
            if len(set(order)) < len(order):
                raise InputError(f"the tour {shown(tour)} repeats a terminal", ("tours", position))
            self._orders.append(np.array(order))
        if not self._orders:
            raise InputError("the list of tours is empty", ("tours",))

    def _fields(self) -> dict[str, Any]:
        return self._network.fields() | {"tours": list(map(self._nodes.written, self._orders))}

    def _tours(self, run: Run) -> Tours:
        net = self._network
        return Tours(
            net.graph, net.scaled.values, self._orders, reported_search(net.scaled, run), run
        )

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        if method != "cut":
            return super()._formulate(method, run)
        return cut.formulate(self._tours(run)), self._network.scaled

    def _lp_bound(self, method: str, run: Run) -> float:
        if method == "cut":
            return super()._lp_bound(method, run)
        tours = self._tours(run)
        tours.offer(tours.route(tours.cost))
        bound = solvers.priced_bound(PathMaster(tours), tours.search.cost, run)
        return self._network.scaled.restore(bound)

    def _roles(self) -> tuple[Ints, Ints]:
        return np.unique(np.concatenate(self._orders)), np.zeros(0, dtype=int)

    def _solve(self, method: str, run: Run) -> Answer:
        if method == "branch-and-price":
            solvers.check_pricing(run)
        tours = self._tours(run)
        with suppress(_core.OutOfTime):
            if cause := self._start(tours, run):
                return Answer.infeasible(cause)
            tours.search_locally()
            if method == "auto":
                solve_by_design(tours)
            elif method == "cut":
                solvers.branch_and_cut(cut.formulate(tours), tours.search, run)
            else:
                solvers.branch_and_price(PathMaster(tours), tours.search, run)
        return Answer.of(tours.search, self._network.scaled, self._lift)

    def _start(self, tours: Tours, run: Run) -> str | None:
        """Offer a first solution, or return why there is none."""
        paths = tours.route(tours.cost)
        # Tours meet only in the cost, so each is feasible or not by itself.
        for position, order in enumerate(self._orders):
            own = np.flatnonzero(tours.tour == position)
            if len(paths[own[0]]):
                continue
            alone: Search[Paths] = Search(integral=True)
            free = Tours(tours.graph, 0 * tours.cost, [order], alone, run)
            solvers.branch_and_cut(cut.formulate(free), alone, run)
            if alone.solution is not None:
                paths[own[0] : own[-1] + 1] = alone.solution
            elif alone.finished:
                terminals = self._network.names("terminal", order)
                return f"tour {position} has no cycle through its {terminals} in that order"
        tours.offer(paths)
        if tours.search.solution is not None:
            tours.bound_by_degrees()
        return None

    def _lift(self, paths: Sequence[Ints]) -> Result:
        routes = []
        sections = iter(paths)
        for order in self._orders:
            edges = [edge for _ in order for edge in next(sections).tolist()]
            nodes = nodes_along(
                self._network.tails, self._network.heads, int(order[0]), np.array(edges, dtype=int)
            )
            routes.append(Route(self._nodes.named(nodes), edges, self._nodes.named(order)))
        return Result("feasible", routes=routes)

    def _evaluate(self, result: Result) -> float:
        need(len(result.routes) == len(self._orders), "expected one route per tour")
        bought: set[int] = set()
        for position, (order, route) in enumerate(zip(self._orders, result.routes, strict=True)):
            (*nodes, last), _ = self._network.follow(route)
            edges = set(route.edges or [])
            terminals = order.tolist()
            need(nodes[:1] == [last], f"route {position} is not closed")
            need(
                len(set(nodes)) == len(edges) == len(nodes),
                f"route {position} repeats a node or an edge",
            )
            need(
                [v for v in nodes if v in terminals] == terminals,
                f"route {position} does not meet its terminals in order",
            )
            bought |= edges
        return total(self._network.costs[edge] for edge in bought)
