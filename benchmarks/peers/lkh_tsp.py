"""The shortest-path closure handed to LKH, which is for academic use and optional.

pip install elkai
"""

import elkai
from closure import tour_matrix


def solve(instance, method, time_limit, seed):
    """One run, with LKH's own seed. The harness enforces the time limit."""
    matrix = tour_matrix(instance.to_dict())
    order = elkai.DistanceMatrix(matrix.tolist()).solve_tsp(runs=1)
    return {"status": "feasible", "objective": int(matrix[order[:-1], order[1:]].sum())}
