"""What several commands have in common."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._errors import InputError
from ..io import atomic, pose
from ..io.read import read
from ..problems import PROBLEMS
from ..problems.instance import Instance


def add_command(
    commands: Any, name: str, run: Callable[[argparse.Namespace], int], summary: str
) -> argparse.ArgumentParser:
    # Without abbreviations, a new flag can never break a command that worked.
    parser: argparse.ArgumentParser = commands.add_parser(
        name, help=summary, description=summary.capitalize() + ".", allow_abbrev=False
    )
    parser.set_defaults(run=run)
    return parser


def add_instance_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help="an instance or network file")
    group = parser.add_argument_group("posing the problem (these replace what the file says)")
    add = group.add_argument
    add("--problem", choices=list(PROBLEMS), metavar="P", help=f"one of {', '.join(PROBLEMS)}")
    add("--weight", metavar="NAME", help="the column or attribute that holds the costs")
    add("--required", nargs="+", metavar="NODE", help="the nodes to visit, or 'all'")
    add("--depot", metavar="NODE", help="where the route starts")


def read_instance(options: argparse.Namespace) -> Instance:
    return read(
        options.instance, **{name: getattr(options, name) for name in ("weight", *pose.OPTIONS)}
    )


def check_outputs(outputs: list[str | None], inputs: list[Any]) -> None:
    sources = {Path(path).resolve() for path in inputs if isinstance(path, str)}
    for path in filter(None, outputs):
        atomic.check_writable(path)
        if Path(path).resolve() in sources:
            raise InputError("the output would overwrite an input", file=path)


def emit(text: str, path: str | None) -> None:
    if path:
        atomic.write_text(path, text)
    else:
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding))


@contextmanager
def status_line(wanted: bool = True) -> Iterator[Callable[[str], None]]:
    """Yield a function that rewrites one line on a terminal, and does nothing elsewhere."""
    live = wanted and sys.stderr.isatty()

    def show(text: str) -> None:
        if live:
            width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            print(f"\r{text[: width - 1]}\x1b[K", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")


@contextmanager
def logs_to_stderr() -> Iterator[None]:
    """Keep standard output for the result, whatever native code prints."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)
