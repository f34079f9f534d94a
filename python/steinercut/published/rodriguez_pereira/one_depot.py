"""The branch-and-cut of Rodríguez-Pereira et al. (2019), section 2."""

from collections.abc import Callable

from ... import _core
from ...base.arrays import Reals, flags
from ...base.run import Run
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation, counted
from .schedule import CUTS_PER_ROUND, as_published


def two_index(
    network: _core.Network, start: int, accept: Callable[[Reals], object], run: Run
) -> Formulation:
    graph = network.graph
    terminal = network.terminal
    depot = flags(graph.node_count, [start])
    separator = _core.TwoIndexSeparator(graph, terminal, depot, terminal, _core.DepotRule.passable)
    model = Model()
    first, second = columns = model.add_columns((2, graph.edge_count), network.cost)
    model.at_least(len(first), 0, (first, first, 1), (first, second, -1))
    if terminal.sum() > 1:
        model.at_least(1, 2, (0, columns[:, depot[graph.tails] != depot[graph.heads]], 1))
    model.add_rows(Rows(*separator.initial_rows()))
    return as_published(
        model,
        lambda point: accept(point[first] + point[second]),
        lambda point, effort: counted(run, separator.separate(point, effort, CUTS_PER_ROUND)),
        graph.node_count,
    )
