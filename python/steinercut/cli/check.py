"""`steinercut check`."""

import argparse
from typing import Any

from ..base.errors import CheckError
from ..io.read import read_result
from ..result.summary import number_text
from ..solving.solve import check
from . import shared


def register(commands: Any) -> None:
    parser = shared.add_command(commands, "check", run, "re-cost a result on its instance")
    shared.add_instance_arguments(parser)
    parser.add_argument("result", metavar="RESULT", help="a result in JSON")


def run(options: argparse.Namespace) -> int:
    instance = shared.read_instance(options)
    result = read_result(options.result)
    try:
        value = check(instance, result)
    except CheckError as error:
        shared.emit(f"invalid: {error}\n", None)
        return 1
    shared.emit(f"valid: the routes are feasible and worth {number_text(value)}\n", None)
    return 0
