"""The aggregated models of Rodríguez-Pereira et al. (2019), sections 3 and 4."""

from collections.abc import Callable

import numpy as np

from ... import _core, solvers
from ..._core import DepotRule
from ...base.arrays import Flags, Ints, Reals, flags, positions
from ...base.run import Run
from ...engines.arcs.depots.search import COOLING_BEFORE_TREE
from ...engines.arcs.depots.two_way import TwoWayClosure
from ...engines.sparse.depots.aggregate import Aggregate
from ...routing import Routing
from ...routing.depots import barred_edges, exits_of
from ...solvers.model import Model
from ...solvers.session import Formulation
from .crossings import Crossings


def solve_two_index(routing: Routing, closure: TwoWayClosure, run: Run) -> None:
    closure.improve(COOLING_BEFORE_TREE)
    if closure.search.finished or run.expired():
        return
    closure.evolve()
    aggregate = Aggregate(routing, closure)

    def follow(times: Reals) -> None:
        closure.follow_streets(times)
        aggregate.catch_up()

    solvers.branch_and_cut(formulate(routing, aggregate.offer, run, follow), aggregate.search, run)


def formulate(
    routing: Routing,
    offer: Callable[[Reals, Flags], object],
    run: Run,
    follow: Callable[[Reals], object] | None = None,
) -> Formulation:
    """`offer` gets the crossings of each edge, and which depots are open."""
    graph = routing.streets.graph
    shared = (routing.depot_rule == DepotRule.own_routes) & ~barred_edges(routing)
    repeats = np.where(shared, 2 * len(routing.depots) - 1, 1)
    visited = (routing.is_stop & ~routing.is_depot) | (routing.is_depot & routing.all_used)
    edges = Crossings(graph, routing.streets.cost, repeats, visited)
    opened = slots = edges.first[:0]
    if routing.depot_rule == DepotRule.located:
        opened, slots = _add_location(routing, edges.model, edges.first, edges.second)

    # In CA an idle depot's route does end at its neighbour.
    stops = (
        routing.is_stop
        | routing.is_depot
        | (flags(graph.node_count, exits_of(routing).gates) & routing.all_used)
    )
    assert routing.depot_rule is not None
    separator = _core.TwoIndexSeparator(
        graph, routing.is_stop, routing.is_depot, stops, routing.depot_rule
    )

    def accept(point: Reals) -> None:
        is_open = point[opened] > 0.5 if len(opened) else np.ones(len(routing.depots), dtype=bool)
        offer(point[edges.first] + point[edges.second], is_open)

    return edges.formulation(separator, slots, accept, follow, run)


def _add_location(routing: Routing, model: Model, first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Add (28), (33) and (37) to (39); return the z columns, and the slots of z and h."""
    graph = routing.streets.graph
    ends = np.column_stack([graph.tails, graph.heads]).ravel()
    at_site = np.flatnonzero(routing.is_depot[ends])
    site = positions(graph.node_count, routing.depots)[ends[at_site]]
    edge = at_site // 2
    opened = model.add_columns(len(routing.depots), routing.fees, priority=2)
    passing = model.add_columns(len(at_site), integer=False)
    sites = np.arange(len(opened))
    rows = np.arange(len(passing))
    must_move = ~routing.is_stop[routing.depots]
    model.at_least(
        len(sites),
        0,
        (site, first[edge], 1),
        (site, second[edge], 1),
        (sites, opened, -2 * must_move),
    )
    model.at_most(1, routing.most_used, (0, opened, 1))
    once = [(rows, first[edge], -1), (rows, second[edge], 1), (rows, passing, 1)]
    model.at_most(len(rows), 1, (rows, passing, 1), (rows, opened[site], 1))
    model.at_most(len(rows), 0, *once)
    model.at_least(len(rows), 0, *once, (rows, opened[site], 1))
    return opened, 2 * graph.edge_count + np.append(routing.depots, graph.node_count + at_site)
