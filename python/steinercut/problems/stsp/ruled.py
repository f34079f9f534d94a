"""A Steiner TSP with street rules: each rule changes one task, and an engine solves that."""

import math
from collections import deque
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Ints
from ...base.run import Run
from ...base.search import Search
from ...engines.groups.pipeline import solve_groups
from ...result import Result
from ...routing.groups.search import GroupSearch
from ...routing.groups.task import Task
from ...routing.groups.turning import with_turns
from ..costs import scaled
from ..instance import Answer, reported_search
from ..network import LabelledNetwork
from .groups import as_task, between, possible_roots
from .rule_obstacles import conflict, obstacle
from .rules import Rules


@dataclass(frozen=True)
class _Ends:
    """Where a walk may start and end, and the least that it then costs. None is anywhere."""

    start: int | None
    end: int | None
    bound: float = 0


@dataclass(frozen=True)
class RuledTour:
    network: LabelledNetwork
    rules: Rules
    required: Ints
    depot: int | None
    end: int | None

    def solve(self, run: Run) -> Answer:
        net, rules = self.network, self.rules
        costs = scaled(rules.turns.all_costs())
        lengths = costs.values[: len(net.costs)]
        # Costs that differ by direction only in rounding must not hide that streets are two-way.
        lengths[net.folded.forwards] = lengths[net.folded.backwards] = net.folded.per_edge(lengths)
        turns = rules.turns.scaled(costs.values) if rules.turns else None

        whole = as_task(net, lengths, rules, self.required)
        best: Search[GroupSearch] = reported_search(costs, run)
        # A search holds a copy of the network, so only the best one and the present one are kept.
        waiting = deque(self._possible_ends(whole))
        least_open_bound, limit, first_possible = math.inf, None, None
        while waiting and waiting[0].bound <= best.cutoff:
            ends = waiting.popleft()
            task = between(whole, ends.start, ends.end)
            turning = with_turns(task, turns) if turns else task
            search = GroupSearch(turning, costs.integral, run)
            if search.is_possible:
                first_possible = first_possible or search
                search.take_bound(ends.bound)
                others = min(least_open_bound, waiting[0].bound if waiting else math.inf)
                _report(search, best, others)
                limit = self._solve_between(search, task)
                least_open_bound = min(least_open_bound, search.bound)
            if run.expired() and (first_possible or run.last_chance.expired()):
                break
        if not first_possible and not waiting:
            return Answer.infeasible(obstacle(net, rules, task, search))
        best.raise_bound(min(least_open_bound, waiting[0].bound if waiting else math.inf))
        if first_possible and best.finished and best.solution is None:
            return Answer.infeasible(conflict(net, rules, first_possible))
        with run.timed("routes"):
            return replace(Answer.of(best, costs, self._lift), message=limit)

    def _possible_ends(self, task: Task) -> list[_Ends]:
        if not self.rules.closed or self.end is not None:
            return [_Ends(self.depot, self.end)]
        if self.depot is not None:
            return [_Ends(self.depot, self.depot)]
        return [_Ends(root, root, bound) for root, bound in possible_roots(task).items()]

    def _solve_between(self, search: GroupSearch, without_turns: Task) -> str | None:
        search.offer_first_order()
        if not self.rules.turns or not search.is_open:
            return solve_groups(search)
        # Turns only add costs, so the task without them gives a bound, and orders worth trying.
        return solve_groups(search, GroupSearch(without_turns, search.integral, search.run))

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


def _report(search: GroupSearch, best: Search[GroupSearch], other_bound: float) -> None:
    """Pass a search's walks on to `best`. Walks with other ends cost at least `other_bound`."""

    def update(bound: float, cost: float) -> None:
        best.offer(search, search.cost)
        best.raise_bound(min(search.bound, other_bound))
        # A search may show figures before it has the walk.
        if not best.finished:
            best.preview(max(min(bound, other_bound), best.bound), min(cost, best.cost))

    search.watch(update)
