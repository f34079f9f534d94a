"""Seeded random instances, like those of each problem's paper."""

import inspect
import random
from collections.abc import Callable
from typing import Any

from .._errors import InputError, suggestion
from ..problems import from_dict
from ..problems.instance import Instance
from . import on_points, on_roads

GENERATORS: dict[str, Callable[..., dict[str, Any]]] = {
    "stsp": on_roads.stsp,
    "tsp": on_points.tsp,
    "multi-depot": on_roads.multi_depot,
    "location": on_roads.location,
    "orienteering": on_roads.orienteering,
    "profitable-tour": on_roads.profitable_tour,
    "time-windows": on_roads.time_windows,
    "ring-star": on_points.ring_star,
    "ordered-tours": on_points.ordered_tours,
}
MOST_NODES = 10**7


def generate(problem: str = "stsp", *, nodes: int, seed: int = 0, **options: Any) -> Instance:
    """Return a random instance. The options are those of `steinercut generate`."""
    if problem not in GENERATORS:
        raise InputError(f"cannot generate {problem!r}; {suggestion(problem, GENERATORS)}")
    if not isinstance(nodes, int) or not 2 <= nodes <= MOST_NODES:
        raise InputError(f"the number of nodes must be from 2 to {MOST_NODES:,}, not {nodes!r}")
    options = {name: value for name, value in options.items() if value is not None}
    known = list(inspect.signature(GENERATORS[problem]).parameters)[2:]
    for name in options:
        if name not in known:
            raise InputError(f"{problem} has no option {name!r}; {suggestion(name, known)}")
    data = GENERATORS[problem](random.Random(seed), nodes, **options)
    settings = [f"{name}{_short(options[name])}" for name in known if name in options]
    name = "-".join([problem, str(nodes), *settings, f"seed{seed}"])
    return from_dict({"problem": problem, "name": name, **data})


def _short(value: object) -> str:
    return f"{value:.3g}" if isinstance(value, float) else str(value)
