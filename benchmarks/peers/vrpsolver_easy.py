"""A fleet on a symmetric matrix for VRPSolverEasy, with its own settings and no cutoff.

It takes one kind of vehicle, one load, and at most one window for each job. VRPSolverEasy is for
academic use only, and is no dependency of ours. Building its model is not counted in its time.
"""

import contextlib
import tempfile
import time
from itertools import combinations

from VRPSolverEasy.src import solver

OPTIMAL = 0


def solve(instance, method, time_limit, seed):
    model = _model(instance.to_dict())
    model.set_parameters(time_limit=time_limit, print_level=-2)
    # It leaves a drawing of its tree in the working folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        began = time.perf_counter()
        model.solve()
        seconds = time.perf_counter() - began
    if not model.solution.is_defined():
        return {"status": "unknown", "objective": None, "bound": None, "seconds": seconds}
    value = round(model.solution.value, 4)
    if model.status == OPTIMAL:
        return {"status": "optimal", "objective": value, "bound": value, "seconds": seconds}
    bound = model.statistics.best_lb
    return {"status": "feasible", "objective": value, "bound": bound, "seconds": seconds}


def _model(data):
    (kind,) = data["vehicles"]
    jobs = data["jobs"]
    is_timed = "shift" in kind
    shift = dict(zip(("tw_begin", "tw_end"), kind.get("shift", ()), strict=False))
    model = solver.Model()
    most = kind.get("count", 1) or len(jobs)
    model.add_vehicle_type(
        1, 0, 0, capacity=int(kind["capacity"]), var_cost_dist=1, max_number=most, **shift
    )
    model.add_depot(0, **shift)
    for number, job in enumerate(jobs, 1):
        service = job.get("service", 0)
        ((earliest, latest),) = job.get("windows", [[0, 0]])
        # Its windows hold the end of the service too.
        window = {"tw_begin": earliest, "tw_end": latest + service} if is_timed else {}
        model.add_customer(number, demand=int(job["delivery"]), service_time=service, **window)
    nodes = [kind["start"], *(job["node"] for job in jobs)]
    for (first, tail), (second, head) in combinations(enumerate(nodes), 2):
        cost = data["costs"][tail][head]
        model.add_link(first, second, distance=cost, time=cost * is_timed)
    return model
