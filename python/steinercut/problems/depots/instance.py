"""The instances of the depot problems, and the check of their routes."""

from abc import abstractmethod
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from ... import _core
from ..._core import DepotRule
from ...base.arrays import Ints
from ...base.errors import InputError
from ...base.run import Run
from ...network.turns import Trip
from ...published.rodriguez_pereira.several_depots import formulate
from ...result import Result
from ...routing.depots import Task
from ...solvers.session import Formulation
from .. import network, turn_rules
from ..costs import Scaled, scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need, reported_search
from .obstacles import obstacle, one_way_obstacle
from .pipeline import search_one_way_routes, search_routes
from .reach import one_way_reach
from .routes import Walk, quick_one_way_rings, quick_rings, walks_of
from .turning import answer_with_turns

VARIANTS = ("CA", "CO", "NO")


class _FromDepots(Instance):
    methods = ("auto", "two-index")

    def __init__(self, fields: Fields, depots_key: str) -> None:
        self._network = network.LabelledNetwork(fields, may_be_directed=True)
        super().__init__(fields, self._network.nodes)
        self._turns = turn_rules.TurnRules(fields, self._network)
        self._required = self._nodes.listed(fields, "required")
        self._depots = self._nodes.listed(fields, depots_key)
        if not len(self._depots):
            raise InputError(f"the list of {depots_key} is empty", (depots_key,))
        network.limit_stops(len(self._required) + len(self._depots), "required")

    @abstractmethod
    def _task(self) -> tuple[Task, Scaled]:
        """Return the task without turns. The costs begin with `all_costs` of the turn rules."""

    def _roles(self) -> tuple[Ints, Ints]:
        return self._required, self._depots

    def _solve(self, method: str, run: Run) -> Answer:
        self._turns.check_method(method)
        task, costs = self._task()
        if self._turns:
            lift = partial(self._lift_trips, task)
            return answer_with_turns(self._network, self._turns, task, costs, run, lift)
        if task.directed:
            return self._solve_one_way(task, costs, run)
        if cause := obstacle(self._network, task):
            return Answer.infeasible(cause)
        search = reported_search(costs, run)
        with suppress(_core.OutOfTime):
            search_routes(task, method, search, run)
        if search.solution is None:
            return Answer(self._lift(task, quick_rings(task)), 0, proven=False)
        return Answer.of(search, costs, lambda rings: self._lift(task, rings))

    def _solve_one_way(self, task: Task, costs: Scaled, run: Run) -> Answer:
        try:
            reach = one_way_reach(task, run)
        except _core.OutOfTime:
            return Answer(None, 0, proven=False)
        if cause := one_way_obstacle(self._network, task, reach):
            return Answer.infeasible(cause)
        search = reported_search(costs, run)
        with suppress(_core.OutOfTime):
            search_one_way_routes(task, search, run)
        if search.solution is None:
            return Answer(self._lift(task, quick_one_way_rings(task, reach.homes)), 0, proven=False)
        return Answer.of(search, costs, lambda rings: self._lift(task, rings))

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        self._turns.check_method(method)
        task, costs = self._task()
        return formulate(task.reduced(run, bypass=False), lambda times, is_open: None, run), costs

    def _lift(self, task: Task, rings: list[Ints]) -> Result:
        unfolded = self._network.folded.unfolded
        walks = [(nodes, unfolded(nodes[0], edges)) for nodes, edges in walks_of(task, rings)]
        return self._result_of(task, walks)

    def _lift_trips(self, task: Task, trips: list[Trip]) -> Result:
        along = self._network.nodes_along
        walks = [(np.array(along(trip.depot, trip.edges.tolist())), trip.edges) for trip in trips]
        return self._result_of(task, walks)

    def _result_of(self, task: Task, walks: list[Walk]) -> Result:
        routes = []
        waiting = task.customers
        for nodes, edges in walks:
            routes.append(self._network.route(nodes, edges, waiting))
            waiting = np.setdiff1d(waiting, nodes)
        opened = [route.nodes[0] for route in routes] if task.rule == DepotRule.located else None
        return Result("feasible", routes=routes, open=opened)

    def _steps(
        self, result: Result, homes: set[int], must_move: set[int], consistent: bool
    ) -> list[float]:
        net = self._network
        steps: list[float] = []
        visited, moved = set(homes), set[int]()
        for nodes, costs in map(self._turns.follow, result.routes):
            start = net.names("node", nodes[:1])
            need(nodes[0] == nodes[-1], f"the route from {start} does not end there")
            need(nodes[0] in homes, f"no route may start at {start}")
            need(not costs or nodes[0] not in moved, f"two routes start at {start}")
            passed = sorted(homes.intersection(nodes) - {nodes[0]})
            need(
                not (consistent and passed),
                f"the route from {start} passes {net.names('depot', passed)}",
            )
            moved.update(nodes[:1] if costs else ())
            visited.update(nodes)
            steps += costs
        need(must_move <= moved, f"no route leaves {net.names('depot', sorted(must_move - moved))}")
        missed = sorted(set(self._required.tolist()) - visited)
        need(not missed, f"the routes miss {net.names('node', missed)}")
        return steps


class MultiDepot(_FromDepots):
    problem = "multi-depot"
    _keys = (*network.KEYS, *turn_rules.KEYS, "required", "depots", "variant")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields, "depots")
        self._variant = fields.choice("variant", VARIANTS)

    def _fields(self) -> dict[str, Any]:
        return self._network.fields() | {
            "required": self._nodes.written(self._required),
            "depots": self._nodes.written(self._depots),
            "variant": self._variant,
            **self._turns.fields(),
        }

    def _task(self) -> tuple[Task, Scaled]:
        net, count = self._network, len(self._depots)
        customers = np.setdiff1d(self._required, self._depots)
        rule = DepotRule.passable if self._variant == "NO" else DepotRule.own_routes
        all_used = self._variant == "CA"
        costs = scaled(self._turns.all_costs()) if self._turns else net.scaled
        task = Task(
            net.folded.graph,
            net.folded.per_edge(costs.values),
            customers,
            self._depots,
            rule,
            np.zeros(count),
            count,
            all_used,
            net.folded.directed,
        )
        return task, costs

    def _evaluate(self, result: Result) -> float:
        depots = set(self._depots.tolist())
        must_move = depots if self._variant == "CA" else set()
        return total(self._steps(result, depots, must_move, self._variant != "NO"))


class Location(_FromDepots):
    problem = "location"
    _keys = (*network.KEYS, *turn_rules.KEYS, "required", "sites", "max_open", "opening_costs")

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields, "sites")
        self._max_open = fields.count("max_open")
        self._fees = (
            self._nodes.table(fields, "opening_costs", "cost") if "opening_costs" in fields else {}
        )
        if len(others := np.setdiff1d(list(self._fees), self._depots).astype(int)):
            cause = f"{self._network.names('node', others[:1])} has an opening cost but is no site"
            raise InputError(cause, ("opening_costs", list(self._fees).index(others[0])))

    def _fields(self) -> dict[str, Any]:
        return self._network.fields() | {
            "required": self._nodes.written(self._required),
            "sites": self._nodes.written(self._depots),
            "max_open": self._max_open,
            "opening_costs": self._nodes.records(self._fees) or None,
            **self._turns.fields(),
        }

    def _fee(self, site: int) -> float:
        return self._fees.get(site, [0])[0]

    def _task(self) -> tuple[Task, Scaled]:
        net = self._network
        costs = scaled(
            self._turns.all_costs() + [self._fee(site) for site in self._depots.tolist()]
        )
        cost, fee = np.split(costs.values, [-len(self._depots)])
        most_open = min(self._max_open, len(fee))
        task = Task(
            net.folded.graph,
            net.folded.per_edge(cost),
            self._required,
            self._depots,
            DepotRule.located,
            fee,
            most_open,
            directed=net.folded.directed,
        )
        return task, costs

    def _evaluate(self, result: Result) -> float:
        opened = set(self._nodes.claimed(result.open))
        need(opened <= set(self._depots.tolist()), "an open node is not a site")
        need(len(opened) <= self._max_open, f"more than {self._max_open} sites are open")
        steps = self._steps(result, opened, opened - set(self._required.tolist()), consistent=True)
        return total(steps + [self._fee(site) for site in opened])
