"""A directed network whose streets all run both ways at one cost, folded into an undirected one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Flags, Ints, Reals
from ..base.tolerances import ROUNDING
from .streets import Streets

# A street's length differs by this share when its pieces are added up from the other end.
_NOISE = ROUNDING / 10


@dataclass(frozen=True)
class Folding:
    """The two arcs of each street. Arcs that are in neither list are of no use between stops."""

    forwards: Ints
    backwards: Ints

    def evened(self, values: Reals) -> Reals:
        """Give both arcs of each street the larger of their values, which keeps within limits."""
        even = values.copy()
        larger = np.maximum(values[self.forwards], values[self.backwards])
        even[self.forwards] = larger
        even[self.backwards] = larger
        return even

    def folded(self, streets: Streets) -> Streets:
        return replace(streets.only(self.forwards), directed=False, back_edge_of=self.backwards)


def folding_of(
    tails: Ints, heads: Ints, costs: Sequence[float], times: Sequence[float] | None
) -> Folding | None:
    """Pair each arc with an opposite one of the same cost and time, if all can be paired.

    Loops, and arcs that a parallel one matches or beats in both, are left out: no route needs them.
    """
    cost = np.array(costs, dtype=float)
    time = np.zeros(len(cost)) if times is None else np.array(times, dtype=float)
    higher = np.maximum(tails, heads)
    street = np.minimum(tails, heads) * (np.int64(higher.max(initial=0)) + 1) + higher
    up: Ints = np.flatnonzero(tails < heads)
    down: Ints = np.flatnonzero(tails > heads)
    if not np.array_equal(np.unique(street[up]), np.unique(street[down])):
        return None
    up = _unbeaten(up, street, cost, time)
    down = _unbeaten(down, street, cost, time)
    is_paired = np.array_equal(street[up], street[down])
    if is_paired and all(_alike(values[up], values[down]).all() for values in (cost, time)):
        return Folding(up, down)
    return None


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
