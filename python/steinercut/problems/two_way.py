"""A directed network whose streets all run both ways at one cost, folded into an undirected one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _core
from ..base.arrays import Flags, Ints, Reals
from ..base.errors import InputError
from ..base.tolerances import ROUNDING

# A street's length differs by this share when its pieces are added up from the other end.
_NOISE = ROUNDING / 10


@dataclass(frozen=True)
class Folded:
    """The graph that engines get. It has the network's nodes, and is `directed` only if it must be.

    Edge e stands for the network's edge `forwards[e]` from its tail, and `backwards[e]` from its
    head. Where there is nothing to fold, both are e.
    """

    graph: _core.Graph
    directed: bool
    forwards: Ints
    backwards: Ints

    def per_edge(self, values: Reals) -> Reals:
        """Return the network's costs or times by edge. The larger keeps a route within limits."""
        return np.maximum(values[self.forwards], values[self.backwards])

    def unfolded(self, start: int, edges: Sequence[int] | Ints) -> Ints:
        """Return the network's own edges for a walk from `start`."""
        steps = np.asarray(edges, dtype=int)
        tails, heads = self.graph.tails[steps], self.graph.heads[steps]
        # Each step swaps one end of its edge for the other.
        left = np.bitwise_xor.accumulate(np.append(start, tails ^ heads))[:-1]
        return np.asarray(np.where(left == tails, self.forwards[steps], self.backwards[steps]))

    def check_method(self, method: str) -> None:
        """The published methods are all for two-way streets."""
        if self.directed and method != "auto":
            raise InputError(
                f"{method} is for two-way streets, and this network has a street that is one-way "
                "or differs by direction; use the method auto, or --ignore-direction "
                "(ignore_direction=True)"
            )


def fold(
    graph: _core.Graph, directed: bool, costs: Sequence[float], times: Sequence[float] | None = None
) -> Folded:
    """Pair each arc with an opposite one of the same cost and time, if all can be paired.

    Loops, and arcs that a parallel one matches or beats in both, are left out: no route needs them.
    """
    if directed:
        cost = np.array(costs, dtype=float)
        time = np.zeros(len(cost)) if times is None else np.array(times, dtype=float)
        tails, heads = graph.tails, graph.heads
        street = np.minimum(tails, heads) * np.int64(graph.node_count) + np.maximum(tails, heads)
        up, down = (
            _unbeaten(np.flatnonzero(side), street, cost, time)
            for side in (tails < heads, tails > heads)
        )
        paired = np.array_equal(street[up], street[down])
        if paired and all(_alike(values[up], values[down]).all() for values in (cost, time)):
            return Folded(_core.Graph(graph.node_count, tails[up], heads[up]), False, up, down)
    edges = np.arange(graph.edge_count)
    return Folded(graph, directed, edges, edges)


def _unbeaten(arcs: Ints, street: Ints, cost: Reals, time: Reals) -> Ints:
    """Return, by street and then cost, the arcs that are quicker than all before them there."""
    arcs = arcs[np.lexsort((time[arcs], cost[arcs], street[arcs]))]
    street_rank, time_rank = (
        np.unique(key[arcs], return_inverse=True)[1] for key in (street, time)
    )
    # Each street's ranks lie below those of all earlier streets, so one running minimum serves.
    rank = time_rank - street_rank * len(arcs)
    least_before = np.minimum.accumulate(np.append(len(arcs), rank))[:-1]
    unbeaten: Ints = arcs[rank < least_before]
    return unbeaten


def _alike(there: Reals, back: Reals) -> Flags:
    whole = (there == np.rint(there)) & (back == np.rint(back))
    return np.asarray(np.abs(there - back) <= np.where(whole, 0, _NOISE * there))
