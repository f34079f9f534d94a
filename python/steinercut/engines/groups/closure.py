"""Groups as an asymmetric TSP on the shortest paths between their nodes (Noon and Bean).

Each group's nodes form a ring of free steps. A tour enters the ring at the node that it has chosen,
goes round, and leaves from the last node at the price of leaving the chosen one, plus a toll.
"""

import math

import numpy as np

from ...base.arrays import Ints, Reals, first_visits
from ...base.search import Search
from ...routing.ends import cycle_lengths
from ...routing.search import OrderSearch
from ..arcs.cycle import solve_cycle
from ..arcs.on_streets import OnStreets

# A toll this many times the best walk's cost hides that walk's last digits.
_MOST_DRIFT = 64
# Before there is a walk, the ceiling is twice what any can cost, so this share of it rules all out.
_SURELY_NONE = 0.75


def solve_on_closure(search: OrderSearch) -> None:
    """Raises OutOfTime."""
    run = search.run
    sizes = [1, *search.options.sizes.tolist()]
    nodes = np.concatenate([[search.start], search.options.items, [search.end]])
    lengths = cycle_lengths(search.streets, nodes, run)
    while search.is_open:
        longest = np.where(np.isfinite(lengths), lengths, 0).max(axis=1)
        ceiling = min(search.cost, 2 * float(longest.sum()) + 1)
        _solve_below(ceiling, np.minimum(lengths, ceiling), sizes, search)
        if ceiling <= _MOST_DRIFT * search.cost:
            return


def _solve_below(ceiling: float, lengths: Reals, sizes: list[int], search: OrderSearch) -> None:
    """No walk that is better than the best costs as much as `ceiling`."""
    group = np.repeat(np.arange(len(sizes)), sizes)
    offset = _add_rings(lengths, sizes, ceiling)
    cycle: Search[Ints] = Search(search.integral, search.bound + offset)
    if search.solution is not None:
        cycle.offer(_best_tour(search, sizes), search.cost + offset)
    first_cost = cycle.cost

    def accept(tour: Ints, cost: float) -> None:
        if cost < first_cost:
            search.offer_order(first_visits(group[tour])[1:] - 1)

    def hidden_by_rounding() -> float:
        return math.inf if ceiling <= _MOST_DRIFT * search.cost else -math.inf

    cycle.relay_to(search, accept, offset, others=hidden_by_rounding)
    solve_cycle(lengths, True, cycle, search.run, _on_streets(search, offset))
    if search.solution is None and cycle.bound - offset > _SURELY_NONE * ceiling:
        search.finish()


def _on_streets(search: OrderSearch, tolls: float) -> OnStreets:
    """The arcs that leave a node of a ring are the paths from the next one."""
    options = search.options
    following = np.arange(1, len(options.items) + 1)
    following[options.starts[1:] - 1] = options.starts[:-1]
    exits = np.append(search.start, options.items[following])
    return OnStreets(search.streets, exits, np.append(search.end, options.items), tolls)


def _best_tour(search: OrderSearch, sizes: list[int]) -> Ints:
    firsts = np.cumsum(sizes)
    tour = [np.zeros(1, dtype=int)]
    for group, node in zip(search.best.order, search.best.nodes[1:-1], strict=True):
        ring = firsts[group] + np.arange(sizes[1 + group])
        tour.append(np.roll(ring, -int(np.argmax(search.options[group] == node))))
    return np.concatenate(tour)


def _add_rings(lengths: Reals, sizes: list[int], ceiling: float) -> float:
    """Change the matrix, and return the tolls of a tour that enters each ring once.

    A tour that enters a ring again jumps between its nodes. The further toll pays for those ways.
    """
    tolls = 0.0
    first = 0
    for size in sizes:
        ring = slice(first, first + size)
        first += size
        if size == 1:
            continue
        toll = min(ceiling, 2 * float(lengths[ring, ring].max()))
        lengths[ring] = np.roll(lengths[ring], -1, axis=0) + toll
        lengths[ring, ring] = np.where(np.roll(np.eye(size), 1, axis=1), 0, ceiling + toll)
        tolls += toll
    return tolls
