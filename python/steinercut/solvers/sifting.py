"""Branch-and-cut on a formulation with far more columns than matter.

The cutting loop solves the root. Reduced costs then rule most columns out for good, and the solver
gets only those that remain.
"""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from .._arrays import Flags, Reals, positions, spread
from .._core import Effort
from .._run import Run
from .._search import Search
from .._tolerances import LEAST_VIOLATION
from . import branch_and_cut
from .cut_and_price import CutAndPrice, LoopSettings, PoolSettings, Stall
from .model import Rows
from .row_sources import StoredRows, slack_at
from .session import Formulation

# Makes a separator whose rows need hold only the flagged columns; the others are zero.
SeparatorOn = Callable[[Flags], Callable[[Reals, Effort], Rows]]


@dataclass(frozen=True)
class SiftingSettings:
    stall: Stall = Stall(rounds=5, share=0.02)
    # Quick rounds go on regardless while the gap is wider than this share.
    quick_stall: Stall = Stall(rounds=2, share=0.1)
    wide_gap: float = 0.15
    pool: PoolSettings = PoolSettings(least_batch=20, least_share=0.1)
    columns_per_round: int = 300
    rounds_per_rounding: int = 15
    # With this many cuts from near the centre, none are sought at the LP's own point.
    enough_cuts: int = 20
    # A new separator is made once only this share of its columns is still needed.
    stale_below: float = 0.7


def sift_and_branch(
    formulation: Formulation, separator_on: SeparatorOn, first: Flags, search: Search[Any], run: Run
) -> None:
    """All columns are bounded. The `first` ones should make the LP feasible."""
    if search.finished or run.expired():
        return
    store = partial(StoredRows, column_count=formulation.model.column_count)
    lp = sift(formulation, separator_on, store, first, search, run)
    if lp.is_open:
        branch_and_cut(_what_remains(formulation, separator_on, lp), search, run)


def sift(
    formulation: Formulation,
    separator_on: SeparatorOn,
    store: Callable[[Rows], StoredRows],
    first: Flags,
    search: Search[Any],
    run: Run,
) -> CutAndPrice:
    """Solve only the root. `store` may supply terms that the separator leaves out of its rows."""
    settings = run.settings(SiftingSettings)
    loop = LoopSettings(formulation.oldest_slack, settings.columns_per_round, pool=settings.pool)
    with closing(CutAndPrice(formulation.model, first, search, run, loop)) as lp:
        rounds = _RootRounds(formulation, separator_on, store, lp)
        if formulation.quick_start:
            stall = replace(settings.quick_stall, unless=rounds.is_far_off)
            lp.tighten(rounds.quick_cuts_at, stall)
        lp.tighten(rounds.cuts_at, settings.stall)
        if lp.is_open and formulation.round_off:
            formulation.round_off(lp.point)
            lp.price()
    return lp


class _RootRounds:
    def __init__(
        self,
        formulation: Formulation,
        separator_on: SeparatorOn,
        store: Callable[[Rows], StoredRows],
        lp: CutAndPrice,
    ) -> None:
        self._round_off, self._centre = formulation.round_off, formulation.centre
        self._separator_on, self._store, self._lp = separator_on, store, lp
        self._settings = lp.run.settings(SiftingSettings)
        self._seen = lp.needed_columns()
        self._separate = separator_on(self._seen)
        self._rounds = 0

    def is_far_off(self) -> bool:
        best = self._lp.search.cost
        return best - self._lp.value > self._settings.wide_gap * abs(best)

    def quick_cuts_at(self, point: Reals) -> StoredRows:
        self._begin_round(point)
        return self._store(self._separate(point, Effort.heuristic))

    def cuts_at(self, point: Reals) -> StoredRows:
        self._begin_round(point)
        return self._store(self._stabilised(point))

    def _begin_round(self, point: Reals) -> None:
        needed = self._lp.needed_columns()
        if needed.sum() < self._settings.stale_below * self._seen.sum():
            self._seen, self._separate = needed, self._separator_on(needed)
            self._lp.forget_unneeded_columns()
        self._rounds += 1
        if self._round_off and self._rounds % self._settings.rounds_per_rounding == 0:
            self._round_off(point)

    def _stabilised(self, point: Reals) -> Rows:
        """Cuts found between the LP's point and a slowly moving centre last far longer."""
        if not (centre := self._centre):
            return self._separate(point, Effort.exact)
        between = centre.towards(point, centre.step)
        rows = self._separate(between.point, Effort.exact)
        rows = rows.take(slack_at(self._store(rows), point) < -LEAST_VIOLATION)
        if len(rows) >= self._settings.enough_cuts:
            self._centre = centre.towards(point, centre.drift)
            return rows
        self._centre = between
        return Rows.stack([rows, self._separate(point, Effort.exact)])


def _what_remains(whole: Formulation, separator_on: SeparatorOn, lp: CutAndPrice) -> Formulation:
    model, kept = lp.remainder()
    number = positions(whole.model.column_count, kept)
    separate, round_off = separator_on(lp.upper > 0), whole.round_off
    widened = partial(spread, whole.model.column_count, kept)
    return replace(
        whole,
        model=model,
        branch_early=True,
        accept=lambda point: whole.accept(widened(point)),
        separate=lambda point, effort: separate(widened(point), effort).renumbered(number),
        round_off=(lambda point: round_off(widened(point))) if round_off else None,
    )
