"""`steinercut check`."""

import argparse
from typing import Any

from ..base.errors import CheckError
from ..io.read import read_result
from ..problems.fleet import Fleet
from ..result import Result
from ..result.summary import number_text
from ..result.words import percent_up
from ..solving.solve import check, solve
from . import shared


def register(commands: Any) -> None:
    parser = shared.add_command(commands, "check", run, "re-cost a result on its instance")
    shared.add_instance_arguments(parser)
    parser.add_argument(
        "result",
        metavar="RESULT",
        help="a result in JSON; for a fleet also VROOM's reply, or a .sol file",
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        default=10,
        metavar="SECONDS",
        help="for a fleet: the time to find a bound (10)",
    )


def run(options: argparse.Namespace) -> int:
    instance = shared.read_instance(options)
    try:
        result = read_result(options.result, instance)
        value = check(instance, result)
    except CheckError as error:
        shared.emit(f"invalid: {error}\n", None)
        return 1
    shared.emit(f"valid: the routes are feasible and worth {number_text(value)}\n", None)
    if isinstance(instance, Fleet) and options.time_limit:
        with shared.logs_to_stderr():
            own = solve(instance, time_limit=options.time_limit)
        shared.emit(
            _compared(value, len(result.unserved or ()), own, instance._serves_what_fits), None
        )
    return 0


def _compared(value: float, unserved: int, own: Result, serves_what_fits: bool) -> str:
    """Where jobs may be left out for nothing, only plans that serve as many can be compared."""
    found = "" if own.objective is None else f"; our own plan is worth {number_text(own.objective)}"
    if serves_what_fits and len(own.unserved or ()) != unserved:
        return f"it leaves {unserved} jobs unserved, and our own plan {len(own.unserved or ())}\n"
    if not own.bound:
        return f"no bound was found{found}\n"
    excess = percent_up(max(value / own.bound - 1, 0), digits=1)[:-1]
    bound = number_text(own.bound)
    return f"at most {excess} % above the best possible, by our bound of {bound}{found}\n"
