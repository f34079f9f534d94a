"""When a sum is within a budget, a capacity or a window: one rule for the solve and the check."""

import math
from collections.abc import Sequence
from fractions import Fraction

from ..base.tolerances import CLEAN_DIGITS, EXACT_SUMS, EXACT_TERMS, LEEWAY
from .costs import Exact, scaled, written

# The solve keeps back the rest of a leeway for the rounding of its own sums.
_SOLVE_SHARE = Fraction(99, 100)


class Gauge:
    """Holds sums of some amounts against limits.

    Clean numbers are compared exactly. If the limit or any amount may carry rounding noise, the
    limit is raised by a leeway, so that 869.9999999999999 pays for 434.99999999999994 twice.
    """

    def __init__(self, amounts: Sequence[float], most: float, noisy: bool = False) -> None:
        """No sum that matters exceeds `most`. `noisy` amounts were derived from noisy ones."""
        self.amounts = scaled(amounts)
        self._most = written(most) * (1 + Fraction(LEEWAY))
        values = self.amounts.values
        # Sums are exact up to this, or up to the first amount that may have been rounded.
        exact_below = Fraction(float(values[values >= EXACT_TERMS].min(initial=EXACT_SUMS)))
        clean = self.amounts.integral and not noisy and all(map(_is_clean_amount, amounts))
        self._exact_below = exact_below * self.amounts.unit if clean else 0

    def within(self, total: Exact, limit: float) -> bool:
        return total <= written(limit) + self._leeway(limit)

    def allowance(self, limit: float) -> Exact:
        """Return the most that the solve lets a sum be."""
        leeway = self._leeway(limit)
        return written(limit) + (_SOLVE_SHARE * leeway if leeway else 0)

    def counted(self, allowance: Exact) -> float:
        """Return an allowance in the scale of the amounts."""
        count = min(allowance, self._most) / self.amounts.unit
        return float(math.floor(count) if self.amounts.integral else count)

    def _leeway(self, limit: float) -> Exact:
        size = min(written(limit), self._most)
        if size < self._exact_below and is_clean(limit):
            return 0
        # A limit far beyond all sums, as a time since 1970 is, adds only the noise of its own.
        return size * Fraction(LEEWAY) + (2 * Fraction(math.ulp(limit)) if limit else 0)


def is_clean(number: float) -> bool:
    """Whether a number can be taken at its word."""
    return isinstance(number, int) or _is_clean_amount(number)


def _is_clean_amount(number: float) -> bool:
    if number < EXACT_TERMS and number == int(number):
        return True
    return written(number) == Fraction(f"{number:.{CLEAN_DIGITS}g}")
