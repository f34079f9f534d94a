"""A graph that is built once, and separated many times."""

import re
from collections.abc import Callable
from inspect import signature
from typing import Any, Concatenate, ParamSpec, TypeVar

from numpy.typing import ArrayLike

from . import _capacities, _cycles, _depots, _flows, _precedence, _tours
from ._checks import graph_of

Rest = ParamSpec("Rest")
Found = TypeVar("Found")


def _method(
    function: Callable[Concatenate[int, ArrayLike, ArrayLike, Rest], Found],
) -> Callable[Concatenate["Graph", Rest], Found]:
    def method(self: "Graph", /, *args: Rest.args, **options: Rest.kwargs) -> Found:
        return function(self._built.node_count, self._built, (), *args, **options)

    whole = signature(function)
    first, _, _, *rest = whole.parameters.values()
    own = [first.replace(name="self", annotation=first.empty), *rest]
    method.__signature__ = whole.replace(parameters=own)  # type: ignore[attr-defined]
    method.__name__ = function.__name__
    method.__doc__ = re.sub(r"(?m)^ +(n|tails|heads): .*\n", "", function.__doc__ or "")
    return method


class Graph:
    """A graph that is checked and built once. Several threads may share it.

    Each function of this module that begins with `n, tails, heads` is also a method, with the same
    name and the other arguments. So `graph.capacity_cuts(values, demands, capacity)` gives the same
    rows as `capacity_cuts(n, tails, heads, values, demands, capacity)`.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.

    Raises:
        ValueError: An argument is malformed.
    """

    def __init__(self, n: int, tails: ArrayLike, heads: ArrayLike) -> None:
        self._built: Any = graph_of(n, tails, heads)

    blossom_cuts = _method(_cycles.blossom_cuts)
    capacity_comb_cuts = _method(_capacities.capacity_comb_cuts)
    capacity_cuts = _method(_capacities.capacity_cuts)
    cocircuit_cuts = _method(_tours.cocircuit_cuts)
    comb_cuts = _method(_cycles.comb_cuts)
    components = _method(_flows.components)
    connectivity_cuts = _method(_tours.connectivity_cuts)
    dead_end_cuts = _method(_tours.dead_end_cuts)
    demand_cuts = _method(_tours.demand_cuts)
    directed_cuts = _method(_tours.directed_cuts)
    gomory_hu = _method(_flows.gomory_hu)
    location_cuts = _method(_depots.location_cuts)
    minimum_odd_cut = _method(_flows.minimum_odd_cut)
    multistar_cuts = _method(_capacities.multistar_cuts)
    precedence_cuts = _method(_precedence.precedence_cuts)
    return_to_depot_cuts = _method(_depots.return_to_depot_cuts)
    steiner_set_cuts = _method(_tours.steiner_set_cuts)
