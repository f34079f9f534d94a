"""The LP of the design tree."""

import numpy as np

from ...base.arrays import Ints, Reals
from ...published.gabrel.tours import Tours
from ...solvers.cut_and_price import LoopSettings
from ...solvers.model import Model
from ...solvers.node_loop import NodeLoop

LOOP = LoopSettings(oldest_slack=3, columns_per_round=0, batch=(10, 0.1))


def design_loop(tours: Tours, edges: Ints, bought: Reals) -> NodeLoop:
    """The columns are these edges, none of which is a loop, and then the degree of each node.

    `bought` is the lower bound of each edge.
    """
    graph = tours.graph
    model = Model()
    count = graph.node_count
    tails = graph.tails[edges]
    heads = graph.heads[edges]
    design = model.add_columns(len(edges), tours.cost[edges], lower=bought)
    least = 2 * np.isin(np.arange(count), tours.start)
    most = np.bincount(np.append(tails, heads), minlength=count)
    degree = model.add_columns(count, lower=least, upper=np.maximum(most, least))
    model.equal(count, 0, (tails, design, 1), (heads, design, 1), (np.arange(count), degree, -1))
    everything = np.ones(model.column_count, dtype=bool)
    return NodeLoop(model, everything, tours.search, tours.run, LOOP)
