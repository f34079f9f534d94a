"""The cuts that hold for every closed walk from a depot, however wasteful it is."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._core import Effort
from ...base.arrays import Flags, Ints, Reals, flags
from ...base.run import Run
from ...base.tolerances import LEAST_VIOLATION
from ...solvers.model import Rows

CUTS_PER_ROUND = 100
# Parity cuts and combs wait until a round has few others, and only deep ones are taken.
FEW_CUTS = 10
DEEP_VIOLATION = 0.1
SHRINKINGS = 5


@dataclass(frozen=True)
class WalkColumns:
    graph: _core.Graph
    depot: int
    once: Ints
    pairs: Ints
    visited: Ints


def cuts_of(
    walk: WalkColumns, is_sure: Flags | None, point: Reals, effort: Effort, seed: int, run: Run
) -> Rows:
    """Combs need the nodes that this walk `is_sure` to visit."""
    point = np.maximum(point, 0)
    graph = walk.graph
    times = point[walk.once] + 2 * point[walk.pairs]
    is_depot = flags(graph.node_count, [walk.depot])

    def connectivity() -> Rows:
        """A walk that visits a node of a set crosses its boundary twice."""
        demand = 2 * point[walk.visited]
        found, _, sets = _core.connectivity_cuts(
            graph, times, demand, is_depot, None, LEAST_VIOLATION, CUTS_PER_ROUND
        )
        witnesses = np.array([own[demand[own].argmax()] for own in sets], dtype=int)
        rows = Rows(*found)
        at = rows.row_of_entry
        crossings = (at, walk.once[rows.columns], 1), (at, walk.pairs[rows.columns], 2)
        return Rows.of(
            len(sets), 0, [*crossings, (np.arange(len(sets)), walk.visited[witnesses], -2)]
        )

    def parity() -> Rows:
        found = _core.cocircuit_cuts(graph, point[walk.once], None, DEEP_VIOLATION, CUTS_PER_ROUND)
        return Rows(*found[0]).renumbered(walk.once)

    def combs() -> Rows:
        assert is_sure is not None
        settings = SHRINKINGS, seed, DEEP_VIOLATION, CUTS_PER_ROUND
        rows = Rows(*_core.comb_cuts(graph, times, is_sure | is_depot, *settings)[0])
        parts = (walk.once, 1), (walk.pairs, 2)
        entries = [
            (rows.row_of_entry, own[rows.columns], k * rows.coefficients) for own, k in parts
        ]
        return Rows.of(len(rows), rows.rhs, entries)

    found = [_counted("connectivity", connectivity, run)]
    if effort != Effort.integer and len(found[0]) < FEW_CUTS:
        found.append(_counted("parity", parity, run))
        if is_sure is not None:
            found.append(_counted("comb", combs, run))
    return Rows.stack(found)


def _counted(family: str, separate: Callable[[], Rows], run: Run) -> Rows:
    began = time.perf_counter()
    rows = separate()
    run.count_cuts(family, len(rows), time.perf_counter() - began)
    return rows
