"""`auto` with one ingredient left out: the method "no combs" leaves out "combs"."""

from steinercut import solvers
from steinercut.base.run import Ingredient, Run
from steinercut.solving.solve import solve_in

for name in ("scip", "cplex"):
    solvers.adapter(name)


def solve(instance, method, time_limit, seed):
    run = Run(
        time_limit=time_limit,
        seed=seed,
        without=frozenset([Ingredient(method.removeprefix("no "))]),
    )
    return solve_in(run, instance).to_dict()
