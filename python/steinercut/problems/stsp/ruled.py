"""A Steiner TSP with street rules: each rule changes one task, and an engine solves that."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..._arrays import Ints
from ..._result import Result
from ..._run import Run
from ..._search import Search
from ...engines.groups.pipeline import solve_groups
from ...engines.groups.search import GroupSearch
from ...engines.groups.task import Task
from ..costs import scaled
from ..instance import Answer, reported_search
from ..network import Network
from .groups import as_task, between, possible_roots
from .rule_obstacles import conflict, obstacle
from .rules import Rules
from .turns import Turns, with_turns


@dataclass(frozen=True)
class RuledTour:
    network: Network
    rules: Rules
    required: Ints
    depot: int | None
    end: int | None

    def solve(self, run: Run) -> Answer:
        net, rules = self.network, self.rules
        fees = [cost or 0 for cost in rules.turns.values()]
        costs = scaled([*net.costs, *fees, rules.u_turn_cost])
        lengths, fee, u_turn_cost = np.split(costs.values, [len(net.costs), -1])
        # Costs that differ by direction only in rounding must not hide that streets are two-way.
        lengths[net.folded.forwards] = lengths[net.folded.backwards] = net.folded.per_edge(lengths)
        fee[[cost is None for cost in rules.turns.values()]] = math.inf
        before, after = np.array(list(rules.turns), dtype=np.int64).reshape(-1, 2).T
        turns = Turns(before, after, fee, float(u_turn_cost[0]))

        whole = as_task(net, lengths, rules, self.required)
        tasks = [between(whole, *ends) for ends in self._possible_ends(whole)]
        searches = [
            GroupSearch(with_turns(task, turns) if rules.has_turns else task, costs.integral, run)
            for task in tasks
        ]
        possible = [search for search in searches if search.is_possible]
        if not possible:
            return Answer.infeasible(obstacle(net, rules, tasks[0], searches[0]))
        best = _best_of(possible, reported_search(costs, run))
        for search in possible:
            search.offer_first_order()
        # Turns only add costs, so the task without them gives a bound, and orders worth trying.
        relaxed = GroupSearch(tasks[0], costs.integral, run) if rules.has_turns else None
        *_, limit = (solve_groups(search, relaxed) for search in possible)
        if best.finished and best.solution is None:
            return Answer.infeasible(conflict(net, rules, possible[0]))
        with run.timed("routes"):
            return replace(Answer.of(best, costs, self._lift), message=limit)

    def _possible_ends(self, task: Task) -> list[tuple[int | None, int | None]]:
        if not self.rules.closed or self.end is not None:
            return [(self.depot, self.end)]
        roots = possible_roots(task) if self.depot is None else [self.depot]
        return [(root, root) for root in roots]

    def _lift(self, search: GroupSearch) -> Result:
        net, rules = self.network, self.rules
        start, edges = search.best_walk()
        nodes = np.array(net.nodes_along(start, edges.tolist()))
        first_step = np.full(len(net.nodes), len(nodes))
        np.minimum.at(first_step, nodes, np.arange(len(nodes)))
        chosen = [choice[np.argmin(first_step[choice])] for choice in rules.choices]
        route = net.route(nodes, edges, np.append(self.required, chosen))
        covered_at = rules.covering_steps(edges) if rules.streets else None
        return Result("feasible", routes=[replace(route, covered_at=covered_at)])


def _best_of(searches: list[GroupSearch], best: Search[GroupSearch]) -> Search[GroupSearch]:
    """Keep `best` at the search with the best walk, and at the least of their bounds."""

    def update(bound: float, cost: float) -> None:
        leader = min(searches, key=lambda search: search.cost)
        best.offer(leader, leader.cost)
        best.raise_bound(min(search.bound for search in searches))
        # A search may show figures before it has the walk.
        if len(searches) == 1 and not best.finished:
            best.preview(max(bound, best.bound), min(cost, best.cost))

    for search in searches:
        search.watch(update)
    return best
