"""A fleet's costs, times and loads on the scales that the engine works with."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from ...base.arrays import Reals
from ...base.lists import Lists
from ...routing import Jobs, Pairs, Vehicle, Windows
from ..clock import Clock
from ..costs import scaled
from ..limits import Gauge
from .records import Job, Kind, Load, Pair


class Scales:
    """`costs` and `times` are those of the steps. Without `times`, nothing depends on the clock."""

    def __init__(
        self,
        jobs: list[Job],
        pairs: list[Pair],
        kinds: list[Kind],
        costs: Sequence[float],
        times: Sequence[float] | None,
    ) -> None:
        self._jobs = jobs
        self._pairs = pairs
        self._kinds = kinds
        self._scale_costs(costs)
        self._scale_times(times)
        loads = [*(job.delivery for job in jobs), *(job.pickup for job in jobs)]
        loads += [pair.load for pair in pairs]
        self.measure_count = max(map(len, loads), default=0)
        columns = zip(*map(self.padded, loads), strict=True)
        self.loads = [Gauge(column, most=math.fsum(column)) for column in columns]

    def padded(self, load: Load) -> Load:
        return [*load, *[0] * self.measure_count][: self.measure_count]

    def jobs(self, serves_what_fits: bool) -> Jobs:
        jobs = self._jobs
        count = len(jobs)
        amounts = np.array([gauge.amounts.values for gauge in self.loads]).T
        amounts = amounts.reshape(2 * count + len(self._pairs), self.measure_count)
        firsts = np.array([pair.first for pair in self._pairs], dtype=int)
        seconds = np.array([pair.second for pair in self._pairs], dtype=int)
        has_prize = np.array([job.prize is not None for job in jobs], dtype=bool)
        # One point of priority outweighs any number of jobs.
        ranks = np.array([job.priority * (count + 1) + 1 for job in jobs], dtype=float)
        return Jobs(
            Lists.of(job.nodes for job in jobs).distinct(),
            Lists.of(job.edges for job in jobs).distinct(),
            prize=np.where(has_prize | serves_what_fits, self._prizes, np.inf),
            windows=self._windows(),
            delivery=amounts[:count],
            pickup=amounts[count : 2 * count],
            skills=[frozenset(job.skills) for job in jobs],
            pairs=Pairs(firsts, seconds, amounts[2 * count :]) if self._pairs else None,
            rank=ranks * ~has_prize * serves_what_fits,
        )

    def vehicles(self) -> list[Vehicle]:
        most = max(len(self._jobs), 1)
        return [
            Vehicle(
                kind.start,
                kind.end,
                fee=fee,
                budget=_counted(self.budgets, kind.max_cost),
                horizon=self._limit(kind.shift[1]),
                count=most if kind.count is None else min(kind.count, most),
                capacities=self._capacities(kind),
                leaves=self._opening.get(kind.shift[0], 0),
                breaks=tuple(
                    (self._opening[earliest], self._limit(latest), self._duration[duration])
                    for earliest, latest, duration in kind.breaks
                ),
                skills=frozenset(kind.skills),
            )
            for kind, fee in zip(self._kinds, self._fees.tolist(), strict=True)
        ]

    def _scale_costs(self, costs: Sequence[float]) -> None:
        fees = [kind.fee for kind in self._kinds]
        amounts = [*costs, *fees, *(job.prize or 0 for job in self._jobs)]
        budgets = [kind.max_cost for kind in self._kinds if kind.max_cost is not None]
        self.budgets = Gauge(amounts, most=max(budgets)) if budgets else None
        self.costs = self.budgets.amounts if self.budgets else scaled(amounts)
        self.step_costs, self._fees, self._prizes = np.split(
            self.costs.values, [len(costs), len(costs) + len(fees)]
        )

    def _scale_times(self, times: Sequence[float] | None) -> None:
        self.clock = None
        self._opening: dict[float, float] = {}
        self._duration: dict[float, float] = {}
        if times is None:
            return
        kinds = self._kinds
        breaks = [rest for kind in kinds for rest in kind.breaks]
        windows = [
            *chain.from_iterable(job.windows for job in self._jobs),
            *(k.shift for k in kinds),
        ]
        # The clock allows one way along all steps for each opening, and a job may take two.
        openings: list[float] = [0] * (2 * len(self._jobs) + 1)
        openings += [*(window[0] for window in windows), *(rest[0] for rest in breaks)]
        durations = [*(job.service for job in self._jobs), *(rest[2] for rest in breaks)]
        self.clock = Clock(times, openings, durations, horizon=math.inf)
        self._opening = dict(zip(openings, self.clock.openings.tolist(), strict=True))
        self._duration = dict(zip(durations, self.clock.services.tolist(), strict=True))

    def _windows(self) -> Windows:
        own = [
            sorted(job.windows, key=lambda window: window[0]) or [(0, None)] for job in self._jobs
        ]
        windows = list(chain.from_iterable(own))
        return Windows(
            np.array([self._opening.get(earliest, 0) for earliest, _ in windows], dtype=float),
            np.array([self._limit(latest) for _, latest in windows], dtype=float),
            np.array([self._duration.get(job.service, 0) for job in self._jobs], dtype=float),
            Lists(np.cumsum([0, *map(len, own)]), np.arange(len(windows))),
        )

    def _limit(self, latest: float | None) -> float:
        return self.clock.limit(latest) if self.clock and latest is not None else math.inf

    def _capacities(self, kind: Kind) -> tuple[float, ...]:
        if kind.capacity is None:
            return (math.inf,) * self.measure_count
        return tuple(map(_counted, self.loads, self.padded(kind.capacity)))


def _counted(gauge: Gauge | None, limit: float | None) -> float:
    return math.inf if gauge is None or limit is None else gauge.counted(gauge.allowance(limit))


def distinct_values(matrix: Reals) -> list[float]:
    """Return a matrix's different numbers in order. NaN is none."""
    values: list[float] = np.unique(matrix[~np.isnan(matrix)]).tolist()
    return values


def on_scale(matrix: Reals, values: Sequence[float], scaled_values: Reals) -> Reals:
    """Return a matrix with the scaled form of its `distinct_values`, and infinity for NaN."""
    return np.append(scaled_values[: len(values)], np.inf)[np.searchsorted(values, matrix)]
