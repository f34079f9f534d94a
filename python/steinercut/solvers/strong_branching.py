"""Choosing what to branch on, by trying the likeliest candidates for a few pivots each way."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Ints, Reals
from .node_loop import NodeLoop
from .row_sources import CutSource

# A side counts as gaining at least this share of the gap, so that the other still matters.
LEAST_GAIN = 0.01


@dataclass(frozen=True)
class Trials:
    """How hard a tree looks for a good split."""

    # The columns that are tried for the k-th split, and the cuts that are tried for each.
    columns: Callable[[int], int]
    cuts: int
    pivots: int
    # A column that was never tried is taken to gain this many times the usual.
    optimism: float = 1


@dataclass(frozen=True)
class Step:
    """The way from a node to a child. Side 0 lowers what is split, and side 1 raises it."""

    # A column, or a cut whose slack is split into zero and more.
    on: int | CutSource
    side: int
    # For a column, its value at the parent.
    value: float = 0.5

    @property
    def new_bound(self) -> int:
        return math.floor(self.value) + self.side


class StrongBranching:
    """Remembers what each column has gained for a unit of change, to rank the candidates."""

    def __init__(self, column_count: int, trials: Trials) -> None:
        self._trials = trials
        self._rate_sums = np.zeros((2, column_count))
        self._counts = np.zeros((2, column_count))
        self._splits = 0

    def record(self, step: Step, gain: float) -> None:
        if isinstance(step.on, int):
            self._rate_sums[step.side, step.on] += max(gain, 0) / abs(step.new_bound - step.value)
            self._counts[step.side, step.on] += 1

    def choose(self, lp: NodeLoop, cuts: Sequence[CutSource]) -> list[Step]:
        """Return the steps to both children, the more promising first.

        `cuts` have a slack between 0 and 1. Some column must still be free.
        """
        columns = lp.columns_to_branch_on()
        if not len(columns):
            # Rounding has kept the bound from meeting a whole point's value, or reduced costs
            # have moved a bound past the point. Any split will do.
            free = lp.free_columns()
            column = int(free[np.argmax(lp.point[free] - lp.lower[free])])
            return [Step(column, side, lp.lower[column] + 0.5) for side in (0, 1)]
        self._splits += 1
        gap = max(lp.search.cost - lp.value, 0)
        ranked: list[int] = self._ranked(columns, lp.point, gap).tolist()
        candidates: list[int | CutSource] = [*ranked[: self._trials.columns(self._splits)], *cuts]
        best = _steps(lp, ranked[0])
        best_score = -math.inf
        for candidate in candidates if candidates[1:] else ():
            if lp.run.expired():
                break
            steps = _steps(lp, candidate)
            gains = self._try(lp, steps, gap)
            if (score := float(_score(gains, gap))) > best_score:
                best_score = score
                best = [steps[side] for side in np.argsort(gains)]
        return best

    def _try(self, lp: NodeLoop, steps: list[Step], gap: float) -> Reals:
        split = steps[0].on
        pivots = self._trials.pivots
        values = (
            lp.try_column(split, pivots) if isinstance(split, int) else lp.try_cut(split, pivots)
        )
        gains: Reals = np.clip(np.array(values) - lp.value, 0, gap)
        for step, gain in zip(steps, gains.tolist(), strict=True):
            self.record(step, gain)
        return gains

    def _ranked(self, columns: Ints, point: Reals, gap: float) -> Ints:
        seen = self._counts.sum(axis=1, keepdims=True)
        usual = np.where(seen, self._rate_sums.sum(axis=1, keepdims=True), 1) / np.maximum(seen, 1)
        counts = self._counts[:, columns]
        own = self._rate_sums[:, columns] / np.maximum(counts, 1)
        rates = np.where(counts, own, self._trials.optimism * usual)
        fractions = point[columns] % 1
        expected = rates * [fractions, 1 - fractions]
        ranked: Ints = columns[np.argsort(-_score(expected, gap), kind="stable")]
        return ranked


def _steps(lp: NodeLoop, split: int | CutSource) -> list[Step]:
    value = float(lp.point[split]) if isinstance(split, int) else 0.5
    return [Step(split, side, value) for side in (0, 1)]


def _score(gains: Reals, gap: float) -> Reals:
    shares = np.minimum(gains, gap) / (gap or 1) + LEAST_GAIN
    score: Reals = shares.prod(axis=0)
    return score
