"""Branch-and-cut on a model with far more columns than matter.

The root's LP holds few columns and prices the rest. Reduced costs then rule most out for good, and
the solver gets only those that remain.
"""

import math
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np

from .._arrays import Flags, Ints, Reals, flags, positions, spread
from .._core import Effort
from .._run import Run
from .._search import Search
from .._tolerances import ROUNDING
from . import branch_and_cut, linear_program
from .linear_program import LinearProgram
from .model import Model, Rows
from .session import Formulation, useful_upper

# Makes a separator whose rows need hold only the flagged columns; the others are zero.
SeparatorOn = Callable[[Flags], Callable[[Reals, Effort], Rows]]

COLUMNS_PER_ROUND = 300
OLDEST_SLACK = 5

# The root ends when five rounds close less than this share of the gap.
STALL = 0.02
ROUNDS_PER_ROUNDING = 15
ENOUGH_CUTS = 20


class Coefficients:
    """Reads the rows of a root. A subclass supplies terms that its separator leaves out."""

    def __init__(self, column_count: int) -> None:
        self._size = column_count

    def on_columns(self, rows: Rows, columns: Ints) -> Rows:
        return rows.on_columns(columns, self._size)

    def weighted_sum(self, rows: Rows, weights: Reals) -> Reals:
        return rows.weighted_sum(weights, self._size)

    def activity(self, rows: Rows, point: Reals) -> Reals:
        support = np.flatnonzero(point)
        return self.on_columns(rows, support).activity(point[support])


def sift_and_branch(
    formulation: Formulation, separator_on: SeparatorOn, first: Flags, search: Search[Any], run: Run
) -> None:
    """All columns are bounded. The `first` ones should make the LP feasible."""
    coefficients = Coefficients(formulation.model.column_count)
    remainder = _sift(formulation, separator_on, coefficients, first, search, run)
    if not (search.finished or run.expired()):
        branch_and_cut(remainder.what_remains(), search, run)


def sifted_bounds(
    formulation: Formulation,
    separator_on: SeparatorOn,
    coefficients: Coefficients,
    first: Flags,
    search: Search[Any],
    run: Run,
) -> tuple[Reals, Reals]:
    """Solve only the root, and return the bounds that each column has in a better solution."""
    root = _sift(formulation, separator_on, coefficients, first, search, run)
    return root.lower, root.upper


def _sift(
    formulation: Formulation,
    separator_on: SeparatorOn,
    coefficients: Coefficients,
    first: Flags,
    search: Search[Any],
    run: Run,
) -> "_Root":
    with closing(linear_program(run)) as lp:
        root = _Root(formulation, separator_on, coefficients, lp, search, run)
        if not (search.finished or run.expired()):
            root.solve(first)
    return root


class _Root:
    def __init__(
        self,
        formulation: Formulation,
        separator_on: SeparatorOn,
        coefficients: Coefficients,
        lp: LinearProgram,
        search: Search[Any],
        run: Run,
    ) -> None:
        self._formulation, self._separator_on = formulation, separator_on
        self._coefficients = coefficients
        self._lp, self._search, self._run = lp, search, run
        self._model = model = formulation.model
        self._size = model.column_count
        self.lower, self.upper = model.lower.copy(), useful_upper(model, search.cost)
        self._active: Ints = np.zeros(0, dtype=int)
        self._rows, self._model_rows = model.rows, len(model.rows)
        self._ages = np.zeros(len(self._rows), dtype=int)
        self._point: Reals = np.zeros(self._size)
        self._scale = 1.0
        self._centre = formulation.centre

    def solve(self, first: Flags) -> None:
        model, search = self._model, self._search
        columns = np.flatnonzero((first & (self.upper > 0)) | (model.lower > 0))
        sizes = np.abs(model.cost[columns])
        self._scale = 2.0 ** (10 - math.frexp(np.median(sizes[sizes > 0]) if sizes.any() else 1)[1])
        self._activate(columns, Rows.of(len(columns), 0, []))
        self._lp.add_rows(self._rows.on_columns(columns, self._size))
        seen = self.upper > 0
        separate = self._separator_on(seen)
        values: list[float] = []
        while not (search.finished or self._run.expired()):
            if (reduced := self._solve_lp()) is None:
                if self._run.expired() or not self._price(np.full(self._size, -1.0), self._size):
                    return
                continue
            priced = self._price(reduced, COLUMNS_PER_ROUND)
            values.append(float(model.cost @ self._point))
            # Columns in the LP stay in the rows even once they are ruled out.
            needed = (self.upper > 0) | flags(self._size, self._active)
            if needed.sum() < 0.7 * seen.sum():
                seen, separate = needed, self._separator_on(needed)
                self._rows = self._rows.renumbered(np.where(seen, np.arange(self._size), -1))
            if len(values) % ROUNDS_PER_ROUNDING == 0:
                self._round_off()
            moved = max(values[-6:]) - min(values[-6:]) if len(values) > 5 else math.inf
            gap = min(search.cost - values[-1], abs(values[-1]) + 1)
            cut = moved > STALL * gap > 0 and self._add_cuts(self._cuts(separate))
            if not (cut or priced):
                break
        if not search.finished:
            self._round_off()
            self._solve_lp()

    def what_remains(self) -> Formulation:
        formulation, whole = self._formulation, self._model
        kept = np.flatnonzero(self.upper > 0)
        number = positions(self._size, kept)
        model = Model()
        model.add_columns(
            len(kept),
            whole.cost[kept],
            self.lower[kept],
            self.upper[kept],
            whole.integer[kept],
            whole.priority[kept],
        )
        rows = self._rows.take(self._ages == 0).renumbered(number)
        model.add_rows(rows.take((np.diff(rows.starts) > 0) | (rows.rhs > 0)))
        separate, round_off = self._separator_on(self.upper > 0), formulation.round_off

        def widened(point: Reals) -> Reals:
            return spread(self._size, kept, point)

        return replace(
            formulation,
            model=model,
            branch_early=True,
            accept=lambda point: formulation.accept(widened(point)),
            separate=lambda point, effort: separate(widened(point), effort).renumbered(number),
            round_off=(lambda point: round_off(widened(point))) if round_off else None,
        )

    def _solve_lp(self) -> Reals | None:
        """Solve, bound and fix; return the reduced costs. Any duals give a valid bound."""
        with self._run.timed("linear programs"):
            vertex = self._lp.solve()
        if vertex is None:
            return None
        self._point = spread(self._size, self._active, vertex.point)
        duals = vertex.duals / self._scale
        duals = np.where(self._rows.equalities, duals, np.maximum(duals, 0))
        self._ages = np.where(duals != 0, 0, self._ages + 1)
        self._ages[: self._model_rows] = 0
        with self._run.timed("pricing"):
            binding = self._rows.take(duals != 0)
            reduced = self._model.cost - self._coefficients.weighted_sum(binding, duals[duals != 0])
        terms = np.append(
            duals * self._rows.rhs, np.minimum(reduced * self.lower, reduced * self.upper)
        )
        bound = terms.sum() - ROUNDING / 10 * np.abs(terms).sum()
        self._search.raise_bound(float(bound))
        if self._run.uses("reduced-cost fixing"):
            # Moving a column off its cheaper bound adds its reduced cost to the bound.
            slack = np.where(self._model.integer, max(self._search.cutoff - bound, 0), np.inf)
            self.upper = np.where(reduced > slack, self.lower, self.upper)
            self.lower = np.where(-reduced > slack, self.upper, self.lower)
        return reduced

    def _price(self, reduced: Reals, most: int) -> bool:
        wanted = (self.upper > 0) & (reduced * self._scale < -1e-6)
        wanted[self._active] = False
        columns = np.flatnonzero(wanted)
        columns = columns[np.argsort(reduced[columns], kind="stable")[:most]]
        if len(columns):
            with self._run.timed("pricing"):
                entries = self._coefficients.on_columns(self._rows, columns)
                self._activate(columns, entries.transposed(len(columns)))
        return len(columns) > 0

    def _activate(self, columns: Ints, entries: Rows) -> None:
        model = self._model
        cost = np.clip(model.cost[columns] * self._scale, -1e12, 1e12)
        self._lp.add_columns(cost, model.lower[columns], model.upper[columns], entries)
        self._active = np.append(self._active, columns)

    def _cuts(self, separate: Callable[[Reals, Effort], Rows]) -> Rows:
        """Cuts found between the LP's point and a slowly moving centre last far longer."""
        point, found = self._point, []
        if centre := self._centre:
            between = centre.towards(point, centre.step)
            rows = separate(between.point, Effort.exact)
            found.append(rows.take(self._coefficients.activity(rows, point) < rows.rhs - 1e-4))
            if len(found[0]) >= ENOUGH_CUTS:
                self._centre = centre.towards(point, centre.drift)
                return found[0]
            self._centre = between
        return Rows.stack([*found, separate(point, Effort.exact)])

    def _add_cuts(self, cuts: Rows) -> bool:
        if not len(cuts):
            return False
        old = self._ages >= (self._centre.oldest_slack if self._centre else OLDEST_SLACK)
        with self._run.timed("linear programs"):
            if old.sum() > 100 + 0.2 * len(old):
                rows = self._rows.take(old)
                old[old.copy()] = self._coefficients.activity(rows, self._point) > rows.rhs + 1e-6
                self._lp.remove_rows(old)
                self._rows, self._ages = self._rows.take(~old), self._ages[~old]
            self._lp.add_rows(self._coefficients.on_columns(cuts, self._active))
        self._rows = Rows.stack([self._rows, cuts])
        self._ages = np.append(self._ages, np.zeros(len(cuts), dtype=int))
        return True

    def _round_off(self) -> None:
        if self._formulation.round_off:
            self._formulation.round_off(self._point)
