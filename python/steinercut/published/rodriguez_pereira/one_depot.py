"""The branch-and-cut of Rodríguez-Pereira et al. (2019), section 2."""

from collections.abc import Callable

import numpy as np

from ... import _core
from ...base.arrays import Reals, flags
from ...base.run import Run
from ...solvers.session import Formulation
from .crossings import Crossings


def two_index(
    network: _core.Network,
    start: int,
    accept: Callable[[Reals], object],
    run: Run,
    follow: Callable[[Reals], object] | None = None,
) -> Formulation:
    graph = network.graph
    terminal = network.terminal
    depot = flags(graph.node_count, [start])
    separator = _core.TwoIndexSeparator(graph, terminal, depot, terminal, _core.DepotRule.passable)
    visited = terminal & (terminal.sum() > 1)
    edges = Crossings(graph, network.cost, np.ones(graph.edge_count, dtype=int), visited)
    return edges.formulation(
        separator,
        edges.first[:0],
        lambda point: accept(point[edges.first] + point[edges.second]),
        follow,
        run,
    )
