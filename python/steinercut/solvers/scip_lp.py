"""SCIP's LP interface, for cutting loops and our own tree.

It is called through ctypes, in the library that PySCIPOpt has loaded. PySCIPOpt's own `LP` class
takes lists of pairs and holds the GIL; this way arrays go in whole, and threads solve side by side.
"""

import ctypes
import math
import weakref

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyscipopt import SCIP_BASESTAT, SCIP_LPPARAM

from ..base.arrays import Flags, Ints, Reals
from ..base.errors import SolverError
from ..base.run import Run
from .linear_program import Basis, ColumnProgram, Vertex
from .model import Rows
from .scip_library import declared_library
from .scip_plain_lp import ROWS_PER_COLUMN, WALL_CLOCK, PlainProgram, slices

# SCIP_OKAY and SCIP_OBJSEN_MINIMIZE.
_OKAY = 1
_MINIMIZE = 1

_Argument = int | float | NDArray[np.int32] | Reals | None


def linear_program(run: Run) -> ColumnProgram:
    library = declared_library()
    return DirectProgram(library, run) if library else PlainProgram(run)


class DirectProgram:
    def __init__(self, library: ctypes.CDLL, run: Run) -> None:
        self._library = library
        self._run = run
        self._handle = ctypes.c_void_p()
        address = ctypes.byref(self._handle)
        if self._library.SCIPlpiCreate(address, None, b"lp", _MINIMIZE) != _OKAY:
            raise SolverError("SCIP could not start an LP")
        self._free = weakref.finalize(self, self._library.SCIPlpiFree, address)
        # At exit, another thread may still be solving it.
        self._free.atexit = False
        self._infinity: float = self._library.SCIPlpiInfinity(self._handle)
        self._do("SetIntpar", SCIP_LPPARAM.PRESOLVING, 0)
        self._do("SetIntpar", SCIP_LPPARAM.TIMING, WALL_CLOCK)
        self._row_lengths = np.zeros(0, dtype=int)
        self._column_count = 0

    def add_columns(self, cost: Reals, lower: Reals, upper: Reals, entries: Rows) -> None:
        bounds = self._range(lower, upper)
        self._do("AddCols", len(cost), _reals(cost), *bounds, None, *_matrix(entries))
        self._row_lengths += np.bincount(entries.columns, minlength=len(self._row_lengths))
        self._column_count += len(cost)

    def add_rows(self, rows: Rows) -> None:
        sides = self._range(rows.rhs, np.where(rows.equalities, rows.rhs, math.inf))
        self._do("AddRows", len(rows), *sides, None, *_matrix(rows))
        self._row_lengths = np.append(self._row_lengths, np.diff(rows.starts))

    def remove_rows(self, removed: Flags) -> None:
        self._do("DelRowset", _ints(removed))
        self._row_lengths = self._row_lengths[~removed]

    def remove_columns(self, removed: Flags) -> None:
        self._do("DelColset", _ints(removed))
        kept = int((~removed).sum())
        # The lengths only set the pace of a solve, so an estimate will do.
        self._row_lengths = self._row_lengths * kept // self._column_count
        self._column_count = kept

    def set_costs(self, columns: Ints, costs: Reals) -> None:
        self._do("ChgObj", len(columns), _ints(columns), _reals(costs))

    def solve(self) -> Vertex | None:
        return self._solve("SolveDual")

    def solve_primal(self) -> Vertex | None:
        return self._solve("SolvePrimal")

    def solve_afresh(self) -> Vertex | None:
        self._do("ClearState")
        return self.solve()

    def _solve(self, method: str) -> Vertex | None:
        for pivots in slices(self._row_lengths):
            if self._run.expired() or not self._pivot(pivots, method):
                break
            if self._is("IsOptimal"):
                value = np.zeros(1)
                point = np.zeros(self._column_count)
                duals = np.zeros(len(self._row_lengths))
                self._do("GetSol", value, point, duals, None, None)
                return Vertex(point, duals, float(value[0]))
            if not self._is("IsIterlimExc"):
                break
        return None

    def is_infeasible(self) -> bool:
        return self._is("HasDualRay")

    def set_bounds(self, columns: Ints, lower: Reals, upper: Reals) -> None:
        self._do("ChgBounds", len(columns), _ints(columns), *self._range(lower, upper))

    def set_sides(self, rows: Ints, lower: Reals, upper: Reals) -> None:
        self._do("ChgSides", len(rows), _ints(rows), *self._range(lower, upper))

    def expect_many_plain_cuts(self) -> None:
        self._do("SetIntpar", SCIP_LPPARAM.SCALING, 0)
        self._do("SetRealpar", SCIP_LPPARAM.ROWREPSWITCH, ROWS_PER_COLUMN)

    def basis(self) -> Basis:
        columns = np.zeros(self._column_count, dtype=np.int32)
        rows = np.zeros(len(self._row_lengths), dtype=np.int32)
        self._do("GetBase", columns, rows)
        return Basis(columns, rows, columns == SCIP_BASESTAT.BASIC)

    def basic_rows(self) -> Flags:
        return np.asarray(self.basis().rows == SCIP_BASESTAT.BASIC)

    def set_basis(self, basis: Basis) -> None:
        assert (len(basis.columns), len(basis.rows)) == (self._column_count, len(self._row_lengths))
        self._do("SetBase", _ints(basis.columns), _ints(basis.rows))

    def estimate(self, pivots: int) -> float:
        if not self._pivot(pivots):
            return -math.inf
        if self._is("IsPrimalInfeasible"):
            return math.inf
        value = np.zeros(1)
        self._do("GetObjval", value)
        return float(value[0])

    def infeasibility_ray(self) -> Reals | None:
        if not self.is_infeasible():
            return None
        ray = np.zeros(len(self._row_lengths))
        self._do("GetDualfarkas", ray)
        return ray

    def close(self) -> None:
        self._free()

    def _pivot(self, most: int, method: str = "SolveDual") -> bool:
        """Run the simplex method; return False on numerical trouble."""
        self._do("SetIntpar", SCIP_LPPARAM.LPITLIM, most)
        seconds = min(self._run.deadline.remaining() + 0.01, 1e9)
        self._do("SetRealpar", SCIP_LPPARAM.LPTILIM, float(seconds))
        return self._call(method) == _OKAY

    def _range(self, lower: Reals, upper: Reals) -> tuple[Reals, Reals]:
        return _reals(lower), _reals(np.minimum(upper, self._infinity))

    def _is(self, question: str) -> bool:
        return self._call(question) != 0

    def _do(self, action: str, *arguments: _Argument) -> None:
        if (code := self._call(action, *arguments)) != _OKAY:
            raise SolverError(f"SCIP's LP interface failed in {action}, with code {code}")

    def _call(self, name: str, *arguments: _Argument) -> int:
        assert self._free.alive
        function = getattr(self._library, f"SCIPlpi{name}")
        return int(function(self._handle, *arguments))


def _ints(values: ArrayLike) -> NDArray[np.int32]:
    return np.ascontiguousarray(values, dtype=np.int32)


def _reals(values: ArrayLike) -> Reals:
    return np.ascontiguousarray(values, dtype=np.float64)


def _matrix(rows: Rows) -> tuple[_Argument, ...]:
    return len(rows.columns), _ints(rows.starts), _ints(rows.columns), _reals(rows.coefficients)
