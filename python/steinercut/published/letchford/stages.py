"""Connectivity by numbering the steps of the route."""

import numpy as np

from ...solvers.names import Named, numbered
from .arcs import ArcModel


def time_staged(arcs: ArcModel, steps: int) -> None:
    model = arcs.model
    depot = arcs.routing.depot
    nodes = arcs.node_count
    if not len(arcs.used):
        return
    allowed = np.ones((steps, len(arcs.used)), dtype=bool)
    allowed[0] &= arcs.tails == depot
    allowed[-1] &= arcs.heads == depot
    step = model.add_columns(
        allowed.shape, upper=allowed, name=Named("take", numbered(steps, "step"), arcs.axis)
    )
    # The many orders of one walk look alike, so branching on its arcs settles far more.
    model.priority[arcs.used] += 1
    rows = np.arange(len(arcs.used))
    model.equal(
        len(rows), 0, (rows, step, 1), (rows, arcs.used, -1), name=Named("steps", arcs.axis)
    )
    model.at_most(1, 1, (0, step[0], 1), name=Named("one_first_step"))

    # What arrives in one step leaves in the next; only at the depot may the route end instead.
    stages = np.arange(steps - 1)[:, None]
    away = np.where(arcs.away < 0, -1, arcs.away + (nodes - 1) * stages)
    home = np.where(arcs.away < 0, stages, -1)
    after = numbered(steps - 1, "after_step")
    for add, row, count, name in (
        (model.equal, away, nodes - 1, Named("go_on", after, arcs.away_axis)),
        (model.at_least, home, 1, Named("go_on_or_end", after)),
    ):
        add(
            count * (steps - 1),
            0,
            (row[:, arcs.heads], step[:-1], 1),
            (row[:, arcs.tails], step[1:], -1),
            name=name,
        )
