"""A formulation's LP relaxation alone, without the cuts that a solver adds at its root."""

from steinercut import SolverError, _core, solvers
from steinercut.base.run import Run
from steinercut.base.tolerances import CLOCK_SKEW

# Loading the solver is start-up, which is not timed.
solvers.adapter("scip")


def solve(instance, method, time_limit, seed):
    """`method` is a formulation's name and " LP". There is a bound only if the LP was solved."""
    run = Run("scip", time_limit, seed=seed)
    try:
        bound = instance._lp_bound(method.removesuffix(" LP"), run)
    except _core.OutOfTime:
        bound = None
    except SolverError:
        # An LP that the time limit has stopped is reported as one without an optimum.
        if run.deadline.elapsed() < time_limit - CLOCK_SKEW:
            raise
        bound = None
    return {"status": "unknown", "bound": bound}
