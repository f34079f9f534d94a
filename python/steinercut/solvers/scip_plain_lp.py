"""PySCIPOpt's own LP class, for a version of SCIP that we cannot safely call directly.

It is slower, since it takes lists of pairs, and it holds the GIL while it solves.
"""

import math
from collections.abc import Iterator

import numpy as np
import pyscipopt
from pyscipopt import SCIP_BASESTAT, SCIP_LPPARAM

from ..base.arrays import Flags, Ints, Reals
from ..base.run import Run
from .linear_program import Basis, Vertex
from .model import Rows

# SCIP's code for the timer that reads the wall clock.
WALL_CLOCK = 2
# The ratio of rows to columns from which SoPlex keeps a basis of rows, which new rows leave intact.
ROWS_PER_COLUMN = 0.6
# The first slice of a solve has this many pivots times entries.
_SLICE_WORK = 2e8


def slices(row_lengths: Ints) -> Iterator[int]:
    """Yield the pivots for each slice of a solve. An interruption is heard between two slices.

    Slices by the clock would make the vertex vary between runs.
    """
    pivots = 100 + int(_SLICE_WORK / (row_lengths + 10).sum(initial=1000))
    while True:
        yield pivots
        pivots += pivots // 5


class PlainProgram:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._lp = pyscipopt.LP()
        self._lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        self._lp.setIntParam(SCIP_LPPARAM.TIMING, WALL_CLOCK)
        self._row_lengths = np.zeros(0, dtype=int)

    def add_columns(self, cost: Reals, lower: Reals, upper: Reals, entries: Rows) -> None:
        self._lp.addCols(_pairs(entries), cost.tolist(), lower.tolist(), self._capped(upper))
        self._row_lengths += np.bincount(entries.columns, minlength=len(self._row_lengths))

    def add_rows(self, rows: Rows) -> None:
        upper = np.where(rows.equalities, rows.rhs, math.inf)
        self._lp.addRows(_pairs(rows), rows.rhs.tolist(), self._capped(upper))
        self._row_lengths = np.append(self._row_lengths, np.diff(rows.starts))

    def remove_rows(self, removed: Flags) -> None:
        for row in np.flatnonzero(removed)[::-1].tolist():
            self._lp.delRows(row, row)
        self._row_lengths = self._row_lengths[~removed]

    def remove_columns(self, removed: Flags) -> None:
        for column in np.flatnonzero(removed)[::-1].tolist():
            self._lp.delCols(column, column)
        self._row_lengths = self._row_lengths * int((~removed).sum()) // len(removed)

    def set_costs(self, columns: Ints, costs: Reals) -> None:
        for change in zip(columns.tolist(), costs.tolist(), strict=True):
            self._lp.chgObj(*change)

    def solve(self) -> Vertex | None:
        return self._solve(dual=True)

    def solve_primal(self) -> Vertex | None:
        return self._solve(dual=False)

    def solve_afresh(self) -> Vertex | None:
        self._lp.setIntParam(SCIP_LPPARAM.FROMSCRATCH, 1)
        vertex = self.solve()
        self._lp.setIntParam(SCIP_LPPARAM.FROMSCRATCH, 0)
        return vertex

    def _solve(self, dual: bool) -> Vertex | None:
        lp = self._lp
        for pivots in slices(self._row_lengths):
            if self._run.expired() or (value := self._pivot(pivots, dual)) is None:
                break
            if lp.isOptimal():
                return Vertex(np.array(lp.getPrimal()), np.array(lp.getDual()), value)
            if lp.getNIterations() < pivots:
                break
        return None

    def is_infeasible(self) -> bool:
        return self._lp.getDualRay() is not None

    def set_bounds(self, columns: Ints, lower: Reals, upper: Reals) -> None:
        for change in zip(columns.tolist(), lower.tolist(), self._capped(upper), strict=True):
            self._lp.chgBound(*change)

    def set_sides(self, rows: Ints, lower: Reals, upper: Reals) -> None:
        for change in zip(rows.tolist(), lower.tolist(), self._capped(upper), strict=True):
            self._lp.chgSide(*change)

    def expect_many_plain_cuts(self) -> None:
        self._lp.setIntParam(SCIP_LPPARAM.SCALING, 0)
        self._lp.setRealParam(SCIP_LPPARAM.ROWREPSWITCH, ROWS_PER_COLUMN)

    def basis(self) -> Basis:
        columns, rows = (np.array(codes, dtype=int) for codes in self._lp.getBase())
        return Basis(columns, rows, columns == SCIP_BASESTAT.BASIC)

    def basic_rows(self) -> Flags:
        return np.asarray(self.basis().rows == SCIP_BASESTAT.BASIC)

    def set_basis(self, basis: Basis) -> None:
        self._lp.setBase(basis.columns.tolist(), basis.rows.tolist())

    def estimate(self, pivots: int) -> float:
        value = self._pivot(pivots)
        if value is None:
            return -math.inf
        return math.inf if self.is_infeasible() else value

    def infeasibility_ray(self) -> Reals | None:
        ray = self._lp.getDualRay()
        return None if ray is None else np.array(ray)

    def close(self) -> None:
        self._lp.clear()

    def _pivot(self, most: int, dual: bool = True) -> float | None:
        """Run the simplex method, and return the objective; None on numerical trouble."""
        self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, most)
        seconds = min(self._run.deadline.remaining() + 0.01, 1e9)
        self._lp.setRealParam(SCIP_LPPARAM.LPTILIM, max(seconds, 0.01))
        try:
            return float(self._lp.solve(dual))
        except Exception:  # PySCIPOpt raises plain exceptions for SCIP's error codes.
            return None

    def _capped(self, upper: Reals) -> list[float]:
        return list(np.minimum(upper, self._lp.infinity()).tolist())


def _pairs(rows: Rows) -> list[list[tuple[int, float]]]:
    return [list(zip(*row, strict=True)) for row in rows]
