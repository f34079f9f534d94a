"""`steinercut solve`."""

import argparse
from typing import Any

from .. import solvers
from ..base.run import Progress
from ..io.output import json_text, vroom
from ..io.output.write import check_format, write
from ..plotting import progress, routes
from ..plotting.figures import check_picture, picture
from ..problems.instance import Instance
from ..result import Result
from ..result.summary import number_text
from ..result.words import percent_up
from ..solving.solve import solve
from . import shared


def register(commands: Any) -> None:
    parser = shared.add_command(commands, "solve", run, "find optimal routes")
    shared.add_instance_arguments(parser)
    add = parser.add_argument_group("solving").add_argument
    add("--solver", default="auto", choices=["auto", *solvers.NAMES])
    add("--method", default="auto", help="auto is the fastest; each paper's algorithm has a name")
    add("--time-limit", type=float, metavar="SECONDS", help="then return the best routes so far")
    add("--gap", type=_share, default=0, help="stop at this proven gap, as 0.5%% or 0.005")
    add("--threads", type=int, default=1, metavar="N", help="threads that the solve may use")
    add("--seed", type=int, default=0, metavar="N")
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON, and nothing else")
    add(
        "--vroom",
        action="store_true",
        help="print a fleet's plan as VROOM's reply, and nothing else",
    )
    add(
        "-o",
        "--output",
        metavar="FILE",
        action="append",
        default=[],
        help="also write the result as .json, .csv, .geojson, .gpx, a map as .html, or the "
        "driver's sheet as .sheet.html; may be repeated",
    )
    add("--plot", metavar="FILE", help="draw the routes, as .png, .svg or .pdf")
    add("--plot-progress", metavar="FILE", help="draw the bound and best value over time")
    add("-v", "--verbose", action="store_true", help="show the solver's log on standard error")


def run(options: argparse.Namespace) -> int:
    pictures = [options.plot, options.plot_progress]
    shared.check_outputs([*options.output, *pictures], shared.input_files(options))
    for path in filter(None, pictures):
        check_picture(path)
    instance = shared.read_instance(options)
    for path in options.output:
        check_format(instance, path)
    if options.vroom:
        vroom.check_instance(instance)
    with shared.status_line(not options.verbose) as show, shared.logs_to_stderr():
        result = solve(
            instance, options.solver, options.method, options.time_limit, options.threads,
            options.seed, gap=options.gap, verbose=options.verbose,
            progress=lambda now: show(_progress_text(now)),
        )  # fmt: skip
    try:
        shared.emit(_printed(instance, result, options), None)
    finally:
        _save(instance, result, options)
    return 0 if result.objective is not None else 1


def _printed(instance: Instance, result: Result, options: argparse.Namespace) -> str:
    if options.vroom:
        return vroom.text_of(instance, result)
    return json_text.dumps(result.to_dict()) if options.json else result.summary() + "\n"


def _share(text: str) -> float:
    number = text.strip().removesuffix("%")
    try:
        return float(number) / (1 if number == text.strip() else 100)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected 0.5% or 0.005, not {text!r}") from None


def _save(instance: Instance, result: Result, options: argparse.Namespace) -> None:
    for path in options.output:
        write(instance, result, path)
    if options.plot:
        with picture(options.plot, routes.SIZE) as ax:
            routes.plot(instance, result, ax)
    if options.plot_progress:
        with picture(options.plot_progress, progress.SIZE) as ax:
            progress.plot_progress(result, ax)


def _progress_text(now: Progress) -> str:
    bound, best = ("-" if value is None else number_text(value) for value in (now.bound, now.best))
    gap = "-" if now.gap is None else percent_up(now.gap)
    return f"bound {bound}  best {best}  gap {gap}  time {now.seconds:.1f} s"
