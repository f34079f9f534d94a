"""The one cutting loop: an LP on few columns, which prices the rest and keeps a pool of cuts.

Its bounds are worked out from the duals alone, so they hold however inexact the LP solver is.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Flags, Ints, Reals, spread
from ..base.run import Ingredient, Run
from ..base.search import Search
from ..base.tolerances import INTEGRAL_WITHIN, LP_NOISE, MOST_UNITS_FOR_DUALS, ROUNDING
from . import new_linear_program
from .cut_pool import CutPool
from .linear_program import BranchingProgram
from .model import Model, Rows
from .row_sources import CutSource, RowSource, StoredRows
from .scaling import LARGEST_LP_COST, lp_scale, scale_for_total, useful_upper


@dataclass(frozen=True)
class Stall:
    """Cutting stops once so many rounds close less than this share of the gap."""

    rounds: int
    share: float
    # It goes on regardless for as long as this holds.
    unless: Callable[[], bool] | None = None
    # And it stops regardless once this does.
    as_soon_as: Callable[[], bool] | None = None

    def reached(self, values: list[float], best: float) -> bool:
        if self.as_soon_as and self.as_soon_as():
            return True
        if self.unless and self.unless():
            return False
        recent = values[-1 - self.rounds :]
        gap = min(best - values[-1], abs(values[-1]) + 1)
        return len(values) > self.rounds and max(recent) - min(recent) <= self.share * gap


# Old cuts leave the LP together, once they are more than a batch of so many and this share of all.
SMALL_BATCH = (20, 0.1)
LARGE_BATCH = (100, 0.2)


@dataclass(frozen=True)
class LoopSettings:
    # A cut may leave the LP after being slack in this many solves running.
    oldest_slack: int
    columns_per_round: int
    # In place of SMALL_BATCH.
    batch: tuple[int, float] | None = None
    # The LP does without the upper bounds, which some best solution meets anyway.
    upper_is_implied: bool = False
    # All rows have small whole entries, and most solves follow new cuts.
    has_plain_cuts: bool = False


class CutAndPrice:
    """`lower` and `upper` are the bounds that each column has in a better solution than the best.

    All columns are bounded. `fixed_rows` stand in for the model's own rows.
    """

    def __init__(
        self,
        model: Model,
        first: Flags,
        search: Search[Any],
        run: Run,
        settings: LoopSettings,
        fixed_rows: RowSource | None = None,
    ) -> None:
        self.search = search
        self.run = run
        self.lower = model.lower.copy()
        self.upper = useful_upper(model, search.cost)
        # The columns in the LP, in its order, and its last optimum over all columns.
        self.active: Ints = np.zeros(0, dtype=int)
        self.point: Reals = np.zeros(model.column_count)
        self.value = -math.inf
        # No better solution within the columns' bounds costs less.
        self.bound = search.bound
        # Otherwise columns are priced only when no cut is found.
        self.prices_each_round = True
        self.model = model
        self._settings = settings
        self._at_root = True
        self._fixed = fixed_rows or StoredRows(model.rows, model.column_count)
        self._fixed_duals: Reals = np.zeros(len(self._fixed.rhs))
        self._pool = CutPool()

        columns = np.flatnonzero(first | (model.lower > 0))
        self._scale = lp_scale(model.cost[columns[self.upper[columns] > 0]], search.integral)
        self._load(columns)

    def close(self) -> None:
        self._lp.close()

    @property
    def is_open(self) -> bool:
        """Whether there is a gap left, and time to close it."""
        return not (self.search.finished or self.bound > self.search.cutoff or self.run.expired())

    @property
    def knows_its_costs(self) -> bool:
        """Whether bounds from this LP's duals are fine enough to finish a proof.

        They are not if a better solution may use a cost so huge that the LP has a smaller one in
        its place, or if it may be better by less than the duals' rounding.
        """
        search = self.search
        is_too_fine = search.counts_units and abs(search.cost) > MOST_UNITS_FOR_DUALS
        largest = self.model.cost[self.upper > 0].max(initial=0)
        return bool(largest * self._scale < LARGEST_LP_COST) and not is_too_fine

    def tighten(self, separate: Callable[[Reals], CutSource], stall: Stall | None = None) -> bool:
        """Add cuts and columns until there are none, or the cuts stall and no column is wanted.

        Returns whether it got that far, and so ends at the LP's optimum.
        """
        values: list[float] = []
        while self.is_open:
            if not self.solve():
                if self.is_open and not self._answer_infeasibility():
                    return False
                continue
            values.append(self.value)
            prices_first = self.prices_each_round or self.value > self.search.cutoff
            priced = prices_first and self._add_best_columns()
            # A whole point is a solution or has a cut, so it is never left as it is.
            stalled = stall is not None and stall.reached(values, self.search.cost)
            stalled = stalled and len(self.fractional_columns()) > 0
            if self.is_open and not stalled and self._add_cuts(separate(self.point)):
                continue
            if priced or (not prices_first and self._add_best_columns()):
                continue
            if not self._rescale_for_needed_costs():
                return True
            values.clear()
        # The time may have run out before the last duals gave their bound.
        if values and not self.prices_each_round and self.run.expired():
            self.price()
        return False

    def solve(self) -> bool:
        """Return False if the LP gave no optimum; the last duals then stay, and stay valid."""
        with self.run.timed("linear programs"):
            vertex = self._lp.solve()
        if vertex is None:
            return False
        self.point = spread(self.model.column_count, self.active, vertex.point)
        self.value = float(self.model.cost[self.active] @ vertex.point)
        self._fixed_duals, cut_duals = self._with_right_signs(vertex.duals / self._scale)
        self._pool.record(cut_duals)
        return True

    def fractional_columns(self) -> Ints:
        columns = self.active[self.model.integer[self.active]]
        values = self.point[columns]
        fractional: Ints = columns[np.abs(values - np.rint(values)) > INTEGRAL_WITHIN]
        return fractional

    def free_columns(self) -> Ints:
        """Return the whole columns that are not fixed."""
        return np.flatnonzero((self.lower < self.upper) & self.model.integer)

    def price(self) -> Reals:
        """Raise the bound and narrow the columns by the last duals; return the reduced costs."""
        with self.run.timed("pricing"):
            bound, reduced = self._dual_bound(self.model.cost, self._fixed_duals, self._pool.duals)
            self._raise_bound(bound)
            if self.run.uses(Ingredient.REDUCED_COST_FIXING):
                # Moving a column off its cheaper bound adds its reduced cost to the bound.
                settled = self.model.integer & (abs(reduced) > max(self.search.cutoff - bound, 0))
                self.upper = np.where(settled & (reduced > 0), self.lower, self.upper)
                self.lower = np.where(settled & (reduced < 0), self.upper, self.lower)
        return reduced

    def needed_columns(self) -> Flags:
        """Return the columns that cuts must hold: those in the LP, and those that may join it."""
        needed = self.upper > 0
        needed[self.active] = True
        return needed

    def forget_unneeded_columns(self) -> None:
        gone = ~self.needed_columns()
        if isinstance(self._fixed, StoredRows):
            self._fixed = self._fixed.without_columns(gone)
        self._pool.forget_columns(gone)

    def binding_cuts(self, columns: Ints) -> Rows:
        """Return the cuts of positive dual value, on these columns."""
        return self._pool.binding_on(columns)

    def binding_rows(self, columns: Ints) -> tuple[Rows, Reals]:
        """Return the model's rows and the binding cuts on these columns, and their dual values."""
        rows = Rows.stack([self._fixed.on_columns(columns), self.binding_cuts(columns)])
        return rows, np.append(self._fixed_duals, self._pool.duals[self._pool.duals > 0])

    def remainder(self) -> tuple[Model, Ints]:
        """Return a model that holds every better solution, and the columns that it keeps."""
        kept = np.flatnonzero(self.upper > 0)
        rows, _ = self.binding_rows(kept)
        model = self.model.with_columns(kept, self.lower, self.upper)
        model.add_rows(rows.take((np.diff(rows.starts) > 0) | (rows.rhs > 0)))
        return model, kept

    def _load(self, columns: Ints) -> None:
        """Start a new LP with these columns and all rows."""
        self._lp = new_linear_program(self.run)
        if self._settings.has_plain_cuts and isinstance(self._lp, BranchingProgram):
            self._lp.expect_many_plain_cuts()
        self.active = columns[:0]
        # The lower and the upper bound that the LP has for each of its columns.
        self._lp_bounds: Reals = np.zeros((2, 0))
        self._activate(columns, Rows.of(len(columns), 0, []))
        self._lp.add_rows(self._rows_on(columns))

    def _rescale_for_needed_costs(self) -> bool:
        """Start the LP again if its optimum needs costs that are far too large for its scale."""
        scale = scale_for_total(float(np.abs(self.model.cost) @ self.point), self._scale)
        if scale == self._scale or not (self._at_root and self.is_open):
            return False
        self._scale = scale
        self._lp.close()
        self._load(self.active)
        return True

    def _rows_on(self, columns: Ints) -> Rows:
        return Rows.stack([self._fixed.on_columns(columns), self._pool.on_columns(columns)])

    def _with_right_signs(self, duals: Reals) -> tuple[Reals, Reals]:
        equalities = np.append(self._fixed.equalities, self._pool.equalities)
        fixed, cuts = np.split(
            np.maximum(duals, np.where(equalities, -np.inf, 0)), [len(self._fixed_duals)]
        )
        return fixed, cuts

    def _dual_bound(self, cost: Reals, fixed: Reals, cuts: Reals) -> tuple[float, Reals]:
        """Return the bound that these duals give on `cost`, less rounding, and reduced costs."""
        reduced = cost - self._fixed.weighted_sum(fixed) - self._pool.weighted_sum(cuts)
        at_best = np.where(reduced < 0, self.upper, self.lower)
        terms = (fixed * self._fixed.rhs, cuts * self._pool.rhs, at_best * reduced)
        return float(
            sum(part.sum() - ROUNDING / 10 * np.abs(part).sum() for part in terms)
        ), reduced

    def _raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, bound)
        if self._at_root:
            self.search.raise_bound(bound)

    def _answer_infeasibility(self) -> bool:
        """Add columns that may help, or prove that none can. Returns whether either was done."""
        inactive = self._inactive()
        ray = self._lp.infeasibility_ray() if isinstance(self._lp, BranchingProgram) else None
        if ray is not None and ray.any():
            duals = self._with_right_signs(ray / np.abs(ray).max())
            # With costs of zero every solution is worth zero, so a positive bound leaves none.
            bound, reduced = self._dual_bound(np.zeros(len(self.upper)), *duals)
            if bound > LP_NOISE:
                self._raise_bound(math.inf)
                return True
            helpful = inactive[reduced[inactive] < -LP_NOISE]
            cheapest = np.argsort(self.model.cost[helpful], kind="stable")
            if self._add_columns(helpful[cheapest[: self._settings.columns_per_round]]):
                return True
        return self._add_columns(inactive)

    def _inactive(self) -> Ints:
        waiting = self.upper > 0
        waiting[self.active] = False
        return np.flatnonzero(waiting)

    def _add_best_columns(self) -> bool:
        reduced = self.price()
        columns = self._inactive()
        columns = columns[reduced[columns] * self._scale < -LP_NOISE]
        best = np.argsort(reduced[columns], kind="stable")[: self._settings.columns_per_round]
        return self._add_columns(columns[best])

    def _add_columns(self, columns: Ints) -> bool:
        if len(columns):
            with self.run.timed("pricing"):
                self._activate(columns, self._rows_on(columns).transposed(len(columns)))
        return len(columns) > 0

    def _activate(self, columns: Ints, entries: Rows) -> None:
        model = self.model
        cost = np.clip(model.cost[columns] * self._scale, -LARGEST_LP_COST, LARGEST_LP_COST)
        lower = model.lower[columns]
        upper = model.upper[columns]
        if not self._at_root:
            lower = self.lower[columns]
            upper = self.upper[columns]
        elif self._settings.upper_is_implied:
            upper = np.full(len(columns), math.inf)
        self._lp.add_columns(cost, lower, upper, entries)
        self._lp_bounds = np.append(self._lp_bounds, [lower, upper], axis=1)
        self.active = np.append(self.active, columns)

    def _add_cuts(self, cuts: CutSource) -> bool:
        count = len(cuts.rhs)
        if count:
            with self.run.timed("linear programs"):
                self._retire_old_cuts()
                self._lp.add_rows(cuts.on_columns(self.active))
            self._pool.add(cuts)
        return count > 0

    def _retire_old_cuts(self) -> None:
        least, share = self._settings.batch or SMALL_BATCH
        old = self._pool.older_than(self._settings.oldest_slack)
        if old.sum() > least + share * len(old) and self.run.uses(Ingredient.CUT_AGEING):
            gone = self._pool.retire(old, self.point)
            self._lp.remove_rows(np.append(np.zeros(len(self._fixed_duals), dtype=bool), gone))
