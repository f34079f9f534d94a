"""Users' numbers, and the scaled doubles that the algorithms work with."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .._arrays import Reals

# Whole numbers up to this, and many sums of them, are exact in a double.
_EXACT = 2.0**48
# A sum of numbers that are not short decimals may pass a limit by this share, as rounding does.
_LEEWAY = 1e-12


@dataclass(frozen=True)
class Scaled:
    """`values * unit` are the numbers given. With `integral`, the values are whole."""

    values: Reals
    unit: Fraction
    integral: bool

    def negated(self) -> "Scaled":
        """Return the scale of a search that minimises minus the objective."""
        return Scaled(self.values, -self.unit, self.integral)

    def limit(self, number: float, most: float) -> float:
        """Return an upper limit on sums of these numbers in their scale, at most `most`."""
        value = Fraction(repr(number)) / self.unit
        if value >= most:
            return float(most) * (1 if self.integral else 1 + _LEEWAY / 10)
        return float(math.floor(value)) if self.integral else float(value) * (1 + _LEEWAY / 10)

    def restore(self, value: float) -> float:
        return (
            float(Fraction(value) * self.unit)
            if math.isfinite(value)
            else value * (1 if self.unit > 0 else -1)
        )


def scaled(numbers: Sequence[float] | Reals) -> Scaled:
    """Find the coarsest decimal unit that all numbers are multiples of: 0.25 for 1.5 and 0.75.

    A search then knows that a better solution is better by a whole unit.
    """
    values = np.array(numbers, dtype=float)
    positive = values[values > 0]
    if not len(positive):
        return Scaled(values, Fraction(1), True)
    largest = float(positive.max())
    digits = max(-math.floor(math.log10(largest)), -290)
    while digits < 300 and largest * 10.0**digits < 2.0**53:
        if _whole(positive[:16], digits) and _whole(positive, digits):
            whole = np.rint(values * 10.0**digits).astype(np.int64)
            divisor = int(np.gcd.reduce(whole, axis=None))
            if whole.max() / divisor < _EXACT:
                return Scaled(whole / divisor, divisor * Fraction(10) ** -digits, True)
        digits += 1
    shift = 20 - math.frexp(largest)[1]
    return Scaled(np.ldexp(values, shift), Fraction(2) ** -shift, False)


def total(numbers: Iterable[float]) -> float:
    """Add numbers as they are written, so that 0.1 + 0.2 is 0.3. Integers stay integers."""
    given = list(numbers)
    if all(isinstance(number, int) for number in given):
        return sum(given)
    return float(sum(Fraction(repr(number)) for number in given))


def product(a: float, b: float) -> float:
    """Multiply without the last digit's noise, so that short decimals stay short."""
    return a * b if isinstance(a * b, int) else float(f"{a * b:.15g}")


def within(value: float, limit: float) -> bool:
    return value <= limit or (not isinstance(value, int) and value <= limit * (1 + _LEEWAY))


def _whole(positive: Reals, digits: int) -> bool:
    shifted = positive * 10.0**digits
    return bool((np.abs(shifted - np.rint(shifted)) <= 4e-16 * shifted).all())
