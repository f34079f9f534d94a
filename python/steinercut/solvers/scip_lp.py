"""SCIP's LP interface, for cutting loops and our own tree."""

import math
from collections import deque

import numpy as np
import pyscipopt
from pyscipopt import SCIP_BASESTAT, SCIP_LPPARAM

from .._arrays import Flags, Ints, Reals
from .._run import Run
from .linear_program import Basis, Vertex
from .model import Rows


class LinearProgram:
    # The solve holds the GIL, so it runs in slices between which Ctrl-C can be heard. They are
    # measured in pivots times entries: slices by the clock would make the vertex vary between runs.
    _SLICE_WORK = 2e8

    def __init__(self, run: Run) -> None:
        self._run, self._lp = run, pyscipopt.LP()
        self._lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        self._lp.setIntParam(SCIP_LPPARAM.TIMING, 2)
        self._row_lengths = np.zeros(0, dtype=int)

    def add_columns(self, cost: Reals, lower: Reals, upper: Reals, entries: Rows) -> None:
        upper = np.minimum(upper, self._lp.infinity())
        self._lp.addCols(_pairs(entries), cost.tolist(), lower.tolist(), upper.tolist())
        self._row_lengths += np.bincount(entries.columns, minlength=len(self._row_lengths))

    def add_rows(self, rows: Rows) -> None:
        upper = np.where(rows.equalities, rows.rhs, self._lp.infinity())
        self._lp.addRows(_pairs(rows), rows.rhs.tolist(), upper.tolist())
        self._row_lengths = np.append(self._row_lengths, np.diff(rows.starts))

    def remove_rows(self, removed: Flags) -> None:
        ends = np.flatnonzero(np.diff(removed, prepend=False, append=False))
        for first, past in ends.reshape(-1, 2)[::-1].tolist():
            self._lp.delRows(first, past - 1)
        self._row_lengths = self._row_lengths[~removed]

    def solve(self) -> Vertex | None:
        pivots = 100 + int(self._SLICE_WORK / (self._row_lengths + 10).sum(initial=1000))
        while not self._run.expired():
            self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, pivots)
            self._lp.setRealParam(
                SCIP_LPPARAM.LPTILIM, min(self._run.deadline.remaining() + 0.01, 1e9)
            )
            try:
                value = self._lp.solve()
            except Exception:  # PySCIPOpt has no narrower type for numerical trouble.
                return None
            if self._lp.isOptimal():
                return Vertex(np.array(self._lp.getPrimal()), np.array(self._lp.getDual()), value)
            if self._lp.getNIterations() < pivots / 2:
                return None
            pivots += pivots // 5
        return None

    def is_infeasible(self) -> bool:
        return self._lp.getDualRay() is not None

    def set_bounds(self, columns: Ints, lower: Reals, upper: Reals) -> None:
        deque(map(self._lp.chgBound, columns.tolist(), lower.tolist(), upper.tolist()), maxlen=0)

    def set_sides(self, rows: Ints, lower: Reals, upper: Reals) -> None:
        upper = np.minimum(upper, self._lp.infinity())
        deque(map(self._lp.chgSide, rows.tolist(), lower.tolist(), upper.tolist()), maxlen=0)

    def basis(self) -> Basis:
        columns, rows = map(np.array, self._lp.getBase())
        return Basis(columns, rows, columns == SCIP_BASESTAT.BASIC)

    def set_basis(self, basis: Basis) -> None:
        self._lp.setBase(basis.columns.tolist(), basis.rows.tolist())

    def estimate(self, pivots: int) -> float:
        self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, pivots)
        try:
            value = float(self._lp.solve())
        except Exception:  # As in `solve`.
            return -math.inf
        stopped = self._lp.isOptimal() or self._lp.getNIterations() >= pivots
        return value if stopped else math.inf

    def infeasibility_ray(self) -> Reals | None:
        ray = self._lp.getDualRay()
        return None if ray is None else np.array(ray)

    def close(self) -> None:
        self._lp = None


def _pairs(rows: Rows) -> list[list[tuple[int, float]]]:
    return [list(zip(*row, strict=True)) for row in rows]
