"""The `steinercut` command. Exit codes: 0 with a solution, 1 without, 2 for bad input."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence

from .. import __version__
from ..base.errors import InputError, MissingPackageError, SolverError
from . import bench, check, export, generate, solve


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="steinercut", description="Exact routing on sparse networks.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"steinercut {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (solve, check, generate, export, bench):
        module.register(commands)
    options = parser.parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            code = int(options.run(options))
        sys.stdout.flush()
        return code
    except (InputError, SolverError, MissingPackageError) as error:
        _say(f"error: {error}")
        return 2
    except MemoryError:
        _say("error: out of memory")
        return 2
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    except BrokenPipeError:
        # The reader has gone, as `head` does; Python would complain again when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _say(message: str) -> None:
    print(f"steinercut: {message}", file=sys.stderr)
