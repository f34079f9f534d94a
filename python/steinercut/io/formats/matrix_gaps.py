"""The numbers that programs write in a matrix where there is no route."""

import math
import re
from typing import Any

import numpy as np

from ...base.arrays import Reals
from ...problems.fields import LARGEST_NUMBER
from ..document import Document

# The largest values of integer types, with and without a sign.
_LARGEST_INTEGERS = {float(2**bits - 1) for bits in (31, 32, 63, 64)}
# A number such as 99999 or 1e9 is a marker only if it is so many times any other.
_MARKER_FACTOR = 20
_ZEROS_TRIED = 50
# Two places at no distance are at the same distance from a third, to within this share.
_TWIN_SHARE = 0.5


def review(document: Document, options: dict[str, Any]) -> None:
    """Turn markers into gaps where that is asked for, and doubt them and zeros otherwise."""
    rows = document.data["costs"]
    try:
        costs = np.array(rows, dtype=float)
    except (TypeError, ValueError, OverflowError):
        # What is malformed is left for the instance to report.
        return
    if costs.shape != (len(rows), len(rows)):
        return
    np.fill_diagonal(costs, np.nan)
    costs[np.isinf(costs)] = np.nan
    if (marker := _marker(costs)) is not None:
        marked = np.argwhere(costs == marker).tolist()
        cells = f"{len(marked)} cells hold {rows[marked[0][0]][marked[0][1]]}"
        if "skip_unreachable" in options or marker > LARGEST_NUMBER:
            for row, column in marked:
                rows[row][column] = None
            document.doubts.append(f"{cells}, which is taken for no route")
        else:
            document.doubts.append(
                f"{cells}, which is taken for a cost; if it stands for no route, leave those "
                "cells empty or give --skip-unreachable"
            )
    if _has_odd_zero(costs):
        document.doubts.append(
            f"{np.count_nonzero(costs == 0)} zeros off the diagonal are taken for steps that cost "
            "nothing; if a zero stands for no connection, leave its cell empty"
        )


def _marker(costs: Reals) -> float | None:
    largest = float(np.max(costs, where=~np.isnan(costs), initial=0))
    others = float(np.max(costs, where=costs < largest, initial=0))
    is_round = re.fullmatch(r"9{4,}|10{6,}", f"{largest:.0f}") or math.log10(largest or 1) >= 18
    stands_out = others > 0 and largest > _MARKER_FACTOR * others
    return largest if largest in _LARGEST_INTEGERS or (is_round and stands_out) else None


def _has_odd_zero(costs: Reals) -> bool:
    """Whether a zero joins two places that are clearly not the same, by their other costs."""
    zeros = np.argwhere(costs == 0)
    for first, second in zeros[:: 1 + len(zeros) // _ZEROS_TRIED]:
        larger = np.maximum(costs[first], costs[second])
        apart = np.nansum(np.abs(costs[first] - costs[second]))
        if apart > _TWIN_SHARE * np.nansum(larger):
            return True
    return False
