"""Branch-and-cut on a problem's model together with what a user has added."""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ... import solvers
from ..._core import Effort
from ...base.arrays import Reals
from ...base.errors import SolverError
from ...base.run import Run
from ...base.search import Search
from ...base.tolerances import ROUNDING
from ...problems.costs import product, scaled, total
from ...problems.instance import Answer, Instance, reported_search
from ...result import Result
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation
from .expressions import ONE, Expression, broken_among, rows_of
from .parts import ProblemPart

# The problem without the user's constraints gets this share of a time limit.
RELAXATION_SHARE = 0.3
# A solver that brings one point so often in a row does not see that a cut is violated.
MOST_REPEATS = 200


@dataclass(frozen=True)
class OwnVariable:
    """Its column holds the amount above `lower`."""

    name: str
    lower: float
    upper: float
    integer: bool
    cost: float


@dataclass(frozen=True)
class Callback:
    excesses_at: Callable[[Reals], Iterable[Expression]]
    at_fractions: bool


class OwnSearch:
    """The columns are `ONE`, the problem's, and the user's. A solution is a point."""

    def __init__(
        self,
        part: ProblemPart,
        variables: Sequence[OwnVariable],
        excesses: Sequence[Expression],
        callbacks: Sequence[Callback],
        run: Run,
    ) -> None:
        self._part = part
        self._variables = variables
        self._callbacks = callbacks
        self._run = run
        self._lock = threading.Lock()
        self._refused = b"", 0
        self._model = model = Model()
        model.add_columns(1, total(product(own.cost, own.lower) for own in variables), lower=1)
        base = part.model
        self._base = model.add_columns(
            base.column_count, base.cost, base.lower, base.upper, base.integer, base.priority
        )
        fields = np.reshape([(v.cost, v.upper - v.lower, v.integer) for v in variables], (-1, 3))
        cost, upper, integer = fields.T
        self._own = model.add_columns(len(variables), cost, upper=upper, integer=integer)
        self._own_rows = rows_of(excesses)
        model.add_rows(base.rows.renumbered(self._base))
        model.add_rows(self._own_rows)
        self._least_own_cost = float(model.cost[ONE] + np.minimum(cost, 0) @ upper)
        costs = scaled(np.abs(model.cost))
        self._costs = replace(costs, integral=costs.integral and not cost[integer == 0].any())
        model.cost = np.sign(model.cost) * costs.values
        self._search: Search[Reals] = reported_search(self._costs, run, -np.inf)

    def solve(self, instance: Instance) -> Answer:
        search = self._search
        relaxed = instance._solve("auto", self._run.part(RELAXATION_SHARE))
        if relaxed.proven and relaxed.result is None:
            return relaxed
        # Every solution here is one of the problem itself, whatever that solve has reduced.
        size = abs(relaxed.bound) + abs(self._least_own_cost)
        least = relaxed.bound + self._least_own_cost - ROUNDING * size
        search.raise_bound(least / float(self._costs.unit))
        if relaxed.result is not None:
            self._try_start(self._part.point_of(relaxed.result))
        solvers.branch_and_cut(self._formulation(self._model, search), search, self._run)
        if search.finished and search.solution is None:
            return Answer.infeasible(f"no routes meet the added constraints{self._part.assumption}")
        noise = ROUNDING * float(self._costs.unit * np.abs(self._model.cost) @ self._model.upper)
        return replace(Answer.of(search, self._costs, self._result_at), noise=noise)

    def _try_start(self, start: Reals) -> None:
        """These routes count only if the user's variables can be set so that all rows hold."""
        lower = self._model.lower.copy()
        upper = self._model.upper.copy()
        if ((start < lower[self._base]) | (start > upper[self._base])).any():
            return
        lower[self._base] = upper[self._base] = start
        fixed = self._model.with_columns(np.arange(len(lower)), lower, upper)
        fixed.add_rows(self._model.rows)
        own: Search[Reals] = Search(self._search.integral, -np.inf)
        solvers.branch_and_cut(self._formulation(fixed, own), own, self._run)
        if own.solution is not None:
            self._search.offer(own.solution, own.cost)

    def _formulation(self, model: Model, search: Search[Reals]) -> Formulation:
        def accept(point: Reals) -> None:
            if not len(broken_among(self._own_rows, point)):
                search.offer(point, float(model.cost @ point))

        return Formulation(model, accept, self._separate, solver_heuristics=True, has_parity=True)

    def _separate(self, point: Reals, effort: Effort) -> Rows:
        """At a whole point, the callbacks see only true routes."""
        is_whole = effort == Effort.integer
        with self._lock:
            rows = self._part.separate(point[self._base], effort, self._run).renumbered(self._base)
            due = [own for own in self._callbacks if own.at_fractions or is_whole]
            if not due or (is_whole and len(rows)):
                return rows
            began = self._run.deadline.elapsed()
            offered = rows_of([excess for own in due for excess in own.excesses_at(point)])
            cuts = broken_among(offered, point)
            self._run.count_cuts("own", len(cuts), self._run.deadline.elapsed() - began)
            if is_whole and len(cuts):
                self._note_refusal(point)
        return Rows.stack([rows, cuts])

    def _note_refusal(self, point: Reals) -> None:
        last, repeats = self._refused
        self._refused = point.tobytes(), 1 + repeats * (last == point.tobytes())
        if self._refused[1] > MOST_REPEATS:
            raise SolverError(
                "a callback's cut is violated by less than the solver can tell, which is about a "
                "millionth of its right side; state it with smaller numbers"
            )

    def _result_at(self, point: Reals) -> Result:
        values = {
            own.name: round(own.lower + above) if own.integer else own.lower + above
            for own, above in zip(self._variables, point[self._own].tolist(), strict=True)
        }
        paid = total(product(own.cost, values[own.name]) for own in self._variables if own.cost)
        result = self._part.result_at(point[self._base])
        return replace(result, variables=values, penalties={"variables": paid})
