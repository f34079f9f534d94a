"""The choice of an engine for a task."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._arrays import Ints, positions
from ..._search import Search
from ..covering.proof import solve_on_streets
from ..one_way import OneWayTour
from .closure import solve_on_closure
from .search import GroupSearch
from .task import Task
from .two_way import is_two_way, solve_as_tour


@dataclass(frozen=True)
class GroupSettings:
    # With more groups than this for each connected part of them, the streets are the better model.
    most_groups_per_part: float = 1.5
    # The nodes of all groups together, for the memory of the closure's LP.
    most_options: int = 2500

    def is_large(self, search: GroupSearch) -> bool:
        options = sum(map(len, search.options))
        return options > max(self.most_options, len(search.options))


def solve_groups(search: GroupSearch) -> str | None:
    """Improve a search that `is_possible`. Returns the reason if it leaves a gap in time."""
    if not search.options:
        search.finish()
    if not search.is_open:
        return None
    settings, task = search.run.settings(GroupSettings), search.task
    two_way = is_two_way(task)
    with suppress(_core.OutOfTime):
        if len(task.groups) > settings.most_groups_per_part * _parts(task):
            solve_on_streets(search, two_way)
        elif two_way:
            solve_as_tour(search)
        elif all(len(nodes) == 1 for nodes in search.options):
            return _solve_as_stops(search)
        elif settings.is_large(search):
            solve_on_streets(search, two_way)
        else:
            solve_on_closure(search)
    return None


def _parts(task: Task) -> int:
    """Count the connected parts that the groups form among the junctions."""
    arcs, junction = task.group_arcs(), task.node_of + 1
    streets = _core.Graph(
        junction.max() + 1, junction[task.tails[arcs]], junction[task.heads[arcs]]
    )
    part = _core.components(streets, np.ones(len(arcs)), 0)
    firsts = [g.nodes[0] if len(g.nodes) else task.tails[g.arcs[0]] for g in task.groups]
    return len(np.unique(part[junction[firsts]]))


def _solve_as_stops(search: GroupSearch) -> str | None:
    stops = np.concatenate(search.options)
    tour = OneWayTour(search.graph, search.pinned.cost, search.start, search.end, stops)
    if tour.rival_stops() is not None:
        search.finish()
        return None
    orders: Search[Ints] = Search(search.integral)
    offered = search.cost

    def pass_on(bound: float, cost: float) -> None:
        nonlocal offered
        if cost < offered:
            offered = cost
            place = positions(search.pinned.size, tour.nodes_of(orders.best))
            search.offer_order(np.argsort(place[stops], kind="stable"))
        search.raise_bound(search.cost if bound >= cost else bound)

    orders.watch(pass_on)
    tour.solve(orders, search.run)
    return tour.limit
