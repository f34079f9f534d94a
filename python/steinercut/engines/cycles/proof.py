"""The TSP on a full matrix, symmetric or not: good tours, a strong root, and a small tree."""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from ... import _core, solvers
from ..._arrays import Flags, Ints, Reals
from ..._core import Effort
from ..._run import Ingredient, Run
from ..._search import Search
from ...solvers.cut_and_price import LoopSettings, Stall
from ...solvers.model import Model, Rows
from ...solvers.node_loop import NodeLoop
from ...solvers.session import Formulation
from ...solvers.tree import Branching, search_tree
from ..background import Background
from ..sample import Sample
from .arcs import Arcs, ClassRows, DegreeRows
from .cuts import SUBTOURS_ONLY, CycleCuts, CycleRound
from .evolution import EvolutionSettings, TourSearch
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


class _Proof:
    def __init__(
        self,
        tours: TourSearch,
        pairs: Flags,
        cuts: CycleCuts,
        sample: Sample | None = None,
    ) -> None:
        self._tours, self._search, self._run = tours, tours.search, tours.run
        self._settings = settings = tours.run.settings(CycleSettings)
        self._cuts, size = cuts, len(tours.lengths)
        self._run.afford(ENTRIES_PER_PAIR * np.count_nonzero(pairs))
        ends = np.nonzero(pairs if tours.directed else np.triu(pairs))
        tails, heads = (end.astype(np.int32) for end in ends)
        self._arcs = arcs = Arcs(size, tours.directed, tails, heads, tours.lengths[ends])
        model = Model()
        model.add_columns(len(arcs.tails), arcs.lengths)
        first = tours.likely_steps(settings.first_neighbours)[ends]
        loop = LoopSettings(settings.oldest_slack, size, pricing_period=None, pool=settings.pool)
        new_loop = sample.loop if sample else NodeLoop
        self._lp: NodeLoop = new_loop(model, first, self._search, self._run, loop, DegreeRows(arcs))
        self._background = Background(self._run, lambda: not self._search.finished)

    def close(self) -> None:
        try:
            self._background.close()
        finally:
            self._lp.close()

    def bound(self, stages: int) -> None:
        for stage in self._settings.stages[:stages]:
            self._cut(stage.round, stage.stall)

    def solve_root(self) -> None:
        settings, background = self._settings, self._background
        self._cuts.second_thread = spare_thread = self._run.threads > 1
        for stage in settings.stages:
            stall = replace(stage.stall, unless=lambda: background.is_busy)
            if not spare_thread:
                stall = replace(stall, as_soon_as=self._tours.last_call())
            self._cut(stage.round, stall)
            if self._lp.is_open and (spare_thread or not self._tours.is_confirmed):
                self._evolve(stage.population)
        self._cuts.second_thread = False

    def branch(self) -> None:
        root, arcs = self._lp, self._arcs
        if root.is_open and self._run.solver == "auto" and self._run.uses(Ingredient.OWN_TREE):
            self._narrow()
            search_tree(self._lp, self._branching)
        # Our tree leaves a gap in time only where the LP's duals are too rough to prove a bound.
        if root.is_open:
            remainder = self._what_remains(root, arcs)
            solvers.branch_and_cut(remainder, self._search, self._run)

    def _cut(self, plan: CycleRound, stall: Stall) -> None:
        has_duals = np.isfinite(self._lp.value)
        if has_duals and self._lp.is_open:
            self._prepare_pricing()
        self._lp.tighten(partial(self._separate, self._cuts, self._lp, plan), stall)

    def _evolve(self, population: int) -> None:
        reduced = self._lp.price()
        self._background.start(partial(self._tours.evolve_by_lp, population, self._arcs, reduced))

    def _evolutions_in_tree(self) -> Callable[[], None]:
        """Return what to call at each node. A tour that is a little too long costs a tree dear."""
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
        if (self._lp.upper > 0).mean() <= settings.narrow_below:
            self._narrow()
        many = len(self._lp.upper) > settings.many_columns_per_stop * self._arcs.size
        self._lp.pricing_period = settings.pricing_period if many else 1

    def _narrow(self) -> None:
        whole = self._lp
        self._lp, kept = whole.narrowed(int(self._settings.lp_columns_per_stop * self._arcs.size))
        self._arcs = self._arcs.take(kept)
        whole.close()

    def _separate(self, cuts: CycleCuts, lp: NodeLoop, plan: CycleRound, point: Reals) -> ClassRows:
        rows = cuts.find(self._arcs, lp.active, plan, point, lp.earlier_point)
        if not len(rows.rhs) and not len(lp.fractional_columns()):
            self._tours.offer(self._arcs.order_at(point))
        return rows

    def _branching(self, lp: NodeLoop) -> Branching:
        settings = self._settings
        cuts = self._cuts if lp is self._lp else self._cuts.fork()
        return Branching(
            partial(self._separate, cuts, lp, settings.node),
            settings.node_stall,
            lambda point, most: cuts.sets_to_split(self._arcs, lp.active, point, most),
            self._evolutions_in_tree() if lp is self._lp else None,
        )

    def _what_remains(self, root: NodeLoop, all_arcs: Arcs) -> Formulation:
        model, kept = root.remainder()
        arcs, everything = all_arcs.take(kept), np.arange(len(kept))

        def separate(point: Reals, effort: Effort) -> Rows:
            plan = SUBTOURS_ONLY if effort == Effort.integer else self._settings.callback
            return self._cuts.find(arcs, everything, plan, point).on_columns(everything)

        def accept(point: Reals) -> None:
            self._tours.offer(arcs.order_at(point))

        return Formulation(model, accept, separate, branch_early=True)
