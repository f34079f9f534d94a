"""An instance's times on a clock without long idle stretches, such as the years since 1970."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from .costs import Exact, written
from .limits import Gauge, is_clean

# A stretch is shortened only if it is so many times longer than any route is busy.
_IDLE_FACTOR = 16


class Clock:
    """Every moment of a route is an opening, or time 0, plus at most `busy` of travel and service.

    So any stretch between openings that is longer than that can be shortened to twice that: all
    moments, openings and limits keep their order.
    """

    def __init__(
        self,
        times: Sequence[float],
        openings: Sequence[float],
        services: Sequence[float],
        horizon: float,
    ) -> None:
        """The first opening is the depot's, at time 0."""
        usable = math.fsum(time for time in times if time <= 2 * horizon)
        # Some best route takes no edge twice between one service and the next.
        self._busy = _round_above(math.fsum(services) + len(openings) * usable)
        self._marks = sorted(set(map(written, openings)))
        self._moved = [self._marks[0]]
        for before, after in pairwise(self._marks):
            length = 2 * self._busy if self._is_idle(before, after) else after - before
            self._moved.append(self._moved[-1] + length)
        moved = [float(self._move(written(opening))) for opening in openings]
        self.gauge = Gauge(
            [*times, *moved, *services],
            most=float(self._moved[-1] + self._busy),
            noisy=not all(map(is_clean, openings)),
        )
        self.times, self.openings, self.services = np.split(
            self.gauge.amounts.values, [len(times), len(times) + len(openings)]
        )

    def limit(self, latest: float) -> float:
        """Return a closing time or the horizon on this clock."""
        return self.gauge.counted(self._move(self.gauge.allowance(latest)))

    def _move(self, moment: Exact) -> Exact:
        last = bisect_right(self._marks, moment) - 1
        since = moment - self._marks[last]
        shortened = last + 1 == len(self._marks) or self._is_idle(*self._marks[last : last + 2])
        return self._moved[last] + (min(since, self._busy) if shortened else since)

    def _is_idle(self, start: Exact, end: Exact) -> bool:
        return end - start > _IDLE_FACTOR * self._busy


def _round_above(number: float) -> Exact:
    """Return a number of two digits that is a little larger, and keeps short decimals short."""
    if number == 0:
        return 1
    exponent = math.floor(math.log10(number)) - 1
    step: Exact = 10**exponent if exponent >= 0 else Fraction(10) ** exponent
    return (math.floor(Fraction(number) / step) + 2) * step
