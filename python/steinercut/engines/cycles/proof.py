"""The TSP on a full matrix, symmetric or not: good tours, a strong root, and a small tree."""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from ... import _core
from ..._arrays import Flags, Ints, Reals
from ..._run import Run
from ..._search import Search
from ...solvers.cut_and_price import LoopSettings, Stall
from ...solvers.model import Model
from ...solvers.node_loop import NodeLoop
from ..background import Background
from ..sample import Sample
from .arcs import Arcs, DegreeRows
from .cuts import CycleCuts, CycleRound
from .evolution import EvolutionSettings, TourSearch
from .matrix_proof import MatrixProof
from .settings import CycleSettings

# The root's arrays cost as much to build as this many coefficients for each pair of stops.
ENTRIES_PER_PAIR = 0.3


def solve_cycle(lengths: Reals, directed: bool, search: Search[Ints], run: Run) -> None:
    """Find the cheapest order of the stops, starting from the search's best if it has one.

    An infinite length is no step; the search must then have a solution already.
    """
    with suppress(_core.OutOfTime):
        tours = _started(lengths, directed, search, run)
        cuts, pairs = CycleCuts(directed, run), _usable(lengths)
        if not search.finished and (sample := _sample_of(tours, pairs)):
            with closing(_Proof(tours, sample.kept, cuts, sample)) as proof:
                proof.solve_root()
            pairs = pairs if search.finished else sample.what_remains()
        if not search.finished:
            with closing(_Proof(tours, pairs, cuts)) as proof:
                proof.solve_root()
                proof.branch()


def bound_cycle(lengths: Reals, integral: bool, stages: int, run: Run) -> float:
    """Return a bound on directed cycles, from the first so many stages. All lengths are finite."""
    search: Search[Ints] = Search(integral)
    with suppress(_core.OutOfTime):
        tours, pairs = _started(lengths, True, search, run), _usable(lengths)
        if not search.finished:
            sample = _sample_of(tours, pairs)
            kept = sample.kept if sample else pairs
            with closing(_Proof(tours, kept, CycleCuts(True, run), sample)) as proof:
                proof.bound(stages)
    return search.bound


def _started(lengths: Reals, directed: bool, search: Search[Ints], run: Run) -> TourSearch:
    tours = TourSearch(lengths, directed, search, run)
    tours.start()
    if len(lengths) <= (2 if directed else 3):
        search.finish()
    return tours


def _usable(lengths: Reals) -> Flags:
    return np.asarray(np.isfinite(lengths) & ~np.eye(len(lengths), dtype=bool))


def _sample_of(tours: TourSearch, pairs: Flags) -> Sample | None:
    if not Sample.is_needed(pairs, tours.directed, tours.run):
        return None
    needed = tours.likely_steps(tours.run.settings(EvolutionSettings).neighbours)
    return Sample(tours.lengths, pairs, tours.directed, needed, tours.run)


class _Proof(MatrixProof[Arcs]):
    def __init__(
        self,
        tours: TourSearch,
        pairs: Flags,
        cuts: CycleCuts,
        sample: Sample | None = None,
    ) -> None:
        self._tours, self._cycle_cuts, run = tours, cuts, tours.run
        self._settings = settings = run.settings(CycleSettings)
        size = len(tours.lengths)
        run.afford(ENTRIES_PER_PAIR * np.count_nonzero(pairs))
        ends = np.nonzero(pairs if tours.directed else np.triu(pairs))
        tails, heads = (end.astype(np.int32) for end in ends)
        arcs = Arcs(size, tours.directed, tails, heads, tours.lengths[ends])
        model = Model()
        model.add_columns(len(arcs.tails), arcs.lengths)
        first = tours.likely_steps(settings.first_neighbours)[ends]
        loop = LoopSettings(settings.oldest_slack, size, pricing_period=None, pool=settings.pool)
        new_loop = sample.loop if sample else NodeLoop
        lp = new_loop(model, first, tours.search, run, loop, DegreeRows(arcs))
        super().__init__(lp, arcs, cuts, settings)
        self._background = Background(run, lambda: not self._search.finished)

    def close(self) -> None:
        try:
            self._background.close()
        finally:
            super().close()

    def bound(self, stages: int) -> None:
        for stage in self._settings.stages[:stages]:
            self._cut(stage.round, stage.stall)

    def solve_root(self) -> None:
        settings, background = self._settings, self._background
        self._cycle_cuts.second_thread = spare_thread = self._run.threads > 1
        for stage in settings.stages:
            stall = replace(stage.stall, unless=lambda: background.is_busy)
            if not spare_thread:
                stall = replace(stall, as_soon_as=self._tours.last_call())
            self._cut(stage.round, stall)
            if self._lp.is_open and (spare_thread or not self._tours.is_confirmed):
                self._evolve(stage.population)
        self._cycle_cuts.second_thread = False

    def _cut(self, plan: CycleRound, stall: Stall) -> None:
        has_duals = np.isfinite(self._lp.value)
        if has_duals and self._lp.is_open:
            self._prepare_pricing()
        self._lp.tighten(partial(self._separate, self._cuts, self._lp, plan), stall)

    def _evolve(self, population: int) -> None:
        reduced = self._lp.price()
        self._background.start(
            partial(self._tours.evolve_by_lp, population, self._columns, reduced)
        )

    def _heuristic_in_tree(self) -> Callable[[], None]:
        """A tour that is a little too long costs a tree dear."""
        nodes, (due, population) = count(1), self._settings.tree_evolution

        def at_node() -> None:
            nonlocal due, population
            if next(nodes) >= due and not self._background.is_busy:
                self._evolve(population)
                due, population = 4 * due, min(2 * population, self._settings.largest_population)

        return at_node

    def _prepare_pricing(self) -> None:
        settings = self._settings
        self._lp.price()
        self._narrow_if_it_pays()
        many = len(self._lp.upper) > settings.many_columns_per_stop * self._columns.size
        self._lp.pricing_period = settings.pricing_period if many else 1

    def _accept(self, columns: Arcs, point: Reals) -> None:
        self._tours.offer(columns.order_at(point))

    def _cuts_for_another_thread(self) -> CycleCuts:
        return self._cycle_cuts.fork()
