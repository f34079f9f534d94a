"""The aggregated models of Rodríguez-Pereira et al. (2019), sections 3 and 4."""

from collections.abc import Callable

import numpy as np

from ... import _core, solvers
from ..._core import DepotRule, Effort
from ...base.arrays import Flags, Ints, Reals, flags, positions, spread
from ...base.run import Run
from ...engines.arcs.depots.search import Closure
from ...engines.sparse.depots.aggregate import Aggregate
from ...routing.depots import Task
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation, counted
from .schedule import CUTS_PER_ROUND, as_published


def solve_two_index(task: Task, closure: Closure, run: Run) -> None:
    aggregate = Aggregate(task, closure)
    solvers.branch_and_cut(formulate(task, aggregate.offer, run), aggregate.search, run)


def formulate(task: Task, offer: Callable[[Reals, Flags], object], run: Run) -> Formulation:
    """`offer` gets the crossings of each edge, and which depots are open."""
    graph = task.graph
    model = Model()
    shared = (task.rule == DepotRule.own_routes) & ~task.barred
    repeats = np.where(shared, 2 * len(task.depots) - 1, 1)
    first = model.add_columns(graph.edge_count, task.cost)
    second = model.add_columns(graph.edge_count, task.cost, upper=repeats)
    model.at_least(len(first), 0, (first, first, repeats), (first, second, -1))
    # Where the separator keeps each column that it knows.
    slots = np.append(first, second)
    opened = first[:0]
    if task.rule == DepotRule.located:
        opened, location_slots = _add_location(task, model, first, second)
        slots = np.append(slots, location_slots)
    elif task.rule == DepotRule.own_routes:
        _add_true_parity(task, model, first, second)

    # In CA an idle depot's route does end at its neighbour.
    stops = (
        task.is_customer | task.is_depot | (flags(graph.node_count, task.exits[2]) & task.all_used)
    )
    separator = _core.TwoIndexSeparator(graph, task.is_customer, task.is_depot, stops, task.rule)
    number = positions(separator.column_count, slots)
    model.add_rows(Rows(*separator.initial_rows()).renumbered(number))

    def separate(point: Reals, effort: Effort) -> Rows:
        values = spread(separator.column_count, slots, point[: len(slots)])
        return counted(run, separator.separate(values, effort, CUTS_PER_ROUND)).renumbered(number)

    def accept(point: Reals) -> None:
        is_open = point[opened] > 0.5 if len(opened) else np.ones(len(task.depots), dtype=bool)
        offer(point[first] + point[second], is_open)

    return as_published(model, accept, separate, graph.node_count)


def _add_true_parity(task: Task, model: Model, first: Ints, second: Ints) -> None:
    """Inequality (20) lets an odd degree through, so each degree is twice an integer."""
    graph = task.graph
    nodes = np.arange(graph.node_count)
    degree = np.bincount(np.append(graph.tails, graph.heads), minlength=len(nodes))
    visited = task.is_customer | (task.is_depot & task.all_used)
    visits = model.add_columns(len(nodes), lower=visited, upper=degree * len(task.depots))
    ends = [(end, columns, 1) for end in (graph.tails, graph.heads) for columns in (first, second)]
    model.equal(len(nodes), 0, *ends, (nodes, visits, -2))


def _add_location(task: Task, model: Model, first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Add (28), (33) and (37) to (39); return the z columns, and the slots of z and h."""
    graph = task.graph
    ends = np.column_stack([graph.tails, graph.heads]).ravel()
    at_site = np.flatnonzero(task.is_depot[ends])
    site = positions(graph.node_count, task.depots)[ends[at_site]]
    edge = at_site // 2
    opened = model.add_columns(len(task.depots), task.fee, priority=1)
    passing = model.add_columns(len(at_site), integer=False)
    sites = np.arange(len(opened))
    rows = np.arange(len(passing))
    must_move = ~task.is_customer[task.depots]
    model.at_least(
        len(sites),
        0,
        (site, first[edge], 1),
        (site, second[edge], 1),
        (sites, opened, -2 * must_move),
    )
    model.at_most(1, task.most_open, (0, opened, 1))
    once = [(rows, first[edge], -1), (rows, second[edge], 1), (rows, passing, 1)]
    model.at_most(len(rows), 1, (rows, passing, 1), (rows, opened[site], 1))
    model.at_most(len(rows), 0, *once)
    model.at_least(len(rows), 0, *once, (rows, opened[site], 1))
    return opened, 2 * graph.edge_count + np.append(task.depots, graph.node_count + at_site)
