"""Branch-and-cut on a formulation with far more columns than matter.

The cutting loop solves the root. Reduced costs then rule most columns out for good, and the solver
gets only those that remain.
"""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

from .._core import Effort
from ..base.arrays import Flags, Ints, Reals, flags
from ..base.run import Run
from ..base.search import Search
from ..base.tolerances import LEAST_VIOLATION
from .cut_and_price import CutAndPrice, LoopSettings, Stall
from .model import Rows
from .root import Root, Separator, branch_on_what_remains, on_columns
from .row_sources import StoredRows, slack_at
from .session import Formulation

# Makes a separator whose rows need hold only the flagged columns; the others are zero.
SeparatorOn = Callable[[Flags], Separator]

STALL = Stall(rounds=5, share=0.02)
# Quick rounds go on regardless while the gap is wider than this share.
QUICK_STALL = Stall(rounds=2, share=0.1)
WIDE_GAP = 0.15
COLUMNS_PER_ROUND = 300
# With this many cuts from near the centre, none are sought at the LP's own point.
ENOUGH_CUTS = 20
# A new separator is made once only this share of its columns is still needed.
STALE_BELOW = 0.7


def sift_and_branch(
    formulation: Formulation, separator_on: SeparatorOn, first: Flags, search: Search[Any], run: Run
) -> None:
    """All columns are bounded. The `first` ones should make the LP feasible."""
    if search.finished or run.expired():
        return
    count = formulation.model.column_count

    def separator_on_kept(kept: Ints) -> Separator:
        return on_columns(separator_on(flags(count, kept)), count, kept)

    lp = sift(
        formulation, separator_on, partial(StoredRows, column_count=count), first, search, run
    )
    branch_on_what_remains(lp, formulation, separator_on_kept)


def sift(
    formulation: Formulation,
    separator_on: SeparatorOn,
    store: Callable[[Rows], StoredRows],
    first: Flags,
    search: Search[Any],
    run: Run,
) -> CutAndPrice:
    """Solve only the root. `store` may supply terms that the separator leaves out of its rows."""
    loop = LoopSettings(formulation.oldest_slack, COLUMNS_PER_ROUND)
    with closing(CutAndPrice(formulation.model, first, search, run, loop)) as lp:
        root = Root(lp, formulation.round_off)
        cuts = _RootCuts(formulation, separator_on, store, lp)
        if formulation.quick_start:
            root.cut(cuts.quick, replace(QUICK_STALL, unless=cuts.is_far_off))
        root.cut(cuts.exact, STALL, roundings=1)
    return lp


class _RootCuts:
    def __init__(
        self,
        formulation: Formulation,
        separator_on: SeparatorOn,
        store: Callable[[Rows], StoredRows],
        lp: CutAndPrice,
    ) -> None:
        self._centre = formulation.centre
        self._separator_on = separator_on
        self._store = store
        self._lp = lp
        self._seen = lp.needed_columns()
        self._separate = separator_on(self._seen)

    def is_far_off(self) -> bool:
        best = self._lp.search.cost
        return best - self._lp.value > WIDE_GAP * abs(best)

    def quick(self, point: Reals) -> StoredRows:
        self._renew_separator()
        return self._store(self._separate(point, Effort.heuristic))

    def exact(self, point: Reals) -> StoredRows:
        self._renew_separator()
        return self._store(self._stabilised(point))

    def _renew_separator(self) -> None:
        needed = self._lp.needed_columns()
        if needed.sum() < STALE_BELOW * self._seen.sum():
            self._seen = needed
            self._separate = self._separator_on(needed)
            self._lp.forget_unneeded_columns()

    def _stabilised(self, point: Reals) -> Rows:
        """Cuts found between the LP's point and a slowly moving centre last far longer."""
        if not (centre := self._centre):
            return self._separate(point, Effort.exact)
        between = centre.towards(point, centre.step)
        rows = self._separate(between.point, Effort.exact)
        rows = rows.take(slack_at(self._store(rows), point) < -LEAST_VIOLATION)
        if len(rows) >= ENOUGH_CUTS:
            self._centre = centre.towards(point, centre.drift)
            return rows
        self._centre = between
        return Rows.stack([rows, self._separate(point, Effort.exact)])
