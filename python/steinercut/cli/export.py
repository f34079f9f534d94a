"""`steinercut export`."""

import argparse
from typing import Any

from ..solving.models import export
from . import shared


def register(commands: Any) -> None:
    parser = shared.add_command(commands, "export", run, "write a compact model for another solver")
    shared.add_instance_arguments(parser)
    parser.add_argument(
        "--method", required=True, help="scf, scf-strong, mcf, ts, ts-reduced or compact"
    )
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help="ends in .lp or .mps")


def run(options: argparse.Namespace) -> int:
    shared.check_outputs([options.output], shared.input_files(options))
    export(shared.read_instance(options), options.method, options.output)
    return 0
