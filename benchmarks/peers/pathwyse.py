"""A profitable tour as a path with one resource, for PathWyse, which is under the GPL and optional.

pip install routepricer
"""

import tempfile
from pathlib import Path

from closure import closure, whole
from routepricer import PWSolver


def solve(instance, method, time_limit, seed):
    """With PathWyse's own settings. The harness enforces the time limit."""
    data = instance.to_dict()
    if data["problem"] != "profitable-tour" or data["depot"] in dict(data["prizes"]):
        raise ValueError("this peer solves profitable tours with no prize at the depot")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.txt")
        path.write_text(_as_path_problem(data))
        solver = PWSolver()
        solver.readProblem(str(path))
    solver.setupAlgorithms()
    solver.solve()
    value = max(-solver.getSolutionObjective(0), 0)
    return {"status": "optimal", "objective": value, "bound": value}


def _as_path_problem(data: dict) -> str:
    """The path leads from the depot to a copy of it."""
    prizes, demands = dict(data["prizes"]), dict(data["demands"])
    stops = [data["depot"], *prizes]
    lengths = whole(closure(data["edges"], stops, directed=data.get("directed", False)))
    end = len(stops)
    arcs = [(u, v) for u in range(end) for v in range(1, end + 1) if u != v]
    customers = list(enumerate(prizes, 1))
    lists = {
        "RES_TYPE": ["0 CAP"],
        "RES_BOUND": [f"0 0 {data['capacity']}"],
        "EDGE_COST": [f"{u} {v} {lengths[u, v % end]}" for u, v in arcs],
        "NODE_COST": [f"{at} {-prizes[node]}" for at, node in customers],
        "NODE_CONSUMPTION": [f"0 {at} {demands.get(node, 0)}" for at, node in customers],
    }
    lines = ["NAME : tour", f"SIZE : {end + 1}", "DIRECTED : 1", "CYCLIC : 1", "ORIGIN : 0"]
    lines += [f"DESTINATION : {end}", "RESOURCES : 1", "RES_NAMES : 0"]
    for key, rows in lists.items():
        lines += [key, *rows, "END"]
    return "\n".join(lines) + "\n"
