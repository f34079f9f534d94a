"""The TSP on a full matrix, symmetric or not: good tours, a strong root, and a small tree."""

import math
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, Reals
from ...base.run import Run
from ...base.search import Search
from ...solvers.cut_and_price import Stall
from ...solvers.model import Model
from . import evolution, proof
from .columns import Columns
from .cuts import SUBTOURS_ONLY, ArcCuts, CutRound
from .evolution import TourSearch
from .on_streets import OnStreets
from .proof import ArcModel, Proof, Schedule, Stage, prove
from .sample import Sample

# The root's arrays cost as much to build as this many coefficients for each pair of stops.
ENTRIES_PER_PAIR = 0.3
# A stage's `tries` are the tours that evolve after it. With fewer stops than this, fewer will do.
STOPS_FOR_ALL_TOURS = 1000
# Directed tours are harder to improve, since no stretch of one can be reversed.
DIRECTED_STOPS_FOR_ALL_TOURS = 250
LEAST_SHARE_OF_TOURS = 0.25
# A small LP is quicker than the search for its cuts, so it takes many at once. A large one is not.
MOST_CUTS = 150
_USUAL_ROUND = CutRound(0.4, shrinkings=2, windows_per_end=0.3, tightens=True, most_cuts=MOST_CUTS)
_SUBTOUR_STAGE = Stage(SUBTOURS_ONLY, Stall(rounds=3, share=0.05), tries=60)
SCHEDULE = Schedule(
    root=(
        _SUBTOUR_STAGE,
        Stage(_USUAL_ROUND, Stall(rounds=3, share=0.25), tries=80),
        Stage(_USUAL_ROUND, Stall(rounds=5, share=0.08), tries=150),
    ),
    # In the tree, zero-half cuts and tightening find what combs would.
    node=CutRound(0.3, windows_per_end=0.25, tightens=True, most_cuts=MOST_CUTS),
    callback=CutRound(0.1, windows_per_end=0.25),
)
# The stages for a bound alone. Its tour is a rough one, so the gap is some ten times too wide.
_BOUND_ROUND = CutRound(0.2, shrinkings=2, windows_per_end=0.2)
BOUND_STAGES = (
    _SUBTOUR_STAGE,
    Stage(_BOUND_ROUND, Stall(rounds=2, share=0.03), tries=0),
    Stage(_USUAL_ROUND, Stall(rounds=4, share=0.005), tries=0),
)
# Street cuts slow the LP down. While the gap is this wide, they are in all rounds after the second
# stage. Otherwise they get a short last stage, and the tree has them only if that stage has closed
# this share of the gap, or from this node on.
WIDE_GAP = 0.005
STREET_STALL = Stall(rounds=2, share=0.08)
WIDE_STREET_STALL = Stall(rounds=8, share=0.08)
PAYING_SHARE = 0.25
FIRST_STREET_NODE = 40
# The tree's first evolution comes after so many nodes, and has so many tours. Each later one is
# twice as large and comes four times as late, so their share of the time falls.
FIRST_EVOLUTION_NODE = 16
FIRST_TREE_POPULATION = 200
LARGEST_POPULATION = 1000


def solve_cycle(
    lengths: Reals, directed: bool, search: Search[Ints], run: Run, streets: OnStreets | None = None
) -> None:
    """Find the cheapest order of the stops, starting from the search's best if it has one.

    An infinite length is no step; the search must then have a solution already.
    """
    with suppress(_core.OutOfTime):
        tours = _started(lengths, directed, search, run)
        if not search.finished:
            usable = _usable(lengths)
            tolls = streets.tolls if streets else 0
            proof_on = partial(_CycleProof, tours, _cuts_of(tours, streets), tolls=tolls)
            prove(usable, _sample_of(tours, usable), proof_on)


def bound_cycle(lengths: Reals, integral: bool, stages: int, run: Run) -> float:
    """Return a bound on directed cycles, from the first so many stages. All lengths are finite."""
    search: Search[Ints] = Search(integral)
    with suppress(_core.OutOfTime):
        tours = _started(lengths, True, search, run)
        if not search.finished:
            usable = _usable(lengths)
            sample = _sample_of(tours, usable)
            kept = sample.kept if sample else usable
            with closing(_CycleProof(tours, _cuts_of(tours), kept, sample)) as root:
                root.bound(stages)
    return search.bound


def _started(lengths: Reals, directed: bool, search: Search[Ints], run: Run) -> TourSearch:
    tours = TourSearch(lengths, directed, search, run)
    tours.start()
    if len(lengths) <= (2 if directed else 3):
        search.finish()
    return tours


def _usable(lengths: Reals) -> Flags:
    return np.asarray(np.isfinite(lengths) & ~np.eye(len(lengths), dtype=bool))


def _cuts_of(tours: TourSearch, streets: OnStreets | None = None) -> ArcCuts:
    separator = _core.CircuitSeparator(tours.directed, tours.run.seed)
    if streets:
        streets.show_to(separator)
    return ArcCuts(separator, tours.run)


def _sample_of(tours: TourSearch, usable: Flags) -> Sample | None:
    if not Sample.is_needed(usable, tours.directed):
        return None
    needed = tours.likely_steps(evolution.NEIGHBOURS)
    return Sample(tours.lengths, usable, tours.directed, needed, tours.run)


def _model_of(tours: TourSearch, cuts: ArcCuts, usable: Flags) -> ArcModel:
    size = len(usable)
    tours.run.afford(ENTRIES_PER_PAIR * np.count_nonzero(usable))
    ends = np.nonzero(usable if tours.directed else np.triu(usable))
    columns = Columns.numbered(size, tours.directed, ends[0], ends[1], tours.lengths[ends])
    model = Model()
    model.add_columns(len(columns), columns.lengths)
    if tours.directed:
        model.equal(2 * size, 1)
    else:
        model.equal(size, 2)
    first = tours.likely_steps(proof.FIRST_NEIGHBOURS)[ends]
    return ArcModel(
        model, columns, first, cuts, lambda used: tours.offer(used.walk_from(0)), is_one_cycle=True
    )


class _CycleProof(Proof):
    """It finds better tours by evolution under the LP's reduced costs, and not by rounding."""

    def __init__(
        self,
        tours: TourSearch,
        cuts: ArcCuts,
        usable: Flags,
        sample: Sample | None,
        tolls: float = 0,
    ) -> None:
        super().__init__(_model_of(tours, cuts, usable), SCHEDULE, tours.search, tours.run, sample)
        self._tours = tours
        self._tolls = tolls
        self._streets_pay = False
        # The first LP is far from its optimum, so pricing waits until no cut is left.
        self._lp.prices_each_round = False

    def bound(self, stages: int) -> None:
        for stage in BOUND_STAGES[:stages]:
            self._prepare_pricing()
            self._cut(stage.round, stage.stall)

    def _go_through_stages(self) -> None:
        spare_thread = self._run.threads > 1
        for stage in SCHEDULE.root:
            stall = replace(stage.stall, unless=lambda: self._background.is_busy)
            if not spare_thread:
                stall = replace(stall, as_soon_as=self._tours.last_call())
            self._prepare_pricing()
            if stage is SCHEDULE.root[-1] and self._is_wide():
                self._streets_pay = True
            self._cut(replace(stage.round, on_streets=self._streets_pay), stall)
            if self._lp.is_open and (spare_thread or not self._tours.is_confirmed):
                self._evolve(self._population_after(stage))
        if self._columns.directed and self._lp.is_open:
            self._try_street_cuts()

    def _population_after(self, stage: Stage) -> int:
        """The last one is never small, since a tree follows it."""
        columns = self._columns
        enough = DIRECTED_STOPS_FOR_ALL_TOURS if columns.directed else STOPS_FOR_ALL_TOURS
        share = np.clip(columns.size / enough, LEAST_SHARE_OF_TOURS, 1)
        return int(stage.tries * (share**0.5 if stage is SCHEDULE.root[-1] else share))

    def _is_wide(self) -> bool:
        cost = self.search.cost
        return self._columns.directed and cost - self._lp.bound > WIDE_GAP * (cost - self._tolls)

    def _try_street_cuts(self) -> None:
        self._prepare_pricing()
        before = self._lp.bound
        stall = WIDE_STREET_STALL if self._is_wide() else STREET_STALL
        self._cut(replace(_USUAL_ROUND, on_streets=True), stall)
        self._streets_pay |= self._lp.bound - before >= PAYING_SHARE * (self.search.cost - before)

    def _round_in_tree(self) -> CutRound:
        is_large = self._run.tree_nodes >= FIRST_STREET_NODE
        return replace(SCHEDULE.node, on_streets=self._streets_pay or is_large)

    def _prepare_pricing(self) -> None:
        has_duals = np.isfinite(self._lp.value)
        if has_duals and self._lp.is_open:
            self._lp.price()
            self._narrow_if_it_pays()
            self._lp.prices_each_round = True

    def _evolve(self, population: int) -> None:
        reduced = self._lp.price()
        self._background.start(
            partial(self._tours.evolve_by_lp, population, self._columns, reduced)
        )

    def _heuristic_in_tree(self) -> Callable[[], None]:
        """A tour that is a little too long makes a tree far larger."""
        nodes = count(1)
        # Only one thread's nodes are counted.
        due = math.ceil(FIRST_EVOLUTION_NODE / self._run.threads)
        population = FIRST_TREE_POPULATION

        def at_node() -> None:
            nonlocal due, population
            if next(nodes) >= due and not self._background.is_busy:
                self._evolve(population)
                due *= 4
                population = min(2 * population, LARGEST_POPULATION)

        return at_node
