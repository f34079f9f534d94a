"""SCIP's LP interface, for cutting loops and our own tree.

It is called through ctypes, in the library that PySCIPOpt has loaded. PySCIPOpt's own `LP` class
takes lists of pairs and holds the GIL; this way arrays go in whole, and threads solve side by side.
"""

import ctypes
import math
import weakref
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import pyscipopt
from numpy.typing import ArrayLike, NDArray
from pyscipopt import SCIP_BASESTAT, SCIP_LPPARAM

from .._arrays import Flags, Ints, Reals
from .._errors import SolverError
from .._run import Run
from .linear_program import Basis, Vertex
from .model import Rows

# SCIP_OKAY, SCIP_OBJSEN_MINIMIZE, and the timer that reads the wall clock.
_OKAY, _MINIMIZE, _WALL_CLOCK = 1, 1, 2

_Argument = int | float | NDArray[np.int32] | Reals | None


class LinearProgram:
    # A solve runs in slices, between which an interruption is heard. They are measured in pivots
    # times entries: slices by the clock would make the vertex vary between runs.
    _SLICE_WORK = 2e8

    def __init__(self, run: Run) -> None:
        self._run, self._library, self._handle = run, _scip_library(), ctypes.c_void_p()
        address = ctypes.byref(self._handle)
        if self._library.SCIPlpiCreate(address, None, b"lp", _MINIMIZE) != _OKAY:
            raise SolverError("SCIP could not start an LP")
        self._free = weakref.finalize(self, self._library.SCIPlpiFree, address)
        # At exit, another thread may still be solving it.
        self._free.atexit = False
        self._infinity: float = self._library.SCIPlpiInfinity(self._handle)
        self._do("SetIntpar", SCIP_LPPARAM.PRESOLVING, 0)
        self._do("SetIntpar", SCIP_LPPARAM.TIMING, _WALL_CLOCK)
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

    def solve(self) -> Vertex | None:
        pivots = 100 + int(self._SLICE_WORK / (self._row_lengths + 10).sum(initial=1000))
        while not self._run.expired() and self._pivot(pivots):
            if self._is("IsOptimal"):
                value, point = np.zeros(1), np.zeros(self._column_count)
                duals = np.zeros(len(self._row_lengths))
                self._do("GetSol", value, point, duals, None, None)
                return Vertex(point, duals, float(value[0]))
            if not self._is("IsIterlimExc"):
                return None
            pivots += pivots // 5
        return None

    def is_infeasible(self) -> bool:
        return self._is("HasDualRay")

    def set_bounds(self, columns: Ints, lower: Reals, upper: Reals) -> None:
        self._do("ChgBounds", len(columns), _ints(columns), *self._range(lower, upper))

    def set_sides(self, rows: Ints, lower: Reals, upper: Reals) -> None:
        self._do("ChgSides", len(rows), _ints(rows), *self._range(lower, upper))

    def basis(self) -> Basis:
        columns = np.zeros(self._column_count, dtype=np.int32)
        rows = np.zeros(len(self._row_lengths), dtype=np.int32)
        self._do("GetBase", columns, rows)
        return Basis(columns, rows, columns == SCIP_BASESTAT.BASIC)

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

    def _pivot(self, most: int) -> bool:
        """Run the dual simplex method; return False on numerical trouble."""
        self._do("SetIntpar", SCIP_LPPARAM.LPITLIM, most)
        seconds = min(self._run.deadline.remaining() + 0.01, 1e9)
        self._do("SetRealpar", SCIP_LPPARAM.LPTILIM, float(seconds))
        return self._call("SolveDual") == _OKAY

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
        return int(function(self._handle, *map(_in_c, arguments)))


def _in_c(argument: _Argument) -> object:
    if isinstance(argument, np.ndarray):
        return ctypes.c_void_p(argument.ctypes.data)
    return ctypes.c_double(argument) if isinstance(argument, float) else argument


def _ints(values: ArrayLike) -> NDArray[np.int32]:
    return np.ascontiguousarray(values, dtype=np.int32)


def _reals(values: ArrayLike) -> Reals:
    return np.ascontiguousarray(values, dtype=np.float64)


def _matrix(rows: Rows) -> tuple[_Argument, ...]:
    return len(rows.columns), _ints(rows.starts), _ints(rows.columns), _reals(rows.coefficients)


@cache
def _scip_library() -> ctypes.CDLL:
    for place in _places_of_scip():
        with suppress(OSError, AttributeError):
            library = ctypes.CDLL(place)
            library.SCIPlpiInfinity.restype = ctypes.c_double
            return library
    raise SolverError("this build of PySCIPOpt hides SCIP's LP interface; install its wheel")


def _places_of_scip() -> Iterator[str]:
    # Outside Windows, a lookup in the extension module goes on into the libraries that it needs.
    extension = Path(pyscipopt.scip.__file__)
    yield str(extension)
    yield from map(str, extension.parents[1].glob("pyscipopt*/libscip*.dll"))
    yield "libscip"
