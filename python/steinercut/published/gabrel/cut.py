"""Formulation (Q): a column per section and edge, and separated section cuts."""

from collections.abc import Callable

import numpy as np

from ... import _core
from ..._core import Effort
from ...base.arrays import Ints, Reals, positions, spread
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation, counted
from .tours import Tours

ROOT_CUTS_PER_ROUND = 50
TREE_CUTS_PER_ROUND = 10
ENTRIES_PER_SECTION_EDGE = 4


def packing_rows(tours: Tours, section: Ints, edge: Ints, column: Ints) -> Rows:
    """Return (2) and (3) for these uses of edges by sections. The design is the first columns.

    The rows are each tour's nodes, and then each tour's edges.
    """
    graph = tours.graph
    count = len(tours.orders)
    tour = tours.tour[section]
    node_rows = count * graph.node_count
    edge_rows = node_rows + np.arange(count * graph.edge_count).reshape(count, -1)
    entries = [
        (tour * graph.node_count + ends[edge], column, -1) for ends in (graph.tails, graph.heads)
    ]
    entries += [(edge_rows[tour, edge], column, -1), (edge_rows, np.arange(graph.edge_count), 1)]
    return Rows.of(
        node_rows + edge_rows.size,
        -2.0 * (np.arange(node_rows + edge_rows.size) < node_rows),
        entries,
    )


def formulate(tours: Tours, design_cuts: bool = False) -> Formulation:
    model = Model()
    run = tours.run
    run.afford(ENTRIES_PER_SECTION_EDGE * tours.has_edge.size)
    design = model.add_columns(tours.graph.edge_count, tours.cost, priority=1)
    section, edge = np.nonzero(tours.has_edge)
    used = model.add_columns(len(edge))
    rows = packing_rows(tours, section, edge, used)
    model.add_rows(rows.take(np.diff(rows.starts) > 1 - (rows.rhs < 0)))
    for end in (tours.start, tours.end):
        touches = (tours.graph.tails[edge] == end[section]) | (
            tours.graph.heads[edge] == end[section]
        )
        model.at_least(len(end), 1, (np.where(touches, section, -1), used, 1))
    slots = np.flatnonzero(tours.has_edge)
    number = np.where(
        tours.has_edge.ravel(), len(design) + positions(tours.has_edge.size, slots), -1
    )
    in_design = _design_separator(tours)

    def separate(point: Reals, effort: Effort) -> Rows:
        # A point that is taken for a solution must have been checked in full.
        deadline = _core.Deadline(np.inf) if effort == Effort.integer else run.deadline
        found = tours.sections.section_cuts(spread(len(number), slots, point[used]), deadline)
        rows = counted(run, found).renumbered(number)
        if design_cuts and effort != Effort.integer:
            return Rows.stack([rows, in_design(point[design], effort)])
        return rows

    def accept(point: Reals) -> None:
        chosen = point[used] > 0.5
        tours.offer_sets([edge[chosen & (section == index)] for index in range(len(tours.tour))])

    return Formulation(
        model,
        accept,
        separate,
        stall_rounds=30,
        round_off=lambda point: tours.follow(point[design]),
        branch_early=True,
    )


def _design_separator(tours: Tours) -> Callable[[Reals, Effort], Rows]:
    run = tours.run

    def separate(design: Reals, effort: Effort) -> Rows:
        at_root = effort == Effort.exact
        most = ROOT_CUTS_PER_ROUND if at_root else TREE_CUTS_PER_ROUND
        found = tours.sections.design_cuts(design, effort, most, tours.seed(), run.deadline)
        return counted(run, found)

    return separate
