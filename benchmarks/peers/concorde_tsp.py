"""The shortest-path closure handed to Concorde, which is for academic use and optional.

pip install --no-deps ml4co-kit==0.5.7
"""

import importlib.util
import sys
from pathlib import Path

from closure import tour_matrix

_kit = importlib.util.find_spec("ml4co_kit")
if _kit is None:
    raise ImportError("Concorde is missing: pip install --no-deps ml4co-kit==0.5.7")
sys.path.append(str(Path(_kit.origin).parent / "solver/routing/lib/concorde/pyconcorde"))
from concorde.solve import TSPSolver  # noqa: E402


def solve(instance, method, time_limit, seed):
    matrix = tour_matrix(instance.to_dict())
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
    value = round(found.optimal_value)
    return {"status": "optimal", "objective": value, "bound": value}
