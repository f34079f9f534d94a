"""The steps of a solve of a depot problem that has turns."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from ... import _core
from ...base.run import Run
from ...engines.arcs.depots.open_sites import offer_rings, solve_with_turns
from ...network.turns import Trip
from ...result import Result
from ...routing.depots import Task
from ..costs import Scaled
from ..instance import Answer, reported_search
from ..network import LabelledNetwork
from ..turn_rules import TurnRules
from .obstacles import turning_obstacle
from .reach import one_way_reach
from .routes import quick_one_way_rings


def answer_with_turns(
    network: LabelledNetwork,
    turns: TurnRules,
    folded: Task,
    costs: Scaled,
    run: Run,
    lift: Callable[[list[Trip]], Result],
) -> Answer:
    """`folded` is the task without turns, and `costs` begin with `all_costs` of the turns."""
    streets = turns.expanded(costs.values[: len(turns.all_costs())])
    task = replace(folded, graph=streets.graph, cost=streets.cost, directed=True)
    graph = network.graph
    plain = replace(task, graph=graph, cost=costs.values[: graph.edge_count], all_used=False)
    try:
        if cause := turning_obstacle(network, task, streets, run):
            return Answer.infeasible(cause)
        homes = one_way_reach(plain, run).homes
    except _core.OutOfTime:
        return Answer(None, 0, proven=False)
    search = reported_search(costs, run)
    with suppress(_core.OutOfTime):
        solve_with_turns(task, streets, search, run)
    if search.solution is None and search.finished:
        cause = "each customer can be served alone, but the turns allow no routes for them all"
        return Answer.infeasible(cause)
    if search.solution is None:
        # There was no time for the distances between the stops.
        offer_rings(task, streets, quick_one_way_rings(plain, homes), search, run)
    return Answer.of(search, costs, lift)
