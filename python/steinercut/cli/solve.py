"""`steinercut solve`."""

import argparse
from typing import Any

from .. import solvers
from .._result import number_text
from .._run import Progress
from .._solve import solve
from ..io import json_file
from . import shared


def register(commands: Any) -> None:
    parser = shared.add_command(commands, "solve", run, "find optimal routes")
    shared.add_instance_arguments(parser)
    add = parser.add_argument_group("solving").add_argument
    add("--solver", default="auto", choices=["auto", *solvers.NAMES])
    add("--method", default="auto", help="auto is the fastest; each paper's algorithm has a name")
    add("--time-limit", type=float, metavar="SECONDS", help="then return the best routes so far")
    add("--threads", type=int, default=1, metavar="N", help="threads for the solver's tree search")
    add("--seed", type=int, default=0, metavar="N")
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON, and nothing else")
    add("-o", "--output", metavar="FILE", help="also write the result to this file")
    add("-v", "--verbose", action="store_true", help="show the solver's log on standard error")


def run(options: argparse.Namespace) -> int:
    shared.check_outputs([options.output], [options.instance])
    instance = shared.read_instance(options)
    with shared.status_line(not options.verbose) as show, shared.logs_to_stderr():
        result = solve(
            instance, options.solver, options.method, options.time_limit, options.threads,
            options.seed, verbose=options.verbose, progress=lambda now: show(_progress_text(now)),
        )  # fmt: skip
    as_json = json_file.dumps(result.to_dict())
    shared.emit(as_json if options.json else result.summary() + "\n", None)
    if options.output:
        shared.emit(as_json, options.output)
    return 0 if result.objective is not None else 1


def _progress_text(now: Progress) -> str:
    bound, best = ("-" if value is None else number_text(value) for value in (now.bound, now.best))
    gap = "-" if now.gap is None else f"{now.gap:.2%}"
    return f"bound {bound}  best {best}  gap {gap}  time {now.seconds:.1f} s"
