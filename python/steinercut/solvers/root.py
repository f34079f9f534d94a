"""The root of every proof: rounds of cuts, tries at a solution, and the step to a solver's tree."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from .._core import Effort
from ..base.arrays import Ints, Reals, positions, spread
from . import branch_and_cut
from .cut_and_price import CutAndPrice, Stall
from .model import Rows
from .row_sources import CutSource
from .session import Formulation

Separator = Callable[[Reals, Effort], Rows]

# A long stage also rounds on its way, in case the time ends first.
ROUNDS_PER_ROUNDING = 15
# It rounds once more when the time left is this share of the time spent.
LAST_CALL_SHARE = 0.2


class Root:
    """`round_off` tries to turn a point of the LP into a solution for its search."""

    def __init__(
        self,
        lp: CutAndPrice,
        round_off: Callable[[Reals], object] | None = None,
        rounds_per_rounding: int | None = None,
    ) -> None:
        self.lp = lp
        self._round_off = round_off
        self._rounds_per_rounding = rounds_per_rounding or ROUNDS_PER_ROUNDING
        self._rounds = 0
        self._rounding_seconds = 0.0
        self._had_last_call = False

    def cut(
        self, separate: Callable[[Reals], CutSource], stall: Stall | None, roundings: int = 0
    ) -> bool:
        """Add cuts until they stall, and then round so many times.

        Returns whether the LP is at its optimum.
        """

        def next_round(point: Reals) -> CutSource:
            self._rounds += 1
            if self._rounds % self._rounds_per_rounding == 0 or self._is_last_call():
                self.round_off(point)
            return separate(point)

        if not self.lp.tighten(next_round, stall):
            return False
        for _ in range(roundings):
            if self.lp.is_open:
                self.round_off(self.lp.point)
        if roundings:
            # A better solution rules more columns out.
            self.lp.price()
        return True

    def round_off(self, point: Reals) -> None:
        if self._round_off:
            began = self.lp.run.deadline.elapsed()
            self._round_off(point)
            self._rounding_seconds = self.lp.run.deadline.elapsed() - began

    def _is_last_call(self) -> bool:
        """True once, just before the time limit: a stopped solve is wanted for its solution."""
        deadline = self.lp.run.deadline
        needed = max(2 * self._rounding_seconds, LAST_CALL_SHARE * deadline.elapsed())
        if self._had_last_call or deadline.remaining() > needed:
            return False
        self._had_last_call = True
        return True


def branch_on_what_remains(
    lp: CutAndPrice, whole: Formulation, separator_on: Callable[[Ints], Separator] | None = None
) -> None:
    """Give a solver's tree the columns that the root has not ruled out, and its binding cuts.

    `separator_on` makes a separator for those columns, in place of the formulation's for all.
    """
    if not lp.is_open:
        return
    model, kept = lp.remainder()
    count = whole.model.column_count
    widened = partial(spread, count, kept)
    round_off = whole.round_off
    remaining = replace(
        whole,
        model=model,
        branch_early=True,
        accept=lambda point: whole.accept(widened(point)),
        separate=separator_on(kept) if separator_on else on_columns(whole.separate, count, kept),
        round_off=(lambda point: round_off(widened(point))) if round_off else None,
    )
    branch_and_cut(remaining, lp.search, lp.run)


def on_columns(separate: Separator | None, column_count: int, kept: Ints) -> Separator:
    """Return a separator for some of a model's columns, from one for all of them."""
    assert separate
    number = positions(column_count, kept)
    return lambda point, effort: separate(spread(column_count, kept, point), effort).renumbered(
        number
    )
