"""The proof of a best circuit: a root in stages, and then our own tree or a solver's."""

import math
from collections.abc import Callable
from contextlib import closing
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from ... import solvers
from ..._arrays import Ints, Reals
from ..._core import Effort
from ..._run import Ingredient, Run
from ..._search import Search
from ..._tolerances import LEAST_HINT
from ...solvers.cut_and_price import LoopSettings
from ...solvers.model import Rows
from ...solvers.node_loop import NodeLoop
from ...solvers.row_sources import StoredRows
from ...solvers.scaling import LARGEST_LP_COST
from ...solvers.session import Formulation
from ...solvers.tree import Branching, search_tree
from ..cycles.cuts import SUBTOURS_ONLY, CycleRound
from .columns import CircuitRows, Columns
from .cuts import CircuitCuts
from .degrees import WithDegrees
from .problem import Circuits
from .settings import CircuitSettings, Stage


def solve_circuits(problem: Circuits, search: Search[Any], run: Run) -> None:
    """Improve a search that has a solution, until it is finished or the time is up."""
    with closing(_Proof(problem, search, run)) as proof:
        proof.solve()


class _RankedLoop(NodeLoop):
    """Shows a tree only the fractional columns of the highest priority."""

    def fractional_columns(self) -> Ints:
        columns = super().fractional_columns()
        priority = self._model.priority[columns]
        first: Ints = columns[priority == priority.max(initial=0)]
        return first

    @property
    def knows_its_costs(self) -> bool:
        """False if the point uses a cost so huge that the LP has a smaller one in its place."""
        return bool(self._model.cost[self.point > 0].max(initial=0) * self._scale < LARGEST_LP_COST)


class _Proof:
    def __init__(self, problem: Circuits, search: Search[Any], run: Run) -> None:
        self._problem, self._search, self._run = problem, search, run
        self._settings = settings = run.settings(CircuitSettings)
        self._columns = columns = problem.columns
        self._seeds = count(run.seed)
        self._cuts = self._new_cuts()
        self._rounding_seconds, self._had_last_call = 0.0, False
        first = columns.likely(problem.start, settings.first_neighbours)
        loop = LoopSettings(settings.oldest_slack, columns.size, pool=settings.pool)
        rows = WithDegrees(StoredRows(problem.model.rows, len(columns)), columns)
        self._lp = _RankedLoop(problem.model, first, search, run, loop, rows)

    def close(self) -> None:
        self._lp.close()

    def solve(self) -> None:
        for stage in self._settings.stages:
            self._cut(stage)
        root, columns = self._lp, self._columns
        may_branch = self._run.solver == "auto" and self._run.uses(Ingredient.OWN_TREE)
        if root.is_open and may_branch and root.knows_its_costs:
            self._narrow()
            search_tree(self._lp, self._branching)
        # Our tree leaves a gap in time only where the LP's duals are too rough to prove a bound.
        if root.is_open:
            solvers.branch_and_cut(self._what_remains(root, columns), self._search, self._run)

    def _new_cuts(self) -> CircuitCuts:
        return CircuitCuts(self._problem, next(self._seeds), self._run)

    def _cut(self, stage: Stage) -> None:
        lp, rounds = self._lp, count(1)

        def separate(point: Reals) -> CircuitRows:
            if next(rounds) % self._settings.rounds_per_rounding == 0 or self._is_last_call():
                self._round_off(self._columns, point)
            return self._separate(self._cuts, lp, stage.round, point)

        if not lp.tighten(separate, stage.stall):
            return
        for _ in range(stage.roundings):
            if lp.is_open:
                self._round_off(self._columns, lp.point)
        lp.price()
        if lp.is_open and (lp.upper > 0).mean() <= self._settings.narrow_below:
            self._narrow()

    def _narrow(self) -> None:
        whole, most = self._lp, int(self._settings.lp_columns_per_stop * self._columns.size)
        self._lp, kept = whole.narrowed(most)
        self._columns = self._columns.take(kept)
        whole.close()

    def _separate(
        self, cuts: CircuitCuts, lp: NodeLoop, plan: CycleRound, point: Reals
    ) -> CircuitRows:
        rows = cuts.find(self._columns, lp.active, plan, point, lp.earlier_point)
        if not len(rows.rhs) and not len(lp.fractional_columns()):
            self._accept(self._columns, point)
        return rows

    def _accept(self, columns: Columns, point: Reals) -> None:
        self._problem.accept(columns.take(point > 0.5))

    def _round_off(self, columns: Columns, point: Reals) -> None:
        liked, began = point > LEAST_HINT, self._run.deadline.elapsed()
        self._problem.round_off(columns.take(liked), point[liked])
        self._rounding_seconds = self._run.deadline.elapsed() - began

    def _is_last_call(self) -> bool:
        """True once, just before the time limit: a stopped solve is wanted for its solution."""
        deadline = self._run.deadline
        needed = max(2 * self._rounding_seconds, self._settings.last_share * deadline.elapsed())
        if self._had_last_call or deadline.remaining() > needed:
            return False
        self._had_last_call = True
        return True

    def _branching(self, lp: NodeLoop) -> Branching:
        settings, is_main = self._settings, lp is self._lp
        cuts = self._cuts if is_main else self._new_cuts()
        return Branching(
            partial(self._separate, cuts, lp, settings.node),
            settings.node_stall,
            lambda point, most: cuts.sets_to_split(self._columns, lp.active, point, most),
            self._roundings_in_tree() if is_main else None,
        )

    def _roundings_in_tree(self) -> Callable[[], None]:
        """Return what to call at each node. Rounding pays early on, and then ever more rarely."""
        nodes = count(1)

        def at_node() -> None:
            node = next(nodes)
            if node % (2 * math.isqrt(node)) == 0:
                self._round_off(self._columns, self._lp.point)

        return at_node

    def _what_remains(self, root: NodeLoop, all_columns: Columns) -> Formulation:
        model, kept = root.remainder()
        columns, everything = all_columns.take(kept), np.arange(len(kept))

        def separate(point: Reals, effort: Effort) -> Rows:
            plan = SUBTOURS_ONLY if effort == Effort.integer else self._settings.callback
            return self._cuts.find(columns, everything, plan, point).on_columns(everything)

        return Formulation(
            model,
            partial(self._accept, columns),
            separate,
            round_off=partial(self._round_off, columns),
            branch_early=True,
        )
