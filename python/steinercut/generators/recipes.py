"""The instances of the papers' experiments, made from the data of the files that they name."""

import math
import random
from collections.abc import Callable
from typing import Any

from ..base.errors import InputError, shown
from ..problems.matrices import MOST_ALPHA, complete_edges, ring_star_costs
from ..problems.network import MOST_STOPS
from . import generate

Data = dict[str, Any]
# The 2019 paper draws this many nodes, and takes every set of depots or sites from them.
SITES = 10
FEWEST_TERMINALS = 3


def stsp(source: Data | None, seed: int, nodes: int, thirds: int) -> Data:
    """A file's network and customers, or else generated ones. Three thirds are all the nodes."""
    _check_count("thirds", thirds, 1, 3)
    if source is None:
        source = generate(nodes=nodes, share=thirds / 3, seed=seed).to_dict()
    if source["problem"] != "stsp":
        raise InputError(f"the file must hold an stsp instance, not {source['problem']}")
    labels = _labels(source)
    if len(labels) != nodes:
        raise InputError(f"the network has {len(labels)} nodes, not {shown(nodes)}")
    return {
        "edges": source["edges"],
        "directed": source.get("directed"),
        "required": labels if thirds == 3 else source["required"],
        "depot": source.get("depot", labels[0]),
    }


def multi_depot(
    source: Data | None, seed: int, nodes: int, thirds: int, depots: int, variant: str
) -> Data:
    """Fewer depots are the first of more."""
    _check_count("depots", depots, 1, SITES)
    data, sites = _with_sites(source, seed, nodes, thirds)
    return data | {"depots": sites[:depots], "variant": variant}


def location(source: Data | None, seed: int, nodes: int, thirds: int, max_open: int) -> Data:
    data, sites = _with_sites(source, seed, nodes, thirds)
    return data | {"sites": sites, "max_open": max_open}


def ring_star(source: Data | None, seed: int, depots: int, alpha: float | None = None) -> Data:
    """The file's points are the customers. The depots are drawn from the box around them, and
    fewer are the first of more. Class I without `alpha`, and class II with it."""
    _check_count("depots", depots, 1, MOST_STOPS)
    if alpha is not None and not (isinstance(alpha, int | float) and 0 <= alpha <= MOST_ALPHA):
        raise InputError(f"alpha must be from 0 to {MOST_ALPHA}, not {shown(alpha)}")
    customers = _points(source)
    sides = [(min(axis), max(axis)) for axis in zip(*customers, strict=True)]
    rng = random.Random(seed)
    points = customers + [[rng.uniform(*side) for side in sides] for _ in range(depots)]
    costs = ring_star_costs(_distances(points), alpha)
    return {"depots": list(range(len(customers), len(points))), **costs}


def ordered_tours(
    source: Data | None, seed: int, tours: int, most_terminals: int, nodes: int | None = None
) -> Data:
    """A complete graph on a sample of the file's points, or on all, with random terminals."""
    points = _points(source)
    nodes = len(points) if nodes is None else nodes
    _check_count("nodes", nodes, FEWEST_TERMINALS, len(points))
    _check_count("most_terminals", most_terminals, FEWEST_TERMINALS, nodes)
    _check_count("tours", tours, 1, MOST_STOPS)
    points = random.Random(seed).sample(points, nodes)
    # The tours draw from their own numbers, so that every file of one size gets the same ones.
    rng = random.Random(seed)
    orders = [
        rng.sample(range(nodes), rng.randint(FEWEST_TERMINALS, most_terminals))
        for _ in range(tours)
    ]
    return {"edges": complete_edges(range(nodes), _distances(points)), "tours": orders}


RECIPES: dict[str, Callable[..., Data]] = {
    "stsp": stsp,
    "multi-depot": multi_depot,
    "location": location,
    "ring-star": ring_star,
    "ordered-tours": ordered_tours,
}


def _with_sites(source: Data | None, seed: int, nodes: int, thirds: int) -> tuple[Data, list[Any]]:
    _check_count("nodes", nodes, SITES, MOST_STOPS)
    data = stsp(source, seed, nodes, thirds)
    del data["depot"]
    # A seed of its own keeps the sites from following the order in which customers were drawn.
    return data, random.Random(f"sites {seed}").sample(_labels(data), SITES)


def _labels(network: Data) -> list[Any]:
    labels = {node for edge in network["edges"] for node in edge[:2]}
    return sorted(labels, key=lambda label: (isinstance(label, str), label))


def _points(source: Data | None) -> list[list[float]]:
    if source is None or "coordinates" not in source:
        raise InputError("this recipe needs a file with coordinates")
    if len(source["coordinates"]) > MOST_STOPS:
        raise InputError(f"this recipe takes at most {MOST_STOPS:,} points")
    return [place for _, *place in source["coordinates"]]


def _distances(points: list[list[float]]) -> list[list[float]]:
    """Unrounded, as the ring-star paper's optima show its own to be."""
    return [[math.dist(here, there) for there in points] for here in points]


def _check_count(name: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, int) or isinstance(value, bool) or not least <= value <= most:
        raise InputError(f"{name} must be from {least} to {most:,}, not {shown(value)}")
