"""Bringing a model's numbers to where a solver's absolute tolerances do no harm."""

import math

import numpy as np

from ..base.arrays import Reals
from ..base.tolerances import ROUNDING
from .model import Model

# Costs are capped at this in an LP, since solvers take much larger ones for infinite.
LARGEST_LP_COST = 1e12
_LEAST_UNIT = 2.0**-10
# With an optimum of 2 to this power, its twelfth digit is above an LP's tolerances, and its
# rounding is below them. One that is so many times larger is brought down to that.
_TOTAL_EXPONENT = 30
_MOST_EXCESS = 64
# Rows with a limit up to this are left as they are: whole numbers there are far apart.
_PLAIN_LIMIT = 2.0**14
# An amount this far below its limit is left out of the row, and one this far above it is capped.
_LEAST_SHARE = 2.0**-20
_MOST_SHARE = 2.0**10
# A limit is raised by this share, so that no solver's rounding cuts off a sum that just meets it.
_MARGIN = 2.0**-23


def power_towards(size: float, exponent: int) -> float:
    """Return the power of two that brings `size` to just below 2 to the `exponent`."""
    return 2.0 ** min(exponent - math.frexp(size or 1)[1], 1000)


def lp_scale(costs: Reals, integral: bool) -> float:
    """Return a factor that keeps the differences between usual costs above an LP's tolerances."""
    usual = float(np.median(np.abs(costs[costs != 0]))) if costs.any() else 1
    if not integral:
        return power_towards(usual, 16)
    # Costs near a thousand suit the solvers best, but one unit must stay well above their noise.
    return min(max(power_towards(usual, 10), _LEAST_UNIT), power_towards(usual, 28))


def scale_for_total(total: float, scale: float) -> float:
    """Return `scale`, or a smaller one if an optimum of this size would not fit with it.

    Such an optimum needs a huge cost. Twelve digits of it are then all that a proof can promise.
    """
    fitting = power_towards(total, _TOTAL_EXPONENT)
    return fitting if total and scale > _MOST_EXCESS * fitting else scale


def useful_upper(model: Model, best: float) -> Reals:
    """Return the upper bounds, with zero for each column that alone would cost more than `best`.

    Such a cost is how people write "no road", and would only spoil the scaling.
    """
    gaining = model.cost < 0
    most_gained = -float(model.cost[gaining] @ model.upper[gaining])
    ruinous = model.cost > (best + most_gained) * (1 + ROUNDING) + ROUNDING * most_gained
    return np.where(ruinous & model.integer & (model.lower == 0), 0, model.upper)


class RowScale:
    """Rewrites amounts and the limits on their sums, of which `largest` is the largest.

    Amounts only shrink and limits only grow, so no solution is lost. A solver may then offer a
    false one, which the search refuses.
    """

    def __init__(self, largest: float, *amounts: Reals) -> None:
        whole = all((part == np.rint(part)).all() for part in amounts)
        self._plain = whole and largest <= _PLAIN_LIMIT
        self._factor = 1.0 if self._plain else power_towards(largest, 10)
        self._largest = largest

    def amounts(self, amounts: Reals) -> Reals:
        if self._largest == 0:
            return np.sign(amounts)
        kept = np.where(amounts < _LEAST_SHARE * self._largest, 0, amounts)
        return np.minimum(kept, _MOST_SHARE * self._largest) * self._factor

    def limits(self, limits: Reals | float) -> Reals:
        margin = 0 if self._plain else _MARGIN * self._largest
        return np.asarray((limits + margin) * self._factor, dtype=float)
