"""The local search alone, stopped by the time limit."""

from steinercut.base.run import Run
from steinercut.engines.sparse.tours.block import Block


def solve(instance, method, time_limit, seed):
    run, costs = Run(time_limit=time_limit, seed=seed), instance._network.scaled
    block = Block(instance._whole("auto"), costs.integral, run)
    block.search_locally(kicks_per_stop=10**4)
    return {"status": "feasible", "objective": costs.restore(block.search.cost)}
