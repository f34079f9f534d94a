"""Users' numbers, and the scaled doubles that the algorithms work with."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction

import numpy as np

from ..base.arrays import Reals
from ..base.tolerances import DECIMAL_NOISE, EXACT_SUMS, EXACT_TERMS

# A step up by this factor parts ordinary numbers from those that may stand for "no road".
_GAP = 1000
# Scaled numbers stay below this, so that their sums and products are far from overflow.
_LARGEST_EXPONENT = 600
# Numbers without a unit are scaled to about 2 to this power, where solvers are at ease.
_USUAL_EXPONENT = 10
# Below this, rounding cannot make a whole number look like a multiple of ten.
_SURELY_EXACT = 1e12

# Whole numbers stay as they are, since fractions are some thirty times as slow.
Exact = int | Fraction


@dataclass(frozen=True)
class Scaled:
    """`values * unit` are the numbers given. With `integral`, the values are whole."""

    values: Reals
    unit: Fraction
    integral: bool

    def negated(self) -> "Scaled":
        """Return the scale of a search that minimises minus the objective."""
        return Scaled(self.values, -self.unit, self.integral)

    def restore(self, value: float) -> float:
        if math.isfinite(value):
            # Whole numbers are multiplied exactly, and their quotient is rounded only once.
            numerator, denominator = float(value).as_integer_ratio()
            return numerator * self.unit.numerator / (denominator * self.unit.denominator)
        return value if self.unit > 0 else -value


def scaled(numbers: Sequence[float] | Reals) -> Scaled:
    """Find the coarsest decimal unit that all numbers are multiples of: 0.25 for 1.5 and 0.75.

    A search then knows that a better solution is better by a whole unit. Numbers that dwarf the
    rest have no say in the unit, since rounding them to it is lost in their last digits.
    """
    values = np.array(numbers, dtype=float)
    distinct = np.unique(values[values > 0])
    if not len(distinct):
        return Scaled(values, Fraction(1), True)
    gaps = 1 + np.flatnonzero(distinct[1:] / _GAP > distinct[:-1])
    for count in [len(distinct), *gaps[::-1].tolist()]:
        if found := _in_unit_of(distinct[:count], distinct[count:], values):
            return found
    middle, largest = (math.frexp(distinct[at])[1] for at in (len(distinct) // 2, -1))
    shift = min(_USUAL_EXPONENT - middle, _LARGEST_EXPONENT - largest)
    return Scaled(np.ldexp(values, shift), Fraction(2) ** -shift, False)


def written(number: float) -> Exact:
    """Return a number as it is written: 0.1 is a tenth, which no double is."""
    return number if isinstance(number, int) else Fraction(repr(number))


def exact_total(numbers: Iterable[float]) -> Exact:
    given = list(numbers)
    if all(isinstance(number, int) for number in given):
        return int(sum(given))
    # At this precision no sum is rounded, and decimals add up far quicker than fractions.
    with localcontext(prec=MAX_PREC):
        return Fraction(sum(map(Decimal, map(repr, given))))


def total(numbers: Iterable[float]) -> float:
    """Add numbers as they are written, so that 0.1 + 0.2 is 0.3. Integers stay integers."""
    exact = exact_total(numbers)
    return exact if isinstance(exact, int) else float(exact)


def product(a: float, b: float) -> float:
    """Multiply without the last digit's noise, so that short decimals stay short."""
    return a * b if isinstance(a * b, int) else float(f"{a * b:.15g}")


def _in_unit_of(ordinary: Reals, huge: Reals, values: Reals) -> Scaled | None:
    """Count the values in the unit of the ordinary ones, if these have one. Both lists ascend."""
    largest = float(ordinary[-1])
    digits = max(-math.floor(math.log10(largest)), -290)
    if not len(huge) and ordinary[0] >= 1 and largest < _SURELY_EXACT:
        # The common divisor finds a coarser unit as well.
        digits = 0
    while digits < 300 and largest * 10.0**digits < EXACT_SUMS:
        factor = 10.0**digits
        # A few numbers are enough to refute most counts of digits.
        if _whole(ordinary[:16] * factor) and _whole(ordinary * factor):
            divisor = int(np.gcd.reduce(np.rint(ordinary * factor).astype(np.int64)))
            if len(huge):
                # A finer unit serves as well, and may leave the huge numbers whole.
                divisor = divisor if float(huge[0]) * factor / divisor >= EXACT_TERMS else 1
            if largest * factor / divisor < EXACT_TERMS and _may_round(huge, factor / divisor):
                counts = np.rint(np.rint(values * factor) / divisor)
                return Scaled(counts, divisor * Fraction(10) ** -digits, True)
        digits += 1
    return None


def _may_round(huge: Reals, factor: float) -> bool:
    if len(huge) and float(huge[-1]) * factor > 2.0**_LARGEST_EXPONENT:
        return False
    return _whole(huge[huge * factor < EXACT_TERMS] * factor)


def _whole(numbers: Reals) -> bool:
    return bool((np.abs(numbers - np.rint(numbers)) <= DECIMAL_NOISE * numbers).all())
