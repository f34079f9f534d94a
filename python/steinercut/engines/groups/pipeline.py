"""The choice of an engine for a task."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._arrays import Ints, positions
from ..._search import Search
from ..covering.proof import solve_on_streets
from ..one_way import OneWayTour
from .closure import solve_on_closure
from .members import reorder_members
from .search import GroupSearch
from .task import Task
from .two_way import is_two_way, solve_as_tour


@dataclass(frozen=True)
class GroupSettings:
    # The streets are the better model with more groups than this for each connected part of them.
    most_groups_per_part: float = 1.5
    # The nodes of all groups together, for the memory of the closure's LP.
    most_options: int = 2500
    # Beyond that they are the better model too, with more groups than this for each junction.
    most_groups_per_junction: float = 0.25
    population: int = 30


def solve_groups(search: GroupSearch, relaxed: GroupSearch | None = None) -> str | None:
    """Improve a search that `is_possible`. Returns the reason if it leaves a gap in time.

    `relaxed` has the same groups, and no walk costs more there.
    """
    if not search.options:
        search.finish()
    with suppress(_core.OutOfTime):
        return _solve(search, relaxed) if search.is_open else None
    return None


def _solve(search: GroupSearch, relaxed: GroupSearch | None) -> str | None:
    settings, task = search.run.settings(GroupSettings), search.task
    count, options = len(task.groups), sum(map(len, search.options))
    two_way = is_two_way(task)
    if count > settings.most_groups_per_part * _parts(task):
        solve_on_streets(search, two_way)
        return None
    if two_way:
        solve_as_tour(search)
        return None
    if options == count:
        return _solve_as_stops(search)
    if relaxed:
        _pass_on(relaxed, search)
        relaxed.offer_first_order()
    for each in filter(None, (relaxed, search)) if count <= settings.most_options else ():
        reorder_members(each, settings.population)
    if options <= settings.most_options:
        solve_on_closure(search)
        return None
    is_sparse = count <= settings.most_groups_per_junction * len(np.unique(task.node_of))
    if relaxed and is_sparse and (limit := solve_groups(relaxed)):
        return limit
    if search.is_open:
        solve_on_streets(search, two_way)
    return None


def _pass_on(relaxed: GroupSearch, search: GroupSearch) -> None:
    offered = math.inf

    def pass_on(bound: float, cost: float) -> None:
        nonlocal offered
        if relaxed.cost < offered:
            offered = relaxed.cost
            search.offer_order(relaxed.best.order)
        search.take_bound(relaxed.bound)

    relaxed.watch(pass_on)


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
        search.take_bound(bound)

    orders.watch(pass_on)
    tour.solve(orders, search.run)
    return tour.limit
