"""Linear expressions over a model's columns, and constraints on them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

import numpy as np

from ...base.arrays import Reals
from ...base.errors import InputError, shown
from ...base.tolerances import AGREEMENT, INTEGRAL_WITHIN
from ...solvers.model import Rows

# The column that is always 1, so that a constant is a term like any other.
ONE = 0


class Expression:
    """A linear expression in the variables of one `Model`.

    Expressions can be added and subtracted, and be multiplied or divided by a number. Comparing
    one with `<=`, `>=` or `==` gives a `Constraint`.
    """

    # NumPy's numbers then leave the arithmetic to us.
    __array_ufunc__ = None

    def __init__(self, _owner: object, _parts: Sequence[tuple["Expression | int", float]]) -> None:
        self._owner = _owner
        # They are added up only when needed, so that a long sum takes linear time.
        self._parts = _parts

    def __add__(self, other: "Expression | float") -> "Expression":
        return self._plus(other, 1)

    __radd__ = __add__

    def __sub__(self, other: "Expression | float") -> "Expression":
        return self._plus(other, -1)

    def __rsub__(self, other: float) -> "Expression":
        return -self + other

    def __neg__(self) -> "Expression":
        return self * -1

    def __mul__(self, factor: float) -> "Expression":
        return Expression(self._owner, [(self, finite(factor, "a factor"))])

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Expression":
        return self * (1 / finite(divisor, "a divisor"))

    def __ge__(self, other: "Expression | float") -> "Constraint":
        return Constraint((self - other,))

    def __le__(self, other: "Expression | float") -> "Constraint":
        return Constraint((other - self,))

    def __eq__(self, other: "Expression | float") -> "Constraint":  # type: ignore[override]
        return Constraint((self - other, other - self))

    __hash__ = object.__hash__

    def _plus(self, other: "Expression | float", sign: int) -> "Expression":
        if not isinstance(other, Expression):
            return Expression(self._owner, [(self, 1), (ONE, sign * finite(other, "a term"))])
        if other._owner is not self._owner:
            raise InputError("an expression cannot have the variables of two models")
        return Expression(self._owner, [(self, 1), (other, sign)])

    @cached_property
    def _terms(self) -> dict[int, float]:
        terms: dict[int, float] = defaultdict(float)
        pending = list(self._parts)
        while pending:
            part, factor = pending.pop()
            if isinstance(part, Expression):
                pending += [(own, factor * share) for own, share in part._parts]
            else:
                terms[part] += factor
        return terms

    def _at(self, point: Reals) -> float:
        return math.fsum(factor * point[column] for column, factor in self._terms.items())


@dataclass(frozen=True, eq=False)
class Constraint:
    """A comparison of two expressions. Pass it to `Model.add`, or return it from a callback."""

    # None of these may be negative.
    _excesses: tuple[Expression, ...]

    def __bool__(self) -> bool:
        raise TypeError("a constraint is neither true nor false; write a <= x <= b as two")


def finite(number: object, noun: str) -> float:
    if not isinstance(number, Real) or not math.isfinite(number):
        given = "an expression" if isinstance(number, Expression) else shown(number)
        raise InputError(f"{noun} must be a finite number, not {given}")
    return float(number)


def excesses_of(constraints: Iterable[object], owner: object) -> list[Expression]:
    excesses: list[Expression] = []
    for constraint in constraints:
        if not isinstance(constraint, Constraint):
            raise InputError(f"expected a constraint such as x + y <= 1, not {shown(constraint)}")
        if constraint._excesses[0]._owner is not owner:
            raise InputError("the constraint has the variables of another model")
        excesses += constraint._excesses
    return excesses


def rows_of(excesses: Sequence[Expression]) -> Rows:
    terms = [excess._terms for excess in excesses]
    rows = np.repeat(np.arange(len(terms)), [len(own) for own in terms])
    columns = np.array([column for own in terms for column in own], dtype=int)
    factors = np.array([factor for own in terms for factor in own.values()])
    sides = [-own.get(ONE, 0) for own in terms]
    return Rows.of(len(terms), sides, [(np.where(columns == ONE, -1, rows), columns, factors)])


def broken_among(rows: Rows, point: Reals) -> Rows:
    """A row is broken only beyond what a solver overlooks, or it would be found for ever."""
    noise = INTEGRAL_WITHIN + AGREEMENT * np.abs(rows.rhs)
    return rows.take(rows.activity(point) < rows.rhs - noise)
