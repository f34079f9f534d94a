"""`steinercut generate`."""

import argparse
from fractions import Fraction
from typing import Any

from ..generators import GENERATORS, generate
from ..io.output import json_text
from . import shared


def register(commands: Any) -> None:
    add = shared.add_command(commands, "generate", run, "write a random instance").add_argument
    add("problem", nargs="?", default="stsp", choices=list(GENERATORS))
    add("--nodes", type=int, required=True, metavar="N")
    add("--share", type=share, metavar="R", help="the share of nodes that are customers (1/3)")
    add(
        "--depots",
        type=int,
        metavar="N",
        help="how many depots or sites; fewer are a subset of more",
    )
    add("--variant", help="multi-depot: CA, CO or NO (CO)")
    add("--max-open", type=int, metavar="N", help="location: how many sites may open (4)")
    add("--alpha", type=shared.number, metavar="A", help="ring-star: class II; without it, class I")
    add(
        "--width",
        type=int,
        metavar="T",
        help="time-windows (1000), fleet: the width of each window",
    )
    add("--capacity", type=int, metavar="Q", help="fleet: what a vehicle holds (100)")
    add("--tours", type=int, metavar="N", help="ordered-tours: how many tours (5)")
    add("--one-way", type=share, metavar="R", help="the share of streets that are one-way")
    add("--cover", type=share, metavar="R", help="stsp, fleet: the share of streets to cover")
    add("--groups", type=int, metavar="N", help="stsp: how many choices between nearby stops")
    add(
        "--turns",
        type=share,
        metavar="R",
        help="stsp, fleet: the share of turns with a cost or a ban",
    )
    add(
        "--u-turn-cost",
        type=shared.number,
        metavar="X",
        help="stsp, fleet: the cost of turning round",
    )
    add("--free-end", action="store_true", help="stsp: the route ends wherever is cheapest")
    add("--seed", type=int, default=0, metavar="N")
    add("-o", "--output", metavar="FILE", help="instead of standard output")


def share(text: str) -> float:
    try:
        return float(Fraction(text))
    except ZeroDivisionError:
        raise ValueError(text) from None


def run(options: argparse.Namespace) -> int:
    shared.check_outputs([options.output], [])
    settings = {
        name: value for name, value in vars(options).items() if name not in ("run", "output")
    }
    shared.emit(json_text.dumps(generate(**settings).to_dict()), options.output)
    return 0
