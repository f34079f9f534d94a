"""The local search alone, stopped by the time limit."""

from steinercut.base.run import Run
from steinercut.engines.sparse.tours.block import Block
from steinercut.engines.sparse.tours.pipeline import network_of
from steinercut.routing.ends import with_start


def solve(instance, method, time_limit, seed):
    routing, costs = instance._routing()
    run = Run(time_limit=time_limit, seed=seed)
    block = Block(network_of(with_start(routing)), costs.integral, run)
    block.search_locally(kicks_per_stop=10**4)
    return {"status": "feasible", "objective": costs.restore(block.search.cost)}
