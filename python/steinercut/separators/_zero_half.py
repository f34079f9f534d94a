"""Zero-half cuts, for any model with whole variables and whole coefficients."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.arrays import Reals
from ..base.tolerances import EXACT_TERMS, LP_NOISE
from ._checks import limits, seed_of
from ._rows import Cuts, cuts_of


def zero_half_cuts(
    indptr: ArrayLike,
    indices: ArrayLike,
    coefficients: ArrayLike,
    rhs: ArrayLike,
    values: ArrayLike,
    *,
    seed: int = 0,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate half the sum of some of your rows, with both sides rounded up.

    The rows read `coefficients @ x[indices] >= rhs`, and x is whole and not negative. Give an
    equation as either of its inequalities, and an upper bound as a row. On the degree and subtour
    rows of a one-way tour, these cuts close far more of the gap than combs do.

    Args:
        indptr: Row i holds the entries `indptr[i]:indptr[i + 1]`.
        indices: Each entry's variable.
        coefficients: Each entry's coefficient, a whole number.
        rhs: Each row's right side, a whole number.
        values: x, at a point that meets the rows.
        seed: Another seed may find other cuts.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows that a heuristic search finds, with empty `sets`.

    Raises:
        ValueError: An argument is malformed.
    """
    point = _arrays.amounts("the values", values, np.size(values))
    columns = _arrays.indices("indices", indices, len(point))
    starts = _arrays.indices("indptr", indptr, len(columns) + 1)
    if (
        not len(starts)
        or starts[0] != 0
        or starts[-1] != len(columns)
        or (np.diff(starts) < 0).any()
    ):
        raise ValueError("indptr must rise from 0 to the number of entries")
    entries = _whole("coefficients", coefficients, len(columns))
    rows = starts, columns, entries, _whole("rhs", rhs, len(starts) - 1)
    return cuts_of(_core.zero_half_cuts(rows, point, seed_of(seed), *limits(tolerance, max_cuts)))


def _whole(name: str, given: ArrayLike, length: int) -> Reals:
    array = np.asarray(given)
    if array.shape != (length,) or array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must be {length} numbers")
    numbers = array.astype(float)
    # Sums of all of them must still be exact.
    if (numbers != np.rint(numbers)).any() or not np.abs(numbers).sum() < EXACT_TERMS:
        raise ValueError(f"{name} must be whole numbers of moderate size")
    return numbers
