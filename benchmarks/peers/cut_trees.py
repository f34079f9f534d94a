"""Gomory-Hu trees by three libraries, on the LP points of a two-index solve of the instance.

The objective is the total weight of the trees, on which the libraries must agree.
"""

import time

import networkx
import numpy as np
from steinercut import _core, separators, solvers
from steinercut.base.run import Run

ROUNDS_KEPT = (5, 10, 15)


def lp_points(instance):
    """Yield the support graph and x + y after some rounds of the root's cutting loop."""
    run, network = Run(), instance._network
    formulation, _ = instance._formulate("two-index", run)
    model, lp = formulation.model, solvers.new_linear_program(run)
    lp.add_columns(model.cost, model.lower, model.upper, model.rows.of(model.column_count, 0, []))
    lp.add_rows(model.rows)
    for done in range(1, max(ROUNDS_KEPT) + 1):
        point = lp.solve().point
        lp.add_rows(formulation.separate(point, _core.Effort.exact))
        if done in ROUNDS_KEPT:
            edges = len(network.tails)
            values = point[:edges] + point[edges : 2 * edges]
            used = values > 1e-9
            yield len(network.nodes), network.tails[used], network.heads[used], values[used]


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def by_steinercut(n, tails, heads, values):
    tree, seconds = timed(separators.gomory_hu, n, tails, heads, values)
    return tree.weight.sum(), seconds


def by_igraph(n, tails, heads, values):
    # Imported here, so that the other two run without it.
    import igraph

    graph = igraph.Graph(n, np.column_stack([tails, heads]).tolist())
    tree, seconds = timed(graph.gomory_hu_tree, values.tolist())
    return sum(tree.es["flow"]), seconds


def by_networkx(n, tails, heads, values):
    graph = networkx.empty_graph(n)
    # Its flows go wrong on capacities that are not whole.
    whole = np.rint(values * 2**40).astype(int).tolist()
    graph.add_weighted_edges_from(
        zip(tails.tolist(), heads.tolist(), whole, strict=True), "capacity"
    )
    tree, seconds = timed(networkx.gomory_hu_tree, graph)
    return tree.size("weight") / 2**40, seconds


def solve(instance, method, time_limit, seed):
    library = {"steinercut": by_steinercut, "igraph": by_igraph, "networkx": by_networkx}[method]
    weight, seconds = np.sum([library(*point) for point in lp_points(instance)], axis=0).tolist()
    return {"status": "optimal", "objective": weight, "bound": weight, "seconds": seconds}
