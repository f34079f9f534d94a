"""Choosing what to branch on, by trying the likeliest candidates for a few pivots each way."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._arrays import Ints, Reals
from .._run import Run
from .node_loop import NodeLoop
from .row_sources import CutSource


@dataclass(frozen=True)
class BranchingSettings:
    # The candidates that are tried at a node, and the pivots for each side.
    columns: int = 3
    cuts: int = 5
    pivots: int = 100
    # A side counts as gaining at least this share of the gap, so that the other still matters.
    least_gain: float = 0.01


@dataclass(frozen=True)
class Split:
    """A column, or the slack of a cut, and its two values with the more promising first."""

    on: int | CutSource
    sides: tuple[int, ...]


class StrongBranching:
    """Remembers what each column gained for a unit of change, to rank the candidates."""

    def __init__(self, column_count: int, run: Run) -> None:
        self.settings, self._run = run.settings(BranchingSettings), run
        self._gain_sums = np.zeros((2, column_count))
        self._trials = np.zeros(column_count)

    def choose(self, lp: NodeLoop, cuts: Sequence[CutSource]) -> Split:
        """`cuts` have a slack between 0 and 1. Some column must still be free."""
        columns = lp.fractional_columns()
        columns = columns[lp.lower[columns] < lp.upper[columns]]
        if not len(columns):
            # Rounding has kept the bound from meeting a whole point's value.
            free = lp.free_columns()
            return Split(int(free[np.argmax(lp.point[free])]), (0, 1))
        settings, gap = self.settings, max(lp.search.cost - lp.value, 0)
        likeliest: list[int] = self._likeliest(columns, lp.point)[: settings.columns].tolist()
        best_score, best = -1.0, Split(int(columns[0]), (0, 1))
        candidates: list[int | CutSource] = [*likeliest, *cuts]
        for candidate in candidates:
            if self._run.expired():
                break
            gains = self._gains(lp, candidate, gap)
            score = float(np.prod(gains + settings.least_gain * gap))
            if score > best_score:
                best_score, best = score, Split(candidate, tuple(np.argsort(gains).tolist()))
        return best

    def _gains(self, lp: NodeLoop, candidate: int | CutSource, gap: float) -> Reals:
        pivots = self.settings.pivots
        values = (
            lp.try_column(candidate, pivots)
            if isinstance(candidate, int)
            else lp.try_cut(candidate, pivots)
        )
        gains: Reals = np.clip(np.array(values) - lp.value, 0, gap)
        if isinstance(candidate, int):
            self._gain_sums[:, candidate] += gains / [lp.point[candidate], 1 - lp.point[candidate]]
            self._trials[candidate] += 1
        return gains

    def _likeliest(self, columns: Ints, point: Reals) -> Ints:
        trials, values = self._trials[columns], point[columns]
        usual = self._gain_sums.sum(axis=1, keepdims=True) / max(self._trials.sum(), 1)
        rates = np.where(trials > 0, self._gain_sums[:, columns] / np.maximum(trials, 1), usual)
        rates += self.settings.least_gain * usual if usual.all() else 1
        promise = rates[0] * values * rates[1] * (1 - values)
        ranked: Ints = columns[np.argsort(-promise, kind="stable")]
        return ranked
