"""A routing in which direction plays no part, as a Steiner TSP."""

import numpy as np

from ... import _core
from ...base.arrays import Ints, begun_at, flags, positions
from ...base.search import Search
from ...network.streets import ARTIFICIAL
from ...routing.ends import ARCS_OF_DETOUR, is_closed, with_detour
from ...routing.search import OrderSearch
from ...routing.two_way import street_arcs
from ..sparse.tours.pipeline import solve_network


def solve_as_tour(search: OrderSearch) -> None:
    """The routing is two-way, and the search has a solution.

    Beside each street runs a chain of three edges through two new terminals, each edge as long as
    the street. A tour passes along the chain, or else pays for a fourth edge, which is as much as
    passing along it and coming back by the street. So it costs two more lengths of each street.
    """
    routing = search.routing
    offset = 0.0
    if not is_closed(routing):
        # A fourth arc of the detour then costs more than the best open walk.
        routing = with_detour(routing, 2 * search.cost, True)
        offset = ARCS_OF_DETOUR * 2 * search.cost
    streets = routing.streets
    arcs = street_arcs(routing)
    lengths = streets.cost[arcs]
    offset += 2 * lengths.sum()
    first, second = streets.size + np.arange(2 * len(arcs)).reshape(2, -1)
    chained = (
        streets.only(streets.tails < streets.heads)
        .with_nodes(np.full(2 * len(arcs), ARTIFICIAL))
        .with_edges(streets.tails[arcs], first, lengths)
        .with_edges(first, second, lengths)
        .with_edges(second, streets.heads[arcs], lengths)
    )
    # The node at which each job counts as done.
    marks = np.zeros(len(routing.jobs), dtype=int)
    marks[routing.jobs.nodes.sizes > 0] = routing.stops
    marks[routing.jobs.edges.sizes > 0] = first
    terminal = flags(chained.size, np.concatenate([routing.depots, marks, second]))

    def accept(walk: Ints, cost: float) -> None:
        walk = begun_at(walk, routing.depot)
        steps_left = positions(chained.size, walk[::-1])
        search.offer_closed_order(np.argsort(-steps_left[marks], kind="stable"), True)

    tour: Search[Ints] = Search(search.integral)
    tour.relay_to(search, accept, offset, previews=True)
    solve_network(_core.Network(chained.graph, chained.cost, terminal), tour, search.run)
