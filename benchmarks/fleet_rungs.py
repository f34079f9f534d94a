"""The gap that the root of a fleet's proof leaves, as each of its steps is added.

python benchmarks/fleet_rungs.py FILE...
"""

import statistics
import sys
from unittest import mock

import steinercut
from steinercut.base.run import Run
from steinercut.engines.routes.fleet.proof.node_solver import NodeSolver
from steinercut.solving.solve import solve_in

SECONDS = 30
# Each step, and the ingredients that it adds to those before it.
STEPS = {
    "ng-routes": [],
    "Capacity cuts": ["capacity cuts"],
    "Growing memories": ["growing neighbourhoods"],
    "Rank-1 cuts, fixing and listing": ["rank-1 cuts", "reduced-cost fixing", "enumeration"],
}


def root_of(instance, without):
    """Return the root's bound and seconds. The solve ends where it would branch."""
    run = Run(time_limit=SECONDS, without=frozenset(without))

    def stop(solver, node):
        run.leave_root()
        run.deadline.cancel()
        return []

    with mock.patch.object(NodeSolver, "children", stop):
        stats = solve_in(run, instance).stats
    return stats["root_bound"], stats["root_seconds"]


def main(paths):
    instances = list(map(steinercut.read, paths))
    best = [steinercut.solve(instance, time_limit=SECONDS).objective for instance in instances]
    print("| Step | Mean gap, % | Mean seconds |\n|---|--:|--:|")
    without = {name for names in STEPS.values() for name in names}
    for step, names in STEPS.items():
        without -= set(names)
        bounds, seconds = zip(*(root_of(instance, without) for instance in instances), strict=True)
        gap = statistics.mean(1 - bound / value for bound, value in zip(bounds, best, strict=True))
        print(f"| {step} | {100 * gap:.2f} | {statistics.mean(seconds):.1f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
