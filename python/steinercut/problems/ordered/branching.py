"""Choosing an edge or a degree to branch on, by what branching on it has gained before."""

import math
from dataclasses import dataclass

import numpy as np

from ..._arrays import Ints, Reals
from ..._run import Run
from .design_lp import DesignLoop


@dataclass(frozen=True)
class ChoiceSettings:
    # The candidates tried at the first node, and at node k that over the root of k: the top of
    # the tree decides its size.
    first_trials: int = 40
    pivots: int = 25
    # A side counts as gaining at least this share of the gap, so that the other still matters.
    least_gain: float = 0.01
    # A column that was never tried is taken to gain this many times the usual.
    optimism: float = 3


class Chooser:
    def __init__(self, column_count: int, run: Run) -> None:
        self._settings, self._run = run.settings(ChoiceSettings), run
        # For rounding down and up, the gains for a unit of change, and how many were seen.
        self._rate_sums = np.zeros((2, column_count))
        self._counts = np.zeros((2, column_count))
        self._choices = 0

    def record(self, column: int, side: int, change: float, gain: float) -> None:
        self._rate_sums[side, column] += max(gain, 0) / change
        self._counts[side, column] += 1

    def choose(self, lp: DesignLoop, columns: Ints) -> int:
        """Return one of these columns, which are fractional."""
        settings, gap = self._settings, max(lp.search.cost - lp.value, 0)
        self._choices += 1
        changes = np.array([lp.point % 1, 1 - lp.point % 1])
        expected = self._rates()[:, columns] * changes[:, columns]
        ranked = columns[np.argsort(-self._score(expected, gap), kind="stable")]
        tried = ranked[: int(settings.first_trials / math.sqrt(self._choices))]
        if len(tried) < 2:
            return int(ranked[0])
        gains = np.zeros((2, len(tried)))
        for place, column in enumerate(tried.tolist()):
            if self._run.expired():
                break
            values = np.array(lp.try_column(column, settings.pivots))
            gains[:, place] = np.clip(values - lp.value, 0, gap)
            for side in (0, 1):
                self.record(column, side, changes[side, column], gains[side, place])
        return int(tried[np.argmax(self._score(gains, gap))])

    def _rates(self) -> Reals:
        seen = self._counts.sum(axis=1, keepdims=True)
        usual = np.where(seen, self._rate_sums.sum(axis=1, keepdims=True), 1) / np.maximum(seen, 1)
        own = self._rate_sums / np.maximum(self._counts, 1)
        return np.where(self._counts, own, self._settings.optimism * usual)

    def _score(self, gains: Reals, gap: float) -> Reals:
        shares = np.minimum(gains, gap) / (gap or 1) + self._settings.least_gain
        score: Reals = shares.prod(axis=0)
        return score
