"""Open routes, gaps and rounding noise, as the cycle on a matrix that the engine solves."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Ints, Reals, begun_at
from ...base.run import Run
from ...base.search import Search
from ...base.tolerances import LEEWAY
from ...engines.arcs.cycle import solve_cycle
from ...engines.distances import cycle_length, nearest_first_order


@dataclass(frozen=True)
class Ends:
    """The first and last node of an open route; None for any."""

    first: int | None
    last: int | None


def solve_as_cycle(lengths: Reals, ends: Ends | None, search: Search[Ints], run: Run) -> None:
    """Offer `search` orders of the nodes. An infinite length is no connection."""
    directed = not np.allclose(lengths, lengths.T, rtol=LEEWAY, atol=0)
    if not directed:
        lengths = np.minimum(lengths, lengths.T)
    if len(lengths) == 1:
        search.offer(np.array([0]), 0)
    elif ends:
        _solve_open(lengths, directed, ends, search, run)
    elif np.isfinite(lengths).all():
        solve_cycle(lengths, directed, search, run)
    else:
        order = nearest_first_order(lengths)
        _solve_with_gaps(lengths, directed, order, 0, lambda cycle: cycle, search, run)


def _solve_open(lengths: Reals, directed: bool, ends: Ends, search: Search[Ints], run: Run) -> None:
    """A further node, numbered 0, joins the route's last node to its first."""
    order = nearest_first_order(lengths, ends.first or 0, ends.last)
    joined = np.pad(lengths, (1, 0))
    first, last = (slice(None) if node is None else node + 1 for node in (ends.first, ends.last))
    joined[0, 1:] = joined[1:, 0] = math.inf
    toll = 0.0
    if directed:
        joined[0, first] = joined[last, 0] = 0
    else:
        # Without directions, the depot is kept next to node 0 by a toll on all other neighbours.
        if ends.first is not None and ends.last is None:
            toll = _above_best(lengths, float(lengths[order[:-1], order[1:]].sum()))
        joined[0, last] = joined[last, 0] = toll
        joined[0, first] = joined[first, 0] = joined[0, 0] = 0

    def opened(cycle: Ints) -> Ints:
        path = begun_at(cycle, 0)[1:] - 1
        return path if ends.first in (None, path[0]) else path[::-1]

    _solve_with_gaps(joined, directed, np.append(0, order + 1), toll, opened, search, run)


def _solve_with_gaps(
    lengths: Reals,
    directed: bool,
    start: Ints,
    toll: float,
    route_of: Callable[[Ints], Ints],
    search: Search[Ints],
    run: Run,
) -> None:
    """Every cycle that is a route costs `toll` more than the route.

    The engine needs a cycle to start from. If `start` meets a gap, it is given out as one that
    costs more than any route, and gaps cost as much: then only real routes improve on it.
    """
    cost = cycle_length(start, lengths)
    ceiling = math.inf
    if cost == math.inf:
        ceiling = cost = 2 * toll if toll else _above_best(lengths, cost)
        lengths = np.where(np.isfinite(lengths), lengths, ceiling)

    def accept(cycle: Ints, cycle_cost: float) -> None:
        if cycle_cost < ceiling:
            steps = lengths[cycle, np.roll(cycle, -1)]
            # Summed without the toll, which would cost the sum its last digits.
            search.offer(route_of(cycle), math.fsum([*steps, -toll]))

    cycles: Search[Ints] = Search(search.integral)
    cycles.offer(start, cost)
    cycles.relay_to(search, accept, toll)
    solve_cycle(lengths, directed, cycles, run)
    if cycles.finished:
        search.finish()


def _above_best(lengths: Reals, known: float) -> float:
    """Return a whole number well above the best route's cost; `known` is a route's, or infinite."""
    if known == math.inf:
        known = np.where(np.isfinite(lengths), lengths, 0).max(axis=1).sum()
    return float(math.ceil(1.01 * known) + 1)
