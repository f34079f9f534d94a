"""Seeded random instances, like those of each problem's paper."""

import inspect
import random
from collections.abc import Callable
from typing import Any, Never

from ..base.errors import InputError, suggestion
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
    "fleet": on_roads.fleet,
}
# A network of this size takes several gigabytes as Python lists.
MOST_NODES = 10**7


def generate(
    problem: str = "stsp",
    *,
    nodes: int,
    seed: int = 0,
    share: float | None = None,
    depots: int | None = None,
    variant: str | None = None,
    max_open: int | None = None,
    alpha: float | None = None,
    width: int | None = None,
    tours: int | None = None,
    one_way: float | None = None,
    cover: float | None = None,
    groups: int | None = None,
    turns: float | None = None,
    u_turn_cost: float | None = None,
    free_end: bool | None = None,
    capacity: int | None = None,
    **unknown: Never,
) -> Instance:
    """Make a random instance like those of a problem's paper.

    Args:
        problem: The name of any problem.
        nodes: How many nodes; for the ring star, how many customers.
        seed: The same seed and options give the same instance.
        share: On road networks, the share of nodes that are customers; 1/3 by default.
        depots: How many depots or sites; by default 4 for "multi-depot", 10 for "location", 3
            for "ring-star" and 1 for "fleet".
        variant: For "multi-depot", "CA", "CO" (the default) or "NO".
        max_open: For "location", how many sites may open; 4 by default.
        alpha: For "ring-star", class II with this alpha; by default, class I.
        width: For "time-windows", the width of each window; 1000 by default. A "fleet" has
            windows only if this is given.
        tours: For "ordered-tours", how many tours; 5 by default.
        one_way: On road networks, the share of streets that are one-way, as far as every node can
            still reach every other. With 0 the network is directed and symmetric.
        cover: For "stsp" and "fleet", the share of streets to cover. There are then no customers
            unless `share` is given.
        groups: For "stsp", how many groups of stops, of which one each is visited; likewise.
        turns: For "stsp" and "fleet", the share of turns that are forbidden or have a cost.
        u_turn_cost: For "stsp" and "fleet", the cost of turning round.
        free_end: For "stsp", whether the route ends wherever is cheapest.
        capacity: For "fleet", what a vehicle holds; 100 by default. A job's load is 1 to 20.
        **unknown: Any other keyword is refused, with a suggestion.

    Returns:
        The instance, named after these settings.

    Raises:
        InputError: The problem is unknown, or an option is out of range or not one of its own.
    """
    if problem not in GENERATORS:
        raise InputError(f"cannot generate {problem!r}; {suggestion(problem, GENERATORS)}")
    if not isinstance(nodes, int) or not 2 <= nodes <= MOST_NODES:
        raise InputError(f"the number of nodes must be from 2 to {MOST_NODES:,}, not {nodes!r}")
    given = {
        "share": share,
        "depots": depots,
        "variant": variant,
        "max_open": max_open,
        "alpha": alpha,
        "width": width,
        "tours": tours,
        "one_way": one_way,
        "cover": cover,
        "groups": groups,
        "turns": turns,
        "u_turn_cost": u_turn_cost,
        "free_end": free_end or None,
        "capacity": capacity,
        **unknown,
    }
    options = {name: value for name, value in given.items() if value is not None}
    known = list(inspect.signature(GENERATORS[problem]).parameters)[2:]
    for name in options:
        if name not in known:
            raise InputError(f"{problem} has no option {name!r}; {suggestion(name, known)}")
    data = GENERATORS[problem](random.Random(seed), nodes, **options)
    settings = [f"{name}{_short(options[name])}" for name in known if name in options]
    name = "-".join([problem, str(nodes), *settings, f"seed{seed}"])
    return from_dict({"problem": problem, "name": name, **data})


def _short(value: object) -> str:
    if value is True:
        return ""
    return f"{value:.3g}" if isinstance(value, float) else str(value)
