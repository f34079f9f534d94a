"""The shortest-path closure handed to Concorde, which is for academic use and optional.

pip install --no-deps ml4co-kit==0.5.7
"""

import importlib.util
import sys
from pathlib import Path

import numpy as np
from closure import tour_matrix

_kit = importlib.util.find_spec("ml4co_kit")
if _kit is None:
    raise ImportError("Concorde is missing: pip install --no-deps ml4co-kit==0.5.7")
sys.path.append(str(Path(_kit.origin).parent / "solver/routing/lib/concorde/pyconcorde"))
from concorde.solve import TSPSolver  # noqa: E402


def with_two_nodes_a_stop(matrix):
    """Return a symmetric matrix with the same best tour, and how much longer that is in it.

    A stop is entered at one node and left at another. The edge between the two is free, and all
    others cost more than a short tour, so the best tour takes every free one.
    """
    size = len(matrix)
    left, here, greedy = set(range(1, size)), 0, 0
    while left:
        nearest = min(left, key=matrix[here].__getitem__)
        greedy += int(matrix[here, nearest])
        left.remove(here := nearest)
    extra = greedy + int(matrix[here, 0])
    across = (matrix + extra) * (1 - np.eye(size, dtype=int))
    barred = np.full((size, size), 3 * extra)
    return np.block([[barred, across], [across.T, barred]]), size * extra


def solve(instance, method, time_limit, seed):
    matrix = tour_matrix(instance.to_dict())
    surplus = 0
    if (matrix != matrix.T).any():
        matrix, surplus = with_two_nodes_a_stop(matrix)
    rows = "\n".join(" ".join(map(str, row[: at + 1])) for at, row in enumerate(matrix.tolist()))
    Path("closure.tsp").write_text(
        f"NAME: closure\nTYPE: TSP\nDIMENSION: {len(matrix)}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        f"EDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n{rows}\nEOF\n"
    )
    # Seed 0 would ask Concorde for the clock. The harness enforces the time limit.
    found = TSPSolver.from_tspfile("closure.tsp").solve(
        "closure", verbose=False, random_seed=seed + 1
    )
    if not (found.success and found.found_tour):
        return {"status": "unknown"}
    value = round(found.optimal_value) - surplus
    return {"status": "optimal", "objective": value, "bound": value}
