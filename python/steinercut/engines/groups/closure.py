"""Groups as an asymmetric TSP on the shortest paths between their nodes (Noon and Bean).

Each group's nodes form a ring of free steps. A tour enters the ring at the node that it has chosen,
goes round, and leaves from the last node at the price of leaving the chosen one, plus a toll.
"""

import math

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals, first_visits
from ..._core import Way
from ..._search import Search
from ..._tolerances import ROUNDING
from ..cycles.proof import solve_cycle
from .search import GroupSearch

# A toll this many times the best walk's cost hides that walk's last digits.
_MOST_DRIFT = 64
# A toll is this many of the longest jumps within its ring. Two would be safe; with more, the LP
# jumps less.
_TOLL_IN_JUMPS = 32


def solve_on_closure(search: GroupSearch) -> None:
    """Raises OutOfTime."""
    run, sizes = search.run, [1, *map(len, search.options)]
    nodes = np.concatenate([[search.start], *search.options, [search.end]])
    with run.timed("shortest paths"):
        table = _core.distance_table(
            search.graph, search.pinned.cost, Way.forwards, nodes, run.last_chance
        ).reshape(len(nodes), -1)
    # Stop 0 is left at the start and entered at the end.
    lengths = table[:-1, :-1]
    lengths[:, 0] = table[:-1, -1]
    while search.is_open:
        longest = np.where(np.isfinite(lengths), lengths, 0).max(axis=1)
        ceiling = min(search.cost, 2 * float(longest.sum()) + 1)
        _solve_below(ceiling, np.minimum(lengths, ceiling), sizes, search)
        if ceiling <= _MOST_DRIFT * search.cost:
            return


def _solve_below(ceiling: float, lengths: Reals, sizes: list[int], search: GroupSearch) -> None:
    """No walk that is better than the best costs as much as `ceiling`."""
    group = np.repeat(np.arange(len(sizes)), sizes)
    offset = _add_rings(lengths, sizes, ceiling)
    cycle: Search[Ints] = Search(search.integral, search.bound + offset)
    offered = math.inf

    def pass_on(bound: float, cost: float) -> None:
        nonlocal offered
        if cost < min(offered, offset + ceiling):
            offered = cost
            search.offer_order(first_visits(group[cycle.best])[1:] - 1)
        if ceiling > _MOST_DRIFT * search.cost:
            return
        if bound >= min(cost, (offset + ceiling) * (1 - ROUNDING)):
            search.finish()
        elif bound > offset:
            search.raise_bound(bound * (1 - ROUNDING) - offset)

    cycle.watch(pass_on)
    solve_cycle(lengths, True, cycle, search.run)


def _add_rings(lengths: Reals, sizes: list[int], ceiling: float) -> float:
    """Change the matrix, and return the tolls of a tour that enters each ring once.

    A tour that enters a ring again jumps between its nodes. The further toll pays for those ways.
    """

    tolls, first = 0.0, 0
    for size in sizes:
        ring = slice(first, first + size)
        first += size
        if size == 1:
            continue
        toll = min(ceiling, _TOLL_IN_JUMPS * float(lengths[ring, ring].max()))
        lengths[ring] = np.roll(lengths[ring], -1, axis=0) + toll
        lengths[ring, ring] = np.where(np.roll(np.eye(size), 1, axis=1), 0, ceiling + toll)
        tolls += toll
    return tolls
