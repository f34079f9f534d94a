"""Reading an instance's dictionary, with errors that say where a value is wrong."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from ..base.errors import InputError, Place, shown, suggestion

# Sums over any route stay far from overflow.
LARGEST_NUMBER = 1e150


class Fields:
    def __init__(self, data: Mapping[str, Any], keys: Iterable[str]) -> None:
        known = list(keys)
        for key in data:
            if key not in known:
                raise InputError(f"unknown key {shown(key)}; {suggestion(key, known)}", (key,))
        self._data = data

    def __contains__(self, key: str) -> bool:
        return self._data.get(key) is not None

    def __getitem__(self, key: str) -> Any:
        if key not in self:
            hint = "; the options 'required' and 'stops' supply it" if key == "required" else ""
            raise InputError(f"{self._data['problem']} needs {key!r}, which is missing{hint}")
        value = self._data[key]
        return value.tolist() if isinstance(value, np.ndarray | np.generic) else value

    def get(self, key: str) -> Any:
        return self._data.get(key)

    def items(self, key: str) -> Sequence[Any]:
        value = self[key]
        if not isinstance(value, list | tuple | range):
            raise InputError(f"{key} must be a list, not {shown(value)}", (key,))
        return value

    def columns(self, key: str, *names: str) -> list[list[Any]]:
        """Return the columns of a list of records."""
        rows = self.items(key)
        if not set(map(type, rows)) <= {list, tuple} or not set(map(len, rows)) <= {len(names)}:
            for position, row in enumerate(rows):
                if not isinstance(row, list | tuple | np.ndarray) or len(row) != len(names):
                    cause = f"expected [{', '.join(names)}], not {shown(row)}"
                    raise InputError(cause, (key, position))
        return [list(map(itemgetter(index), rows)) for index in range(len(names))]

    def number(self, key: str) -> float:
        return number(self[key], key, (key,), signed=False)

    def count(self, key: str) -> int:
        value = self[key]
        if type(value) is not int or value < 0:
            raise InputError(f"{key} must be a whole number, not {shown(value)}", (key,))
        return value

    def flag(self, key: str) -> bool:
        value = self._data.get(key)
        if value is not None and not isinstance(value, bool):
            raise InputError(f"{key} must be true or false, not {shown(value)}", (key,))
        return bool(value)

    def choice(self, key: str, choices: Sequence[str]) -> str:
        value = self[key]
        if not isinstance(value, str) or value not in choices:
            raise InputError(f"unknown {key} {shown(value)}; {suggestion(value, choices)}", (key,))
        return str(value)

    def matrix(self, key: str, symmetric: bool, size: int | None = None) -> list[list[float]]:
        """Return a square matrix of costs."""
        rows = self._square(key, size)
        matrix = [numbers(row, "cost", (key, position)) for position, row in enumerate(rows)]
        if symmetric and len(uneven := np.argwhere((array := np.array(matrix)) != array.T)):
            i, j = uneven[0].tolist()
            cause = f"[{i}][{j}] is {matrix[i][j]} but [{j}][{i}] is {matrix[j][i]}"
            raise InputError(f"{key} is not symmetric: {cause}", (key, i, j))
        return matrix

    def matrix_with_gaps(self, key: str) -> list[list[float | None]]:
        """Return a square matrix of costs, with None where it has null or infinity."""
        return [_with_gaps(row, (key, at)) for at, row in enumerate(self._square(key, None))]

    def _square(self, key: str, size: int | None) -> Sequence[Any]:
        rows = self.items(key)
        size = len(rows) if size is None else size
        if len(rows) != size or size == 0:
            raise InputError(f"{key} has {len(rows)} rows, not {size or 'one or more'}", (key,))
        for position, row in enumerate(rows):
            if not isinstance(row, list | tuple | np.ndarray) or len(row) != size:
                cause = f"{key} is not square: row {position} is not a list of {size} numbers"
                raise InputError(cause, (key, position))
        return rows


def is_closed(cost: Any) -> bool:
    """Whether a cost is infinite, which stands for no connection."""
    return isinstance(cost, float | np.floating) and bool(cost == math.inf)


def _with_gaps(row: Iterable[Any], place: Place) -> list[float | None]:
    given = list(row)
    try:
        return list(numbers(given, "cost", place))
    except InputError:
        gaps = [cost is None or is_closed(cost) for cost in given]
    costs = numbers(
        [0 if gap else cost for cost, gap in zip(given, gaps, strict=True)], "cost", place
    )
    return [None if gap else cost for cost, gap in zip(costs, gaps, strict=True)]


def numbers(values: Iterable[Any], noun: str, place: Place, signed: bool = False) -> list[float]:
    """Return finite Python numbers; whole ones stay exact integers."""
    given = list(values)
    if set(map(type, given)) <= {int, float}:
        lowest = -LARGEST_NUMBER if signed else 0
        within = lowest <= min(given, default=0) and max(given, default=0) <= LARGEST_NUMBER
        # NaN slips through min and max, but not through a sum.
        if within and not math.isnan(sum(given)):
            return given
    return [number(value, noun, (*place, at), signed) for at, value in enumerate(given)]


def labels(values: Iterable[Any], place: Place) -> list[Hashable]:
    given = list(values)
    if set(map(type, given)) <= {int, str}:
        return given
    return [_label(value, (*place, position)) for position, value in enumerate(given)]


def _label(value: Any, place: Place) -> Hashable:
    value = value.item() if isinstance(value, np.generic) else value
    if type(value) not in (int, str):
        raise InputError(f"a node is an integer or a string, not {shown(value)}", place)
    return value  # type: ignore[no-any-return]


def number(value: Any, noun: str, place: Place, signed: bool = False) -> float:
    value = value.item() if isinstance(value, np.generic) else value
    if type(value) not in (int, float) or (isinstance(value, float) and not math.isfinite(value)):
        raise InputError(f"the {noun} {shown(value)} is not a finite number", place)
    if value < 0 and not signed:
        raise InputError(f"the {noun} {shown(value)} is negative", place)
    if abs(value) > LARGEST_NUMBER:
        raise InputError(f"the {noun} is larger than {LARGEST_NUMBER:g}", place)
    return value  # type: ignore[no-any-return]
