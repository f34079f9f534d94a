"""Violated rows, in the separator's indices or the caller's."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._arrays import Ints, Reals
from ..solvers.model import Rows


@dataclass(frozen=True, eq=False)
class Cuts:
    """Distinct violated rows `coefficients @ point[indices] >= rhs`, most violated first.

    Row i holds the entries `indptr[i]:indptr[i + 1]` and comes from the node set `sets[i]`.
    Iterating gives `(indices, coefficients, rhs)` for each row, in Python lists and floats.
    """

    indptr: Ints
    indices: Ints
    coefficients: Reals
    rhs: Reals
    violation: Reals
    sets: list[Ints]

    def __len__(self) -> int:
        return len(self.rhs)

    def __iter__(self) -> Iterator[tuple[list[int], list[float], float]]:
        for start, end, rhs in zip(self.indptr, self.indptr[1:], self.rhs.tolist(), strict=False):
            yield self.indices[start:end].tolist(), self.coefficients[start:end].tolist(), rhs

    def in_columns(self, *columns: ArrayLike, signs: ArrayLike = 1) -> "Cuts":
        """Return the rows in the caller's own columns: index i becomes `columns[i]`.

        With several arrays, index i stands for the sum of their columns, each times its sign:
        `in_columns(x, y)` for z = x + y, and `in_columns(x, y, signs=[1, -1])` for w = x - y.
        A column of -1 is a variable that is always zero.
        """
        rows = Rows(self.indptr, self.indices, self.coefficients, self.rhs)
        factors = np.asarray(signs, dtype=float)
        if (
            not columns
            or factors.shape not in ((), (len(columns),))
            or not np.isfinite(factors).all()
        ):
            raise ValueError("expected one or more arrays of columns, and a sign for each")
        entries = []
        for given, sign in zip(
            map(np.asarray, columns), np.broadcast_to(factors, len(columns)), strict=True
        ):
            if given.ndim != 1 or given.dtype.kind not in "iu" or given.min(initial=0) < -1:
                raise ValueError("columns must be one-dimensional arrays of indices")
            if len(given) <= self.indices.max(initial=-1):
                raise ValueError(f"index {self.indices.max()} has no column")
            own = rows.renumbered(given)
            entries.append((own.row_of_entry, own.columns, sign * own.coefficients))
        rows = Rows.of(len(self), self.rhs, entries)
        return Cuts(
            rows.starts, rows.columns, rows.coefficients, self.rhs, self.violation, self.sets
        )


def cuts_of(found: "_core._Found") -> Cuts:
    rows, violation, sets = found
    return Cuts(*rows, violation, sets)
