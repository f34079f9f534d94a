"""A route's distance and duration, whatever was minimised, and the tags that it passes unread."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import pairwise

import numpy as np

from ..base.arrays import Reals
from ..result import Route
from .instance import Instance
from .source import Source

_CONDITIONAL_TURN = "restriction:conditional"


def step_measures(instance: Instance, route: Route) -> dict[str, Reals]:
    """Return the "metres" and the "seconds" of each step, as far as they are known."""
    source = instance._source
    if source.roads and route.edges is not None:
        found = source.roads.measures(route.edges)
    else:
        found = {name: _in_matrix(table, route) for name, table in source.matrices.items()}
    return {name: values for name, values in found.items() if np.isfinite(values).all()}


def _in_matrix(table: list[list[float | None]], route: Route) -> Reals:
    """Only the table that was minimised has been checked."""
    try:
        cells = [0 if u == v else table[u][v] for u, v in pairwise(route.nodes)]  # type: ignore[call-overload]
        return np.array(cells, dtype=float)
    except (IndexError, KeyError, TypeError, ValueError):
        return np.array([np.nan])


def unread_tags(source: Source, routes: list[Route]) -> dict[str, int]:
    """Count the ways, nodes and turns on the routes, for each key that was left aside."""
    if not (source.unread_keys or source.unread_turns):
        return {}
    found = {item for route in routes for item in _unread(source, route)}
    return dict(sorted(Counter(key for key, _ in found).items()))


def _unread(source: Source, route: Route) -> Iterator[tuple[str, Hashable]]:
    """Yield each key with what has it."""
    if not source.roads or not route.edges:
        return
    nodes = [source.stand_ins.get(node, node) for node in route.nodes]
    # A link to a stand-in is no street.
    steps = [
        (tail, source.roads.street(edge))
        for (tail, head), edge in zip(pairwise(nodes), route.edges, strict=True)
        if tail != head
    ]
    for _, street in steps:
        yield from ((key, street) for key in street.unread)
    for node in nodes:
        yield from ((key, node) for key in source.unread_at_nodes.get(node, ()))
    for (_, before), (node, after) in pairwise(steps):
        if (turn := (before.way, node, after.way)) in source.unread_turns:
            yield _CONDITIONAL_TURN, turn
