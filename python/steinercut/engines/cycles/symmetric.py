"""The TSP on a full matrix: an LP on few edges with the rest priced, then branch-and-cut."""

from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from ... import _core, solvers
from ..._arrays import Flags, Ints, Reals
from ..._core import TourKind
from ..._run import Ingredient, Run
from ..._search import Search
from ...solvers.cut_and_price import CutAndPrice, LoopSettings
from ...solvers.model import Model
from ...solvers.session import Formulation
from ..tour_cuts import CutRound, TourCuts
from .local_search import LocalSearch
from .pair_rows import DegreeRows, Pairs, SetRows


@dataclass(frozen=True)
class CycleSettings:
    first_neighbours: int = 6
    # Kicks per stop: at the start, after each stage of the root, and in the tree.
    first_kicks: float = 3
    root_kicks: float = 5
    tree_kicks: float = 1


def solve_cycle(distances: _core.Distances, search: Search[Ints], run: Run) -> None:
    """Find the cheapest order of the stops, starting from the search's best if it has one."""
    local_search = LocalSearch(distances, run)
    start = distances.greedy_tour([], []) if search.solution is None else search.best
    search.offer(*local_search.improve(start, run.settings(CycleSettings).first_kicks))
    if distances.size <= 3:
        search.finish()
    if not search.finished:
        with suppress(_core.OutOfTime):
            run.afford(distances.size**2 / 4)
            _Proof(local_search, search, run).solve()


class _Proof:
    def __init__(self, local_search: LocalSearch, search: Search[Ints], run: Run) -> None:
        self._local_search, self._search, self._run = local_search, search, run
        self._settings = run.settings(CycleSettings)
        size = local_search.distances.size
        self._costs = local_search.distances.matrix().reshape(size, size)
        self._pairs = Pairs(size, *np.triu_indices(size, 1))
        self._finder = TourCuts(np.ones(size, dtype=bool), TourKind.cycle, run)

    def solve(self) -> None:
        pairs, cuts = self._pairs, self._finder.settings
        model = Model()
        model.add_columns(len(pairs.tails), self._costs[pairs.tails, pairs.heads])
        settings = LoopSettings(cuts.oldest_slack, columns_per_round=pairs.size, prices_last=True)
        first = self._first_edges()
        lp = CutAndPrice(model, first, self._search, self._run, settings, DegreeRows(pairs))
        with closing(lp):
            connectivity = partial(self._cuts, lp, cuts.connectivity)
            lp.tighten(connectivity)
            self._follow_root(lp)
            if self._run.uses(Ingredient.COMBS):
                lp.tighten(partial(self._cuts, lp, cuts.combs), cuts.comb_stall)
                lp.tighten(connectivity)
                self._follow_root(lp)
            if lp.is_open:
                lp.price()
        if lp.is_open:
            solvers.branch_and_cut(self._what_remains(lp), self._search, self._run)

    def _first_edges(self) -> Flags:
        size, tour = self._pairs.size, self._search.best
        count = min(self._settings.first_neighbours + 1, size)
        nearest = np.argsort(self._costs, axis=1, kind="stable")[:, :count]
        chosen = np.zeros((size, size), dtype=bool)
        np.put_along_axis(chosen, nearest, True, axis=1)
        chosen[tour, np.roll(tour, 1)] = True
        return (chosen | chosen.T)[self._pairs.tails, self._pairs.heads]

    def _cuts(self, lp: CutAndPrice, plan: CutRound, point: Reals) -> SetRows:
        rows, sets = self._finder.find(self._pairs.graph(lp.active), point[lp.active], plan)
        return SetRows(self._pairs, sets, rows.rhs)

    def _follow_root(self, lp: CutAndPrice) -> None:
        if lp.is_open:
            graph = self._pairs.graph(lp.active)
            self._follow(graph, self._settings.root_kicks, lp.point[lp.active])

    def _follow(self, graph: _core.Graph, kicks: float, point: Reals) -> None:
        self._search.offer(*self._local_search.follow(graph.tails, graph.heads, point, kicks))

    def _what_remains(self, lp: CutAndPrice) -> Formulation:
        model, kept = lp.remainder()
        graph = self._pairs.graph(kept)

        def accept(point: Reals) -> None:
            order = _core.euler_walk(graph, point, 0)[:-1]
            self._search.offer(order, self._local_search.distances.length(order))

        round_off = partial(self._follow, graph, self._settings.tree_kicks)
        separate = self._finder.in_tree(graph)
        return Formulation(model, accept, separate, round_off=round_off, branch_early=True)
