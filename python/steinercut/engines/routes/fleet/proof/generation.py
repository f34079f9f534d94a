"""Column generation: the master's duals price the walks, and the best of those join the master."""

import math
from dataclasses import dataclass

import numpy as np

from ..... import _core
from .....base.arrays import Reals
from .....base.run import Run
from .master import Master, Unsolved
from .setting import Point, Setting

_ALL = 2**31 - 1
# Exact pricing is not preceded by heuristics if it takes less work than this.
_LIGHT_WORK = 1.5e6
# With more work than this it is not smoothed, since that may take several tries.
_DEAR_WORK = 2e7
# Until there is a bound, pricing is exact once in so many rounds.
_ROUNDS_PER_BOUND = 40
# Generation ends when the bound is within this share of the gap from the LP's value.
_LEAST_GAIN = 0.01
_FIRST_SMOOTHING = 0.5
_MOST_SMOOTHING = 0.9
_PAIRS_A_ROUND = 8
_ESTIMATE_ROUNDS = 4
_LISTED_A_ROUND = 200
_WORK_PER_LISTED = 40


@dataclass(frozen=True)
class Stage:
    """How hard pricing looks: the arcs out of a vertex, and the labels at it, that it keeps."""

    most_arcs: int
    batch_size: int
    level_count: int
    most_columns: int

    def price(
        self,
        setting: Setting,
        pricer: _core.Pricer,
        prices: _core.Prices,
        wanted: int,
        most_work: float = math.inf,
    ) -> _core.Priced:
        """Return more than the usual number of walks if more are `wanted`. Raises Unsolved."""
        limits = self.most_arcs, self.batch_size, self.level_count, max(self.most_columns, wanted)
        priced = pricer.price(prices, *limits, most_work, setting.run.deadline)
        setting.work += priced.work
        if not priced.is_finished:
            raise Unsolved
        return priced


QUICK = Stage(12, 2, 30, 30)
THOROUGH = Stage(25, 12, 30, 40)
# Where jobs crowd together, the cheapest arcs never leave a crowd.
BROAD = Stage(_ALL, 3, 20, 40)
WIDE = Stage(_ALL, 12, 30, 60)
# With pairs, a few labels at a vertex are too few to close them all well.
DEEP = Stage(14, _ALL, 30, 100)
EXACT = Stage(_ALL, _ALL, 50, 100)


@dataclass(frozen=True)
class Certificate:
    """Each plan of the node costs at least `bound` plus the reduced cost of any of its routes."""

    bound: float
    prices: _core.Prices


class Generation:
    """Walks come from the pricer, or from a list once that holds all that a better plan needs."""

    def __init__(
        self,
        setting: Setting,
        master: Master,
        pricer: _core.Pricer,
        listed: _core.WalkColumns | None,
        exact_work: float,
    ) -> None:
        self._setting = setting
        self.master = master
        self.pricer = pricer
        self.listed = listed
        self.bound = -math.inf
        # The best of the last `converge`.
        self.certificate: Certificate | None = None
        # That of the last exact pricing, and the most that one may take.
        self.exact_work = exact_work
        self.most_work = math.inf
        self._smoothing = _FIRST_SMOOTHING
        # Pricing looks between these duals and the LP's, which jump about (Wentges).
        self._centre: Reals = np.zeros(0)
        self._centre_value = -math.inf

    @property
    def is_cut_off(self) -> bool:
        return self.bound > self._setting.cutoff

    @property
    def is_light(self) -> bool:
        return self.listed is not None or self.exact_work < _LIGHT_WORK

    def converge(self, exactly: bool = True) -> None:
        """Solve the LP over all walks, or only those that heuristics find.

        Raises Unsolved or OutOfTime.
        """
        self.certificate = None
        self._centre = self.master.duals
        last_heuristics = [WIDE, DEEP] if self.pricer.nests_pairs else [WIDE]
        heuristics = [QUICK, THOROUGH, *last_heuristics]
        stages = [EXACT] if self.is_light else [*heuristics, EXACT] if exactly else heuristics
        at = 0
        rounds = 0
        self._centre_value = -math.inf
        self.master.solve()
        while not self._is_done():
            rounds += 1
            self._setting.pause(self.master.point)
            if self.bound == -math.inf and rounds % _ROUNDS_PER_BOUND == 0:
                self._price(EXACT, self._centre)
            if self._add_columns(stages[at]):
                if stages[at] is EXACT and not self.is_light:
                    stages = [*last_heuristics, EXACT]
                    at = 0
                self.master.solve()
            elif at + 1 < len(stages):
                at += 1
                self._centre_value = -math.inf
            elif not self.master.breaks_rows():
                return
            elif stages[at] is EXACT:
                self.master.raise_penalty()
                self.master.solve()
            else:
                stages.append(EXACT)

    def estimate(self) -> float:
        """Return the LP's value after a few rounds of quick pricing."""
        self.master.solve()
        for _ in range(_ESTIMATE_ROUNDS):
            if not self.master.add_improving(self._price(THOROUGH, self.master.duals)[0]):
                break
            self.master.solve()
        return self.master.value

    def try_pricer(self, pricer: _core.Pricer, most_work: float) -> bool:
        """Change to it if it can price the LP's duals exactly with so much work."""
        prices = self.master.rows.prices(self.master.duals)
        try:
            with self._setting.run.timed("exact pricing"):
                self.exact_work = EXACT.price(self._setting, pricer, prices, 0, most_work).work
        except Unsolved:
            return False
        self.pricer = pricer
        return True

    def _is_done(self) -> bool:
        if self.is_cut_off:
            return True
        gap = min(self._setting.cutoff - self.master.value, 0.01 * abs(self.master.value))
        if not self.certificate or self.master.value - self.certificate.bound >= _LEAST_GAIN * gap:
            return False
        return not self.master.is_whole() and not self.master.breaks_rows()

    def _add_columns(self, stage: Stage) -> bool:
        """Where smoothed duals find nothing for the LP, try again nearer to its own."""
        master = self.master
        is_dear = stage is EXACT and _DEAR_WORK < self.exact_work < math.inf
        is_smoothed = self.listed is None and self._centre.any() and not is_dear
        share = self._smoothing if is_smoothed else 0
        while True:
            direction = master.duals - self._centre
            duals = master.duals - share * direction
            columns, least = self._price(stage, duals)
            if self.is_cut_off:
                return False
            if self.listed is None:
                self._move_centre(duals, direction, columns, least)
            if master.add_improving(columns):
                return True
            if share == 0:
                return False
            share = max(0, 2 * share - 1) if len(columns) else 0

    def _move_centre(
        self, duals: Reals, direction: Reals, columns: _core.WalkColumns, least: Reals
    ) -> None:
        """Smooth less while the bound still rises towards the LP's duals (Pessoa et al.)."""
        vehicles = self.master.vehicles()
        value = self.master.rows.bound(duals, 0 * least) + vehicles * float(least.min())
        if len(columns):
            values = np.full(len(columns), vehicles / len(columns))
            if self.master.slope(columns, values, direction) > 0:
                self._smoothing = max(self._smoothing - 0.1, 0)
            else:
                self._smoothing = min(0.1 + 0.9 * self._smoothing, _MOST_SMOOTHING)
        if value > self._centre_value:
            self._centre = duals
            self._centre_value = value

    def _price(self, stage: Stage, duals: Reals) -> tuple[_core.WalkColumns, Reals]:
        """Return some walks, and the least reduced cost of each kind's."""
        setting = self._setting
        with setting.run.timed("exact pricing" if stage is EXACT else "heuristic pricing"):
            prices = self.master.rows.prices(duals)
            if self.listed is None:
                columns, least = self._label(stage, prices)
            else:
                columns, least = self._look_up(self.listed, prices)
        if stage is EXACT:
            bound = self.master.rows.bound(duals, least)
            if not self.certificate or bound > self.certificate.bound:
                self.certificate = Certificate(bound, prices)
            self.bound = max(self.bound, bound)
        return columns, least

    def _label(self, stage: Stage, prices: _core.Prices) -> tuple[_core.WalkColumns, Reals]:
        setting = self._setting
        priced = stage.price(setting, self.pricer, prices, setting.job_count // 3, self.most_work)
        if stage is EXACT:
            self.exact_work = priced.work
        return priced.columns, priced.least

    def _look_up(
        self, listed: _core.WalkColumns, prices: _core.Prices
    ) -> tuple[_core.WalkColumns, Reals]:
        self._setting.work += _WORK_PER_LISTED * len(listed)
        reduced = prices.reduced_costs(listed)
        negative = np.flatnonzero(reduced < 0)
        least = np.zeros(len(self._setting.counts))
        np.minimum.at(least, listed.take(negative).kinds(), reduced[negative])
        best = negative[np.argsort(reduced[negative], kind="stable")[:_LISTED_A_ROUND]]
        return listed.take(best), least


def keep_broken_rules(pricer: _core.Pricer, point: Point, run: Run) -> bool:
    """Make pricing keep some more of the resources and pairs that the point breaks, if it does."""
    columns = point.columns.take(np.argsort(-point.values, kind="stable"))
    if pricer.keep_resources(columns, 1):
        run.count_step("resources added")
        return True
    if pricer.keep_pairs(columns, _PAIRS_A_ROUND):
        run.count_step("pairs added")
        return True
    return False
