"""What several commands have in common."""

import argparse
import ctypes
import math
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..io.formats.syntax import text as words
from ..io.options import OPTIONS
from ..io.output import atomic
from ..io.read import read
from ..problems import PROBLEMS
from ..problems.instance import Instance


def number(word: str) -> float:
    return words.number(word, "value", None)


def cost(word: str) -> float:
    return math.inf if words.is_infinite(word) else number(word)


_BY_KIND: dict[str, dict[str, Any]] = {
    "node": {"metavar": "NODE"},
    "nodes": {"metavar": "NODE", "nargs": "+"},
    "number": {"metavar": "X", "type": number},
    "cost": {"metavar": "X", "type": cost},
    "time": {"metavar": "TIME"},
    "count": {"metavar": "N", "type": int},
    "text": {"metavar": "NAME"},
    "file": {"metavar": "FILE"},
    "flag": {"action": "store_true"},
}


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
    for name, option in OPTIONS.items():
        spellings = [name, "customers"] if name == "stops" else [name]
        choices = list(PROBLEMS) if name == "problem" else option.choices
        settings: dict[str, Any] = {"choices": choices} if choices else dict(_BY_KIND[option.kind])
        if option.repeats:
            settings["action"] = "append"
        if option.placeholder:
            settings["metavar"] = option.placeholder
        group.add_argument(
            *(f"--{s.replace('_', '-')}" for s in spellings), help=option.help, **settings
        )


def read_instance(options: argparse.Namespace) -> Instance:
    return read(options.instance, **{name: getattr(options, name) for name in OPTIONS})


def input_files(options: argparse.Namespace) -> list[Any]:
    return [
        options.instance,
        *(getattr(options, n) for n, o in OPTIONS.items() if o.kind == "file"),
    ]


def check_outputs(outputs: list[str | None], inputs: list[Any]) -> None:
    sources = {Path(path).resolve() for path in inputs if isinstance(path, str)}
    for path in filter(None, outputs):
        atomic.check_writable(path)
        if Path(path).resolve() in sources:
            raise InputError("the output would overwrite an input or another output", file=path)
        sources.add(Path(path).resolve())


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
        if sys.platform != "win32":
            ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
