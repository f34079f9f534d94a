"""Violated rows, in the separator's indices or the caller's."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base.arrays import Ints, Reals


@dataclass(frozen=True, eq=False)
class Cuts:
    """Distinct violated rows `coefficients @ point[indices] >= rhs`, most violated first.

    Iterating gives `(indices, coefficients, rhs)` for each row, in Python lists and floats.

    Attributes:
        indptr: Row i holds the entries `indptr[i]:indptr[i + 1]`.
        indices: Each entry's variable.
        coefficients: Each entry's coefficient.
        rhs: Each row's right side.
        violation: How far the point falls short of each row.
        sets: The node set that each row comes from.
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
        """Move the rows to the caller's own columns: index i becomes `columns[i]`.

        With several arrays, index i stands for the sum of their columns, each times its sign:
        `in_columns(x, y)` for z = x + y, and `in_columns(x, y, signs=[1, -1])` for w = x - y.

        Args:
            *columns: Arrays with a column for each index; -1 is a variable that is always zero.
            signs: A factor for each array, or one for all.

        Returns:
            The same rows in those columns.

        Raises:
            ValueError: An index has no column, or the signs do not match the arrays.
        """
        factors = np.asarray(signs, dtype=float)
        if (
            not columns
            or factors.shape not in ((), (len(columns),))
            or not np.isfinite(factors).all()
        ):
            raise ValueError("expected one or more arrays of columns, and a sign for each")
        # Each of these has a line for every array of columns, and in it a value for every entry.
        targets = np.array([self._column_of_each_entry(given) for given in columns], dtype=np.int64)
        values = np.outer(np.broadcast_to(factors, len(columns)), self.coefficients)
        rows = np.broadcast_to(np.repeat(np.arange(len(self)), np.diff(self.indptr)), targets.shape)
        kept = targets >= 0
        matrix = _compressed(len(self), rows[kept], targets[kept], values[kept])
        return Cuts(*matrix, self.rhs, self.violation, self.sets)

    def _column_of_each_entry(self, given: ArrayLike) -> Ints:
        columns = np.asarray(given)
        if columns.ndim != 1 or columns.dtype.kind not in "iu" or columns.min(initial=0) < -1:
            raise ValueError("columns must be one-dimensional arrays of indices")
        if len(columns) <= self.indices.max(initial=-1):
            raise ValueError(f"index {self.indices.max()} has no column")
        return columns[self.indices]


def _compressed(
    row_count: int, rows: Ints, columns: Ints, values: Reals
) -> tuple[Ints, Ints, Reals]:
    """Return entries in CSR form. Those at one place add up, and are dropped if they cancel."""
    width = int(columns.max(initial=0)) + 1
    places, place_of_entry = np.unique(rows * width + columns, return_inverse=True)
    totals = np.bincount(place_of_entry, values, len(places)).astype(float)
    nonzero = totals != 0
    rows, columns = np.divmod(places[nonzero], width)
    return np.searchsorted(rows, np.arange(row_count + 1)), columns, totals[nonzero]


def cuts_of(found: "_core._Found") -> Cuts:
    rows, violation, sets = found
    return Cuts(*rows, violation, sets)
