"""Solving an instance, and checking a result."""

import math
import threading
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from dataclasses import replace
from numbers import Integral, Real
from typing import Any, TypeVar

from .. import solvers
from ..base.errors import CheckError, InputError, SolverError, suggestion
from ..base.run import Progress, Run
from ..base.tolerances import AGREEMENT, CLOCK_SKEW
from ..problems.costs import total
from ..problems.instance import Answer, Instance
from ..problems.itinerary import with_source
from ..result import Result
from ..result.words import unread_words

Outcome = TypeVar("Outcome")


def solve(
    instance: Instance,
    solver: str = "auto",
    method: str = "auto",
    time_limit: float | None = None,
    threads: int = 1,
    seed: int = 0,
    *,
    gap: float = 0,
    verbose: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Solve `instance`, and return routes that have been checked and re-costed on it.

    At the time limit, or at Ctrl-C, it returns the best routes and bound so far.

    Args:
        instance: From `read`, `from_dict`, `from_graph` or `generate`.
        solver: "auto", "scip", "cplex" or "gurobi".
        method: "auto", or a published method from `instance.methods`.
        time_limit: Seconds, or None for no limit.
        threads: How many threads the solve may use.
        seed: With one thread and no time limit, the same seed gives the same routes.
        gap: Stop once the proven gap is at most this share, such as 0.005 for 0.5 %. The status
            is then "feasible".
        verbose: Lets the solver print its log.
        progress: Is called about ten times a second with the state of the solve.

    Returns:
        The status, the routes, their value and a proven bound.

    Raises:
        InputError: An option is wrong, or the method does not apply to the instance.
        SolverError: The solver is missing, is not licensed for the model, or failed.
        TypeError: `instance` is not an instance.
    """
    if not isinstance(instance, Instance):
        raise TypeError("solve needs an instance from steinercut.read or steinercut.from_dict")
    run = run_of(solver, time_limit, threads, seed, gap, verbose)
    result = solve_in(run, instance, method, progress)
    if result.unread_tags:
        warnings.warn(unread_words(result.unread_tags), stacklevel=2)
    return result


def run_of(
    solver: str, time_limit: float | None, threads: int, seed: int, gap: float, verbose: bool
) -> Run:
    check_solver(solver)
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"the time limit must be zero or more seconds, not {time_limit!r}")
    if not isinstance(threads, Integral) or not 1 <= int(threads) <= 1024:
        raise InputError(f"threads must be a whole number from 1 to 1024, not {threads!r}")
    if not isinstance(seed, Integral):
        raise InputError(f"the seed must be a whole number, not {seed!r}")
    if isinstance(gap, bool) or not (isinstance(gap, Real) and 0 <= float(gap) < 1):
        raise InputError(f"the gap must be a share from 0 to below 1, such as 0.005, not {gap!r}")
    limit = math.inf if time_limit is None else float(time_limit)
    return Run(solver, limit, int(threads), int(seed) % 2_000_000_000, verbose, float(gap))


def solve_in(
    run: Run,
    instance: Instance,
    method: str = "auto",
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    check_method(instance, method)
    return conclude(run, instance, lambda: instance._solve(method, run), method, progress)


def conclude(
    run: Run,
    instance: Instance,
    work: Callable[[], Answer],
    method: str,
    progress: Callable[[Progress], None] | None,
) -> Result:
    """Do the work while listening for Ctrl-C, and check its answer."""
    answer = _watched(work, run, progress)
    try:
        result = _concluded(instance, answer)
    except CheckError as error:
        raise SolverError(f"the answer failed its check, which is a bug: {error}") from error
    if result.status in ("feasible", "unknown") and not result.message:
        result = replace(result, message=_reason(run))
    if result.bound is not None:
        run.report(result.bound, math.inf if result.objective is None else result.objective)
    return replace(with_source(instance, result), stats=run.stats(method))


def check_method(instance: Instance, method: str) -> None:
    if method not in instance.methods:
        hint = suggestion(method, instance.methods)
        raise InputError(f"{instance.problem} has no method {method!r}; {hint}")


def check_solver(solver: str) -> None:
    if solver not in (names := ("auto", *solvers.NAMES)):
        raise InputError(f"unknown solver {solver!r}; {suggestion(solver, names)}")


def check(instance: Instance, result: Result | Mapping[str, Any]) -> float:
    """Confirm that a result's routes are feasible and worth what it says, not that they are best.

    Args:
        instance: The instance that was solved.
        result: A result, or its JSON form.

    Returns:
        The value of the routes, from the instance's numbers as given.

    Raises:
        CheckError: The routes are no solution, or the objective or bound is misstated.
        InputError: `result` is not the JSON form of a result.
    """
    if not isinstance(result, Result):
        result = Result.from_dict(result)
    if result.status not in ("optimal", "feasible"):
        raise CheckError(f"the result is {result.status}, so it has no routes to check")
    value = _value_of(instance, result)
    if result.objective is None or not _agree(value, result.objective):
        raise CheckError(f"the routes are worth {value}, not {result.objective}")
    bound = result.bound
    if result.status == "optimal" and (bound is None or not _agree(value, bound)):
        raise CheckError(f"the result is called optimal at {value}, but its bound is {bound}")
    if bound is not None and not _agree(value, bound) and (bound > value) != instance._maximises:
        raise CheckError(f"the bound {bound} does not bound the objective {value}")
    return value


def _value_of(instance: Instance, result: Result) -> float:
    """What the variables of a user's own model cost is taken on trust."""
    value = instance._evaluate(result)
    return total([value, paid]) if (paid := result._own_cost) else value


def _reason(run: Run) -> str:
    if run.close_enough:
        return f"stopped at a proven gap of at most {100 * run.gap:g}%, as asked"
    if run.interrupted:
        return "interrupted"
    if run.deadline.elapsed() >= run.time_limit - run.kept_back - CLOCK_SKEW:
        return "time limit reached"
    return run.gave_up or "the solver's tolerances are too coarse for a proof with these numbers"


def _agree(a: float, b: float) -> bool:
    return (
        a == b
        if isinstance(a, int) and isinstance(b, int)
        else math.isclose(a, b, rel_tol=AGREEMENT)
    )


def _concluded(instance: Instance, answer: Answer) -> Result:
    result = answer.result
    if result is None and answer.proven:
        return Result("infeasible", message=answer.message or "no solution exists")
    bound = answer.bound if math.isfinite(answer.bound) else None
    if result is None:
        return Result("unknown", bound=bound, message=answer.message)
    value = _value_of(instance, result)
    noise = answer.noise + AGREEMENT * abs(value)
    excess = (answer.bound - value) * (-1 if instance._maximises else 1)
    if excess > noise or (answer.proven and excess < -noise):
        raise CheckError(f"the routes are worth {value}, against a proven bound of {answer.bound}")
    if answer.proven or excess >= 0:
        return replace(result, status="optimal", objective=value, bound=value)
    if bound is not None and isinstance(value, int) and float(bound).is_integer():
        bound = int(bound)
    return replace(result, objective=value, bound=bound, message=answer.message)


def _watched(
    work: Callable[[], Outcome], run: Run, progress: Callable[[Progress], None] | None
) -> Outcome:
    """Work in another thread: Python hears Ctrl-C only where no C++ or solver call holds it up."""
    outcome: Future[Outcome] = Future()

    def target() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    worker = threading.Thread(target=target, name="steinercut")
    try:
        worker.start()
        while not outcome.done():
            try:
                if not wait([outcome], timeout=0.1).done and progress:
                    progress(run.progress())
            except KeyboardInterrupt:
                if run.interrupted:
                    raise
                run.interrupt()
    finally:
        run.deadline.cancel()
    worker.join()
    return outcome.result()
