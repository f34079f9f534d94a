"""The asymmetric TSP on a matrix: directed cuts and combs on priced arcs, then branch-and-cut."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

import numpy as np

from ... import _core
from ..._arrays import Flags, Ints, Reals, flags
from ..._core import Effort, TourKind
from ..._run import Ingredient, Run
from ..._search import Search
from ..._tolerances import LEAST_VIOLATION
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation
from ...solvers.sifting import sift_and_branch
from ..annealing import Cooling
from ..tour_cuts import TourCuts
from .local_search import LocalSearch


@dataclass(frozen=True)
class DirectedSettings:
    first_neighbours: int = 6
    cuts_per_round: int = 100
    # Per stop, on the shorter direction of each pair, for a first order.
    two_way_kicks: float = 1
    start: Cooling = Cooling(20, heat=0.3)
    rounding: Cooling = Cooling(5, heat=0.3)


def solve_directed_cycle(lengths: Reals, search: Search[Ints], run: Run) -> None:
    """Improve the search's order of the stops. An infinite length is no arc. Raises OutOfTime."""
    if len(lengths) <= 2:
        search.finish()
    elif not (search.finished or run.expired()):
        _DirectedCycle(lengths, search, run).solve()


class _DirectedCycle:
    def __init__(self, lengths: Reals, search: Search[Ints], run: Run) -> None:
        self._lengths, self._search, self._run = lengths, search, run
        self._settings, self._seeds = run.settings(DirectedSettings), count(run.seed)
        self._finite = finite = np.where(np.isfinite(lengths), lengths, 2 * search.cost)
        self._distances = _core.Distances(len(finite), finite.ravel())
        shorter = _core.Distances(len(finite), np.minimum(finite, finite.T).ravel())
        self._two_way = LocalSearch(shorter, run)

    def solve(self) -> None:
        settings, search, size = self._settings, self._search, len(self._lengths)
        self._improve(self._two_way.improve(search.best, settings.two_way_kicks)[0], settings.start)
        self._run.afford(4 * size**2)
        tails, heads = np.nonzero(np.isfinite(self._lengths) & ~np.eye(size, dtype=bool))
        model = Model()
        arcs = model.add_columns(len(tails), self._lengths[tails, heads])
        model.equal(size, 1, (tails, arcs, 1))
        model.equal(size, 1, (heads, arcs, 1))
        rank = np.minimum(*(np.argsort(np.argsort(self._finite, axis), axis) for axis in (0, 1)))
        rank[search.best, np.roll(search.best, -1)] = 0

        def accept(point: Reals) -> None:
            successor, order = heads[point > 0.5], [0]
            while len(order) < size:
                order.append(successor[order[-1]])
            self._offer(np.array(order))

        def round_off(point: Reals) -> None:
            self._improve(self._two_way.follow(tails, heads, point, 0)[0], settings.rounding)

        sift_and_branch(
            Formulation(model, accept, round_off=round_off),
            lambda kept: self._separator(tails, heads, kept),
            rank[tails, heads] <= settings.first_neighbours, search, self._run,
        )  # fmt: skip

    def _improve(self, order: Ints, cooling: Cooling) -> None:
        run, size = self._run, len(order)
        for way in (order, order[::-1]) if run.uses(Ingredient.LOCAL_SEARCH) else ():
            plan = cooling.plan(size, self._search.cost / size, next(self._seeds))
            with run.timed("local search"):
                self._offer(_core.improve_directed_tour(self._distances, way, plan, run.deadline))

    def _offer(self, order: Ints) -> None:
        order = np.roll(order, -int(np.argmin(order)))
        self._search.offer(order, float(self._lengths[order, np.roll(order, -1)].sum()))

    def _separator(self, tails: Ints, heads: Ints, kept: Flags) -> Callable[[Reals, Effort], Rows]:
        """A directed cycle is a cycle, so the undirected combs hold for it too."""
        size, run, arcs = len(self._lengths), self._run, np.flatnonzero(kept)
        graph, everyone = _core.Graph(size, tails[arcs], heads[arcs]), np.ones(size, dtype=bool)
        combs = TourCuts(everyone, TourKind.cycle, run).in_tree(graph)
        root, most = flags(size, [0]), self._settings.cuts_per_round

        def separate(point: Reals, effort: Effort) -> Rows:
            start = time.perf_counter()
            found = _core.directed_cuts(graph, point[arcs], everyone, root, LEAST_VIOLATION, most)
            rows = Rows(*found[0])
            run.count_cuts("connectivity", len(rows), time.perf_counter() - start)
            if not len(rows) and effort != Effort.integer:
                rows = combs(point[arcs], effort)
            return rows.renumbered(arcs)

        return separate
