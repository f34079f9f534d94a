"""The proof of a best circuit: a root in stages, and then our own tree or a solver's."""

import math
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from ..._arrays import Flags, Ints, Reals, flags
from ..._run import Run
from ..._search import Search
from ..._tolerances import LEAST_HINT
from ...solvers.cut_and_price import LoopSettings
from ...solvers.node_loop import NodeLoop
from ...solvers.row_sources import CutSource, StoredRows
from ..cycles.matrix_proof import MatrixProof
from ..sample import Sample, steps_of
from .columns import Columns
from .cuts import CircuitCuts
from .degrees import WithDegrees
from .problem import ENTRIES_PER_COLUMN, Circuits, Pairs
from .settings import CircuitSettings, Stage


def solve_circuits(
    pairs: Pairs, problem_on: Callable[[Flags], Circuits], search: Search[Any], run: Run
) -> None:
    """Improve a search that has a solution, until it is finished or the time is up.

    `problem_on` makes the model that has only some of the pairs. Raises OutOfTime.
    """

    def proof_on(usable: Flags, sample: Sample | None = None) -> _Proof:
        run.afford(ENTRIES_PER_COLUMN * int(np.count_nonzero(usable)))
        return _Proof(problem_on(usable), pairs.start(), search, run, sample)

    usable = pairs.usable
    if Sample.is_needed(usable, pairs.directed, run):
        needed = steps_of(pairs.start(), len(usable))
        needed[: pairs.depot_count] = needed[:, : pairs.depot_count] = True
        sample = Sample(pairs.lengths, usable, pairs.directed, needed, run)
        with closing(proof_on(sample.kept, sample)) as proof:
            proof.solve_root()
        if search.finished:
            return
        usable = sample.what_remains()
    with closing(proof_on(usable)) as proof:
        proof.solve_root()
        proof.branch()


class _RankedLoop(NodeLoop):
    """Shows a tree only the fractional columns of the highest priority."""

    def fractional_columns(self) -> Ints:
        columns = super().fractional_columns()
        priority = self._model.priority[columns]
        first: Ints = columns[priority == priority.max(initial=0)]
        return first


class _Proof(MatrixProof[Columns]):
    def __init__(
        self,
        problem: Circuits,
        start: Sequence[Ints],
        search: Search[Any],
        run: Run,
        sample: Sample | None,
    ) -> None:
        self._problem, columns = problem, problem.columns
        self._settings = settings = run.settings(CircuitSettings)
        self._seeds = count(run.seed)
        cuts = CircuitCuts(problem, next(self._seeds), run)
        self._rounding_seconds, self._had_last_call = 0.0, False
        first = columns.likely(start, settings.first_neighbours)
        first &= ~flags(len(first), problem.unlikely)
        loop = LoopSettings(settings.oldest_slack, columns.size, pool=settings.pool)
        rows = WithDegrees(StoredRows(problem.model.rows, len(columns)), columns)
        if sample:
            sample.length_price = problem.length_price
        new_loop = sample.loop if sample else _RankedLoop
        lp = new_loop(problem.model, first, search, run, loop, rows)
        super().__init__(lp, columns, cuts, settings)

    def solve_root(self) -> None:
        for stage in self._settings.stages:
            self._cut(stage)

    def _suits_own_tree(self) -> bool:
        return self._problem.suits_own_tree and super()._suits_own_tree()

    def _cuts_for_another_thread(self) -> CircuitCuts:
        return CircuitCuts(self._problem, next(self._seeds), self._run)

    def _cut(self, stage: Stage) -> None:
        lp, rounds = self._lp, count(1)

        def separate(point: Reals) -> CutSource:
            if next(rounds) % self._settings.rounds_per_rounding == 0 or self._is_last_call():
                self._round_off(self._columns, point)
            return self._separate(self._cuts, lp, stage.round, point)

        if not lp.tighten(separate, stage.stall):
            return
        for _ in range(stage.roundings):
            if lp.is_open:
                self._round_off(self._columns, lp.point)
        lp.price()
        if lp.is_open:
            self._narrow_if_it_pays()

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

    def _heuristic_in_tree(self) -> Callable[[], None]:
        """Rounding pays early on, and then ever more rarely."""
        nodes = count(1)

        def at_node() -> None:
            node = next(nodes)
            if node % (2 * math.isqrt(node)) == 0:
                self._round_off(self._columns, self._lp.point)

        return at_node

    def _rounding_on(self, columns: Columns) -> Callable[[Reals], None]:
        return partial(self._round_off, columns)
