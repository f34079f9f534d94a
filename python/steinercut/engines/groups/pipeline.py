"""The choice of a model for one vehicle with fixed ends, by how its jobs lie."""

from contextlib import suppress

import numpy as np

from ... import _core
from ...base.arrays import Ints, positions
from ...base.search import Search
from ...routing import Routing
from ...routing.search import OrderSearch
from ...routing.two_way import is_two_way
from ..sparse.covering.network import is_thin
from ..sparse.covering.proof import solve_on_streets
from ..sparse.one_way_tour import OneWayTour, too_many_stops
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


def solve_groups(search: OrderSearch, relaxed: OrderSearch | None = None) -> None:
    """Improve a search that `is_possible`. `relaxed` has the same jobs, at no higher cost."""
    if not len(search.options):
        search.finish()
    if search.is_open:
        with suppress(_core.OutOfTime):
            _solve(search, relaxed)


def _solve(search: OrderSearch, relaxed: OrderSearch | None) -> None:
    routing = search.routing
    count = len(routing.jobs)
    two_way = is_two_way(routing)
    if count > MOST_GROUPS_PER_PART * _parts(routing):
        solve_on_streets(search, two_way)
    elif two_way:
        solve_as_tour(search)
    elif is_thin(search.pinned, search.run):
        solve_on_streets(search, two_way=False)
    elif len(search.options.items) == count:
        _solve_as_stops(search)
    else:
        _solve_scattered(search, relaxed)


def _solve_scattered(search: OrderSearch, relaxed: OrderSearch | None) -> None:
    count = len(search.options)
    if relaxed:
        relaxed.relay_to(search, lambda visits, cost: search.offer_order(visits.order))
        relaxed.offer_first_order()
    if count <= MOST_OPTIONS:
        for each in filter(None, (relaxed, search)):
            reorder_members(each, POPULATION)
    if len(search.options.items) <= MOST_OPTIONS:
        solve_on_closure(search)
        return
    junction_count = len(np.unique(search.routing.streets.node_of))
    if relaxed and count <= MOST_GROUPS_PER_JUNCTION * junction_count:
        solve_groups(relaxed)
    if search.is_open and search.run.gave_up != too_many_stops():
        solve_on_streets(search, two_way=False)


def _parts(routing: Routing) -> int:
    """Count the connected parts that the jobs form among the junctions."""
    streets = routing.streets
    jobs = routing.jobs
    arcs = jobs.edges.items
    junction = streets.node_of + 1
    tails = junction[streets.tails[arcs]]
    graph = _core.Graph(junction.max() + 1, tails, junction[streets.heads[arcs]])
    part = _core.components(graph, np.ones(len(arcs)), 0)
    firsts = np.append(jobs.nodes.firsts, streets.tails[jobs.edges.firsts])
    return len(np.unique(part[junction[firsts]]))


def _solve_as_stops(search: OrderSearch) -> None:
    stops = search.options.items
    tour = OneWayTour(search.streets, search.start, search.end, stops)
    if tour.rival_stops() is not None:
        search.finish()
        return
    orders: Search[Ints] = Search(search.integral)

    def accept(order: Ints, cost: float) -> None:
        if cost < search.cost:
            place = positions(search.streets.size, tour.nodes_of(order))
            search.offer_order(np.argsort(place[stops], kind="stable"))

    orders.relay_to(search, accept)
    tour.solve(orders, search.run)
