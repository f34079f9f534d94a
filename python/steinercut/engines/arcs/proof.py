"""The proof for any model on arcs: a root in stages, and then our own tree or a solver's."""

import math
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from ..._core import Effort
from ...base.arrays import Flags, Ints, Reals
from ...base.run import Ingredient, Run
from ...base.search import Search
from ...base.tolerances import LEAST_HINT
from ...solvers.cut_and_price import LoopSettings, Stall
from ...solvers.listed_columns import NodeWork, Strategy, branch_on_listed_columns
from ...solvers.model import Model, Rows
from ...solvers.node_loop import NodeLoop
from ...solvers.root import Root, Separator, branch_on_what_remains
from ...solvers.row_sources import CutSource, StoredRows
from ...solvers.session import Formulation
from ...solvers.strong_branching import Trials
from .background import Background
from .columns import Columns
from .cuts import SUBTOURS_ONLY, ArcCuts, CutRound
from .degrees import WithDegrees
from .sample import Sample, steps_of

# A model costs as much to build as this many coefficients for each column.
ENTRIES_PER_COLUMN = 1
# The first LP has the best solution's arcs, and so many of the shortest at each stop.
FIRST_NEIGHBOURS = 5
OLDEST_SLACK = 3
# The root starts afresh on the columns that are left, once they are at most this share. Its LP then
# begins with so many of them, and prices the rest.
NARROW_BELOW = 0.5
LP_COLUMNS_PER_STOP = 4
NODE_STALL = Stall(rounds=2, share=0.15)
# A spare thread rounds the LP's point after so many rounds of cuts, unless it is still at work.
ROUNDS_PER_SPARE_ROUNDING = 5
TRIALS = Trials(columns=lambda split: 3, cuts=5, pivots=100)


@dataclass(frozen=True)
class Stage:
    """Rounds of cuts until they stall, and then some tries to find a better solution."""

    round: CutRound
    stall: Stall
    tries: int


@dataclass(frozen=True)
class Schedule:
    root: tuple[Stage, ...]
    # The rounds in our own tree, and in a solver's.
    node: CutRound
    callback: CutRound


_USUAL_ROUND = CutRound(0.3, shrinkings=5, windows_per_end=0.4)
SCHEDULE = Schedule(
    root=(
        Stage(SUBTOURS_ONLY, Stall(rounds=5, share=0.03), tries=1),
        Stage(_USUAL_ROUND, Stall(rounds=3, share=0.15), tries=2),
        Stage(_USUAL_ROUND, Stall(rounds=5, share=0.05), tries=2),
    ),
    node=CutRound(0.2, shrinkings=3, windows_per_end=0.25),
    callback=CutRound(0.2, windows_per_end=0.25),
)


@dataclass(frozen=True)
class ArcModel:
    """A model whose solutions are circuits through its depots."""

    # Its first rows are the degree equations, to which `WithDegrees` adds the arcs.
    model: Model
    columns: Columns
    # The columns of the first LP.
    first: Flags
    cuts: ArcCuts
    # Offers the search the solution with these columns.
    accept: Callable[[Columns], object]
    # Tries to make a solution from the columns that an LP uses, and their values.
    round_off: Callable[[Columns, Reals], object] | None = None
    # False where a solver's tree is as fast on one thread, as it is with a budget or a capacity.
    suits_own_tree: bool = True
    # In place of TRIALS.
    trials: Trials | None = None
    # Whether it has only the degree equations of a cycle through all stops.
    is_one_cycle: bool = False
    # What a unit of an arc's length adds to its reduced cost, at these duals of the model's rows.
    length_price: Callable[[Reals], float] = lambda duals: 1


@dataclass(frozen=True)
class Pairs:
    """The steps between stops that a model may have. The depots come first."""

    # For each pair, the least length of its columns.
    lengths: Reals
    usable: Flags
    directed: bool
    depot_count: int
    best_circuits: Sequence[Ints]
    # False if an arc has coefficients in rows that a sample cannot price.
    may_be_sampled: bool = True


def first_columns(columns: Columns, circuits: Sequence[Ints]) -> Flags:
    return columns.likely(circuits, FIRST_NEIGHBOURS)


def prove(
    usable: Flags, sample: Sample | None, proof_on: Callable[[Flags, Sample | None], "Proof"]
) -> None:
    """Improve a search that has a solution, until it is finished or the time is up.

    `proof_on` makes the proof of a model that has only some pairs of stops. Raises OutOfTime.
    """
    if sample:
        with closing(proof_on(sample.kept, sample)) as proof:
            proof.solve_root()
        if proof.search.finished:
            return
        usable = sample.what_remains()
    with closing(proof_on(usable, None)) as proof:
        proof.solve_root()
        proof.branch()


def prove_circuits(
    pairs: Pairs, model_on: Callable[[Flags], ArcModel], search: Search[Any], run: Run
) -> None:
    """`model_on` makes the model that has only some of the pairs. Raises OutOfTime."""

    def proof_on(usable: Flags, sample: Sample | None) -> Proof:
        run.afford(ENTRIES_PER_COLUMN * int(np.count_nonzero(usable)))
        return Proof(model_on(usable), SCHEDULE, search, run, sample)

    sample = None
    if pairs.may_be_sampled and Sample.is_needed(pairs.usable, pairs.directed):
        needed = steps_of(pairs.best_circuits, len(pairs.usable))
        needed[: pairs.depot_count] = True
        needed[:, : pairs.depot_count] = True
        sample = Sample(pairs.lengths, pairs.usable, pairs.directed, needed, run)
    prove(pairs.usable, sample, proof_on)


class Proof:
    def __init__(
        self,
        problem: ArcModel,
        schedule: Schedule,
        search: Search[Any],
        run: Run,
        sample: Sample | None,
    ) -> None:
        self.search = search
        self._run = run
        self._problem = problem
        self._schedule = schedule
        self._columns = columns = problem.columns
        rows = WithDegrees(StoredRows(problem.model.rows, len(columns)), columns)
        settings = LoopSettings(OLDEST_SLACK, columns.size, has_plain_cuts=problem.is_one_cycle)
        if sample:
            sample.length_price = problem.length_price
        new_loop = sample.loop if sample else NodeLoop
        self._lp = new_loop(problem.model, problem.first, search, run, settings, rows)
        self._background = Background(run, lambda: not search.finished)
        period = ROUNDS_PER_SPARE_ROUNDING if run.threads > 1 else None
        self._root = Root(self._lp, lambda point: self._round_off(self._columns, point), period)

    def close(self) -> None:
        try:
            self._background.close()
        finally:
            self._lp.close()

    def solve_root(self) -> None:
        self._problem.cuts.second_thread = self._run.threads > 1
        self._go_through_stages()
        self._problem.cuts.second_thread = False

    def branch(self) -> None:
        # Our tree changes the bounds of its LP, so it gets a new one.
        root = self._lp
        columns = self._columns
        may_branch = self._run.solver == "auto" and self._run.uses(Ingredient.OWN_TREE)
        pays = self._problem.suits_own_tree or self._run.threads > 1
        if root.is_open and may_branch and pays and root.knows_its_costs:
            self._narrow()
            strategy = Strategy(self._problem.trials or TRIALS, dives=True)
            branch_on_listed_columns(self._lp, self._node_work, strategy)
        formulation = Formulation(
            root.model,
            partial(self._accept, columns),
            round_off=partial(self._round_off, columns) if self._problem.round_off else None,
        )
        branch_on_what_remains(root, formulation, lambda kept: self._callback(columns.take(kept)))

    def _go_through_stages(self) -> None:
        for stage in self._schedule.root:
            if self._cut(stage.round, stage.stall, stage.tries) and self._lp.is_open:
                self._narrow_if_it_pays()

    def _cut(self, plan: CutRound, stall: Stall, roundings: int = 0) -> bool:
        separate = partial(self._separate, self._problem.cuts, self._lp, plan)
        return self._root.cut(separate, stall, roundings)

    def _narrow_if_it_pays(self) -> None:
        if (self._lp.upper > 0).mean() <= NARROW_BELOW:
            self._narrow()

    def _narrow(self) -> None:
        whole = self._lp
        self._lp, kept = whole.narrowed(int(LP_COLUMNS_PER_STOP * self._columns.size))
        self._root.lp = self._lp
        self._columns = self._columns.take(kept)
        whole.close()

    def _separate(self, cuts: ArcCuts, lp: NodeLoop, plan: CutRound, point: Reals) -> CutSource:
        rows = cuts.find(self._columns, lp.active, plan, point, lp.earlier_point)
        if not len(rows.rhs) and not len(lp.fractional_columns()):
            self._accept(self._columns, point)
        return rows

    def _accept(self, columns: Columns, point: Reals) -> None:
        self._problem.accept(columns.take(point > 0.5))

    def _round_off(self, columns: Columns, point: Reals) -> None:
        round_off = self._problem.round_off
        if round_off and not self._background.is_busy:
            liked = point > LEAST_HINT
            hints = columns.take(liked), point[liked]
            self._background.start(lambda deadline: round_off(*hints))

    def _node_work(self, lp: NodeLoop) -> NodeWork:
        is_main = lp is self._lp
        cuts = self._problem.cuts if is_main else self._problem.cuts.fork()
        return NodeWork(
            lambda point: self._separate(cuts, lp, self._round_in_tree(), point),
            NODE_STALL,
            lambda point, most: cuts.sets_to_split(self._columns, lp.active, point, most),
            self._heuristic_in_tree() if is_main else None,
        )

    def _round_in_tree(self) -> CutRound:
        return self._schedule.node

    def _heuristic_in_tree(self) -> Callable[[], None]:
        """Return what to call at each node. Rounding pays early on, and then ever more rarely."""
        nodes = count(1)

        def at_node() -> None:
            node = next(nodes)
            if node % (2 * math.isqrt(node)) == 0:
                self._round_off(self._columns, self._lp.point)

        return at_node

    def _callback(self, columns: Columns) -> Separator:
        """Return the separator for a solver's tree on these columns."""
        everything = np.arange(len(columns))

        def separate(point: Reals, effort: Effort) -> Rows:
            plan = SUBTOURS_ONLY if effort == Effort.integer else self._schedule.callback
            return self._problem.cuts.find(columns, everything, plan, point).on_columns(everything)

        return separate
