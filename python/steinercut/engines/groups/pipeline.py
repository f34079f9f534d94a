"""The choice of an engine for a task."""

from contextlib import suppress

import numpy as np

from ... import _core
from ...base.arrays import Ints, positions
from ...base.search import Search
from ...routing.groups.search import GroupSearch
from ...routing.groups.task import Task
from ...routing.groups.two_way import is_two_way
from ..sparse.covering.proof import solve_on_streets
from ..sparse.one_way import OneWayTour
from .closure import solve_on_closure
from .members import reorder_members
from .two_way import solve_as_tour

# The streets are the better model with more groups than this for each connected part of them.
MOST_GROUPS_PER_PART = 1.5
# The nodes of all groups together, for the memory of the closure's LP.
MOST_OPTIONS = 2500
# Beyond that they are the better model too, with more groups than this for each junction.
MOST_GROUPS_PER_JUNCTION = 0.25
POPULATION = 30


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
    task = search.task
    count = len(task.groups)
    options = sum(map(len, search.options))
    two_way = is_two_way(task)
    if count > MOST_GROUPS_PER_PART * _parts(task):
        solve_on_streets(search, two_way)
        return None
    if two_way:
        solve_as_tour(search)
        return None
    if options == count:
        return _solve_as_stops(search)
    if relaxed:
        relaxed.relay_to(search, lambda visits, cost: search.offer_order(visits.order))
        relaxed.offer_first_order()
    for each in filter(None, (relaxed, search)) if count <= MOST_OPTIONS else ():
        reorder_members(each, POPULATION)
    if options <= MOST_OPTIONS:
        solve_on_closure(search)
        return None
    is_sparse = count <= MOST_GROUPS_PER_JUNCTION * len(np.unique(task.node_of))
    if relaxed and is_sparse and (limit := solve_groups(relaxed)):
        return limit
    if search.is_open:
        solve_on_streets(search, two_way)
    return None


def _parts(task: Task) -> int:
    """Count the connected parts that the groups form among the junctions."""
    arcs = task.group_arcs()
    junction = task.node_of + 1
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

    def accept(order: Ints, cost: float) -> None:
        if cost < search.cost:
            place = positions(search.pinned.size, tour.nodes_of(order))
            search.offer_order(np.argsort(place[stops], kind="stable"))

    orders.relay_to(search, accept)
    tour.solve(orders, search.run)
    return tour.limit
