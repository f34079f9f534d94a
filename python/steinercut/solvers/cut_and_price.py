"""The one cutting loop: an LP on few columns, which prices the rest and keeps a pool of cuts.

Its bounds are worked out from the duals alone, so they hold however inexact the LP solver is.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Flags, Ints, Reals, spread
from .._run import Ingredient, Run
from .._search import Search
from .._tolerances import LP_NOISE, ROUNDING
from . import new_linear_program
from .model import NO_ROWS, Model, Rows
from .row_sources import CutSource, RowSource, StoredRows, slack_at
from .scaling import LARGEST_LP_COST, power_towards, useful_upper


@dataclass(frozen=True)
class Stall:
    """Cutting stops once so many rounds close less than this share of the gap."""

    rounds: int
    share: float

    def reached(self, values: list[float], best: float) -> bool:
        recent = values[-1 - self.rounds :]
        gap = min(best - values[-1], abs(values[-1]) + 1)
        return len(values) > self.rounds and max(recent) - min(recent) <= self.share * gap


@dataclass(frozen=True)
class LoopSettings:
    # A cut may leave the LP after being slack in this many solves running.
    oldest_slack: int
    columns_per_round: int
    # Price only when no cut is found, because pricing costs far more than a round.
    prices_last: bool = False
    # The LP does without the upper bounds, which some best solution meets anyway.
    upper_is_implied: bool = False


@dataclass(frozen=True)
class PoolSettings:
    """Old cuts leave together, once they are more than this many and this share of the rows."""

    least_batch: int = 100
    least_share: float = 0.2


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
        self.search, self.run = search, run
        self.lower, self.upper = model.lower.copy(), useful_upper(model, search.cost)
        # The columns in the LP, in its order, and its last optimum over all columns.
        self.active: Ints = np.zeros(0, dtype=int)
        self.point: Reals = np.zeros(model.column_count)
        self._model, self._settings = model, settings
        self._fixed = fixed_rows or StoredRows(model.rows, model.column_count)
        self._fixed_duals: Reals = np.zeros(len(self._fixed.rhs))
        self._pool: CutSource | None = None
        self._cut_duals: Reals = np.zeros(0)
        self._ages: Ints = np.zeros(0, dtype=int)

        columns = np.flatnonzero(first | (model.lower > 0))
        sizes = np.abs(model.cost[columns[self.upper[columns] > 0]])
        # Costs near a thousand suit the LP solver's absolute tolerances.
        self._scale = power_towards(float(np.median(sizes[sizes > 0])) if sizes.any() else 1, 10)
        self._lp = new_linear_program(run)
        self._activate(columns, Rows.of(len(columns), 0, []))
        self._lp.add_rows(self._fixed.on_columns(columns))

    def close(self) -> None:
        self._lp.close()

    @property
    def is_open(self) -> bool:
        """Whether there is a gap left, and time to close it."""
        return not (self.search.finished or self.run.expired())

    def tighten(self, separate: Callable[[Reals], CutSource], stall: Stall | None = None) -> None:
        """Add cuts and columns until there are none, or the cuts stall and no column is wanted."""
        values: list[float] = []
        while self.is_open:
            if not self.solve():
                # The LP may be infeasible for want of columns.
                if self.is_open and not self._add_columns(self._inactive()):
                    return
                continue
            values.append(float(self._model.cost[self.active] @ self.point[self.active]))
            prices_first = not self._settings.prices_last or values[-1] > self.search.cutoff
            priced = prices_first and self._add_best_columns()
            stalled = stall is not None and stall.reached(values, self.search.cost)
            if self.is_open and not stalled and self._add_cuts(separate(self.point)):
                continue
            if not (priced or (not prices_first and self._add_best_columns())):
                return
        # The time ran out, and the last duals may not have given their bound yet.
        if values and self._settings.prices_last and not self.search.finished:
            self.price()

    def solve(self) -> bool:
        """Return False if the LP gave no optimum; the last duals then stay, and stay valid."""
        with self.run.timed("linear programs"):
            vertex = self._lp.solve()
        if vertex is None:
            return False
        self.point = spread(self._model.column_count, self.active, vertex.point)
        fixed, cuts = np.split(vertex.duals / self._scale, [len(self._fixed_duals)])
        self._fixed_duals = np.maximum(fixed, np.where(self._fixed.equalities, -np.inf, 0))
        self._cut_duals = np.maximum(cuts, 0)
        self._ages = np.where(self._cut_duals > 0, 0, self._ages + 1)
        return True

    def price(self) -> Reals:
        """Raise the bound and narrow the columns by the last duals; return the reduced costs."""
        with self.run.timed("pricing"):
            reduced: Reals = self._model.cost - self._fixed.weighted_sum(self._fixed_duals)
            terms = [self._fixed_duals * self._fixed.rhs]
            if self._pool is not None:
                reduced -= self._pool.weighted_sum(self._cut_duals)
                terms.append(self._cut_duals * self._pool.rhs)
            terms.append(np.where(reduced < 0, self.upper, self.lower) * reduced)
            bound = sum(part.sum() - ROUNDING / 10 * np.abs(part).sum() for part in terms)
            self.search.raise_bound(float(bound))
            if self.run.uses(Ingredient.REDUCED_COST_FIXING):
                # Moving a column off its cheaper bound adds its reduced cost to the bound.
                settled = self._model.integer & (abs(reduced) > max(self.search.cutoff - bound, 0))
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
        if self._pool is not None:
            self._pool = self._pool.without_columns(gone)

    def binding_cuts(self, columns: Ints) -> Rows:
        """Return the cuts of positive dual value, on these columns."""
        if self._pool is None:
            return NO_ROWS
        return self._pool.take(self._cut_duals > 0).on_columns(columns)

    def binding_rows(self, columns: Ints) -> tuple[Rows, Reals]:
        """Return the model's rows and the binding cuts on these columns, and their dual values."""
        rows = Rows.stack([self._fixed.on_columns(columns), self.binding_cuts(columns)])
        return rows, np.append(self._fixed_duals, self._cut_duals[self._cut_duals > 0])

    def remainder(self) -> tuple[Model, Ints]:
        """Return a model that holds every better solution, and the columns that it keeps."""
        whole, kept = self._model, np.flatnonzero(self.upper > 0)
        rows, _ = self.binding_rows(kept)
        model = Model()
        model.add_columns(
            len(kept),
            whole.cost[kept],
            self.lower[kept],
            self.upper[kept],
            whole.integer[kept],
            whole.priority[kept],
        )
        model.add_rows(rows.take((np.diff(rows.starts) > 0) | (rows.rhs > 0)))
        return model, kept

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
                sources = [self._fixed] if self._pool is None else [self._fixed, self._pool]
                entries = Rows.stack([source.on_columns(columns) for source in sources])
                self._activate(columns, entries.transposed(len(columns)))
        return len(columns) > 0

    def _activate(self, columns: Ints, entries: Rows) -> None:
        model = self._model
        cost = np.clip(model.cost[columns] * self._scale, -LARGEST_LP_COST, LARGEST_LP_COST)
        implied = self._settings.upper_is_implied
        upper = np.full(len(columns), math.inf) if implied else model.upper[columns]
        self._lp.add_columns(cost, model.lower[columns], upper, entries)
        self.active = np.append(self.active, columns)

    def _add_cuts(self, cuts: CutSource) -> bool:
        count = len(cuts.rhs)
        if count:
            with self.run.timed("linear programs"):
                self._retire_old_cuts()
                self._lp.add_rows(cuts.on_columns(self.active))
            self._pool = cuts if self._pool is None else self._pool.joined(cuts)
            self._cut_duals = np.append(self._cut_duals, np.zeros(count))
            self._ages = np.append(self._ages, np.zeros(count, dtype=int))
        return count > 0

    def _retire_old_cuts(self) -> None:
        batch, fixed_count = self.run.settings(PoolSettings), len(self._fixed_duals)
        old = self._ages >= self._settings.oldest_slack
        few = old.sum() <= batch.least_batch + batch.least_share * len(old)
        if few or self._pool is None or not self.run.uses(Ingredient.CUT_AGEING):
            return
        # A tight row may be in the basis even with a zero dual.
        old[old.copy()] = slack_at(self._pool.take(old), self.point) > LP_NOISE
        self._lp.remove_rows(np.append(np.zeros(fixed_count, dtype=bool), old))
        self._pool = self._pool.take(~old)
        self._cut_duals, self._ages = self._cut_duals[~old], self._ages[~old]
