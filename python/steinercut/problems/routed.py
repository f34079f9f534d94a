"""What the problems share that translate into a routing."""

import math
from abc import abstractmethod
from dataclasses import replace
from typing import Any

from .. import _core
from ..base.arrays import Reals
from ..base.run import Run
from ..engines.table import ENGINES, engine_for
from ..network.streets import Streets
from ..published.table import METHODS
from ..result import Result
from ..routing import Jobs, Names, NoPlan, Routing, Vehicle
from ..routing.plan import Plan
from ..solvers.session import Formulation
from . import network, turn_rules
from .costs import Scaled, scaled
from .fields import Fields
from .instance import Answer, Instance, reported_search

KEYS = (*network.KEYS, *turn_rules.KEYS)


class RoutedInstance(Instance):
    """A subclass reads its keys, says what its jobs and vehicles are, and checks its routes."""

    def __init__(self, fields: Fields, timed: bool = False) -> None:
        self._network = network.LabelledNetwork(fields, timed, may_be_directed=True)
        super().__init__(fields, self._network.nodes)
        self._turns = turn_rules.TurnRules(fields, self._network)

    @abstractmethod
    def _routing(self) -> tuple[Routing, Scaled]:
        """Return what `_on_streets` makes, and the scale of its objective."""

    @abstractmethod
    def _result(self, plan: Plan) -> Result: ...

    def _street_costs(self) -> Scaled:
        """Return `all_costs` of the turn rules, for a problem that has no other costs."""
        return scaled(self._turns.all_costs()) if self._turns else self._network.scaled

    def _on_streets(
        self, costs: Reals, jobs: Jobs, *vehicles: Vehicle, times: Reals | None = None, **rules: Any
    ) -> Routing:
        """The jobs are at given nodes and edges. `costs` are `all_costs` on some scale."""
        net = self._network
        folding = net.folding
        cost = costs[: len(net.costs)]
        if folding:
            # Costs that differ by direction only in rounding must not hide a two-way street.
            cost = folding.evened(cost)
            times = None if times is None else folding.evened(times)
        streets = replace(Streets.of(net.graph, cost, net.directed), time=times)
        # Folding drops edges, which turns and jobs might name.
        if folding and not self._turns and not len(jobs.edges.items):
            streets = folding.folded(streets)
        turns = self._turns
        names = Names(net.names, net.street_names, turns.forbidden, turns.name, self._given_time)
        routing = Routing(streets, jobs, vehicles, names, **rules)
        return routing.with_turns(turns.scaled(costs)) if turns else routing

    def _given_time(self, time: float) -> float:
        return time

    def _first_bound(self) -> float:
        return -math.inf if self._maximises else 0

    def _solve(self, method: str, run: Run) -> Answer:
        routing, costs = self._routing()
        engine = engine_for(routing, METHODS.get(method, ENGINES), method)
        search = reported_search(costs, run, self._first_bound())
        try:
            plan = engine.solve(routing, search, run)
        except NoPlan as obstacle:
            return Answer.infeasible(str(obstacle))
        except _core.OutOfTime:
            plan = None
        is_proven = plan is not None and search.finished
        result = None if plan is None else self._result(plan)
        return Answer(result, costs.restore(search.bound), is_proven)

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        routing, costs = self._routing()
        return engine_for(routing, METHODS[method], method).formulate(routing, run), costs
