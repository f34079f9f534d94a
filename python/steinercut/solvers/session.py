"""The solver-neutral side of a branch-and-cut: what every adapter's callbacks call."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import _core
from .._core import Effort
from ..base.arrays import Flags, Reals
from ..base.run import Run
from ..base.search import Search
from ..base.tolerances import AGREEMENT, LP_NOISE, ROUNDING, SOLVER_INFINITY
from .model import NO_ROWS, Model, Rows
from .scaling import power_towards, useful_upper

# A solver's scale may be this many times too coarse before it has to start again.
_MOST_DRIFT = 16


@dataclass(frozen=True)
class Centre:
    """A feasible point. Cuts are sought `step` of the way from it to the LP's point."""

    point: Reals
    step: float = 0.3
    # The share of that way which it moves after each round.
    drift: float = 0.1

    def towards(self, point: Reals, share: float) -> "Centre":
        return replace(self, point=self.point + share * (point - self.point))


@dataclass(frozen=True)
class Formulation:
    """A model, the rows it leaves to separation, and the way back from its points."""

    model: Model
    # Offers the solution at a feasible integer point to the search.
    accept: Callable[[Reals], object]
    # At `Effort.integer` it must return a violated row for any point that is no solution.
    separate: Callable[[Reals, Effort], Rows] | None = None
    # The effort for fractional points at a depth of the tree; None leaves them to branching.
    effort_at: Callable[[int], Effort | None] = lambda depth: Effort.exact
    # A node stops separating after this many rounds without progress.
    stall_rounds: int = 3
    # The share of the gap that counts as progress.
    least_progress: float = 1e-3
    # Tries to turn a fractional point into a solution for the search.
    round_off: Callable[[Reals], object] | None = None
    # The root begins with rounds of heuristic effort, for as long as they gain much.
    quick_start: bool = False
    # For a root whose LP points jump about.
    centre: Centre | None = None
    # The rounds for which the root's LP keeps a cut that does not bind.
    oldest_slack: int = 5
    # False asks the solver to do without its general-purpose cuts, if it can.
    solver_cuts: bool = True
    solver_heuristics: bool = False
    # The solver should branch without much ado, as when a cutting loop of ours made the model.
    branch_early: bool = False
    # Equations make some sums even, so that a solver gains most from its zero-half cuts.
    has_parity: bool = False
    # The rows of the model that seldom bind.
    lazy_rows: Flags | None = None


def counted(run: Run, found: "_core._Round") -> Rows:
    """Return the rows of a separation round, after adding it to the statistics."""
    rows, families, seconds = found
    counts = np.bincount(families, minlength=len(seconds)).tolist()
    for name, count, spent in zip(_core.FAMILIES, counts, seconds.tolist(), strict=True):
        if spent:
            run.count_cuts(name, count, spent)
    return Rows(*rows)


class Session:
    """Objective values that pass between here and the solver are in the solver's scale.

    The solver is never handed a solution: it gets the search's cutoff, and looks for better.
    """

    def __init__(self, formulation: Formulation, search: Search[Any], run: Run) -> None:
        self.formulation = formulation
        self.run = run
        self._search = search
        model = self.model = formulation.model
        self.upper = useful_upper(model, search.cost)
        cost = np.where(self.upper == 0, 0, model.cost)
        self._scale = self._fitting_scale()
        self.cost: Reals = cost * self._scale
        self._scale_fits = search.cost, True
        self.failure: BaseException | None = None
        # The least value that the solver took for a solution's and the search did not.
        self.unmatched = math.inf
        self._stalls = threading.local()
        self._nodes_seen = 0

    @property
    def cutoff(self) -> float:
        """Nodes whose objective exceeds this hold nothing better than the best solution."""
        # Half a unit is as far as possible from both the best solution and any better one.
        below_best = 0.5 if self._search.counts_units else 0
        return (self._search.cost - below_best) * self._scale

    @property
    def outgrown(self) -> bool:
        """Whether the best solution has become so cheap that the solver's scale hides its detail.

        That happens when the search began with a solution over a huge cost. The solver's proof is
        then worth nothing, and it must start again.
        """
        cost, fits = self._scale_fits
        if cost != self._search.cost:
            cost = self._search.cost
            fits = self._fitting_scale() <= _MOST_DRIFT * self._scale
            self._scale_fits = cost, fits
        return not fits

    def should_stop(self) -> bool:
        stopped = self.failure is not None or self._search.finished or self.run.expired()
        return stopped or self.outgrown

    def violated_by_integer(self, point: Reals) -> Rows:
        separate = self.formulation.separate
        return separate(self._rounded(point), Effort.integer) if separate else NO_ROWS

    def accept(self, point: Reals) -> None:
        rounded = self._rounded(point)
        self.formulation.accept(rounded)
        # A point within the solver's tolerances may be worth less than it says, or nothing.
        for values, share in ((rounded, ROUNDING), (point, AGREEMENT)):
            value = float(self.cost @ values) / self._scale
            size = float(np.abs(self.cost) @ np.abs(values)) / self._scale
            if value < self._search.cutoff - share * size:
                self.unmatched = min(self.unmatched, value)

    def accept_final(self, point: Reals) -> None:
        """Take the solver's own best point. If it is none, the solver's proof ends at its value."""
        if len(self.violated_by_integer(point)):
            self.unmatched = min(self.unmatched, self.unscaled(float(self.cost @ point)))
        else:
            self.accept(point)

    def cuts_for(self, point: Callable[[], Reals], node: int, depth: int, value: float) -> Rows:
        """Separate a fractional point, unless the schedule or tailing off says to branch."""
        formulation = self.formulation
        stalls = self._stalls
        if depth > 0:
            self.run.leave_root()
        if getattr(stalls, "node", None) != node:
            stalls.node = node
            stalls.value = -math.inf
            stalls.rounds = 0
            stalls.rounded = False
            self._nodes_seen += 1
        gap = self.cutoff - value if self.cutoff < math.inf else abs(value)
        if value > stalls.value + max(formulation.least_progress * gap, AGREEMENT * abs(value)):
            stalls.value = value
            stalls.rounds = 0
        else:
            stalls.rounds += 1
        effort = formulation.effort_at(depth)
        rows = NO_ROWS
        if formulation.separate and effort is not None and stalls.rounds < formulation.stall_rounds:
            rows = formulation.separate(point(), effort)
        # Rounding pays early on, and then ever more rarely.
        due = self._nodes_seen % math.isqrt(self._nodes_seen) == 0
        if formulation.round_off and not len(rows) and due and not stalls.rounded:
            stalls.rounded = True
            formulation.round_off(point())
        return rows

    def raise_bound(self, value: float) -> None:
        """Take a bound from the solver, less what its tolerances may hide."""
        if abs(value) < SOLVER_INFINITY / 10:
            hidden = AGREEMENT * abs(value) + LP_NOISE * self.model.column_count
            bound = self.unscaled(value - hidden)
            self._search.raise_bound(min(bound, self.unmatched))

    def unscaled(self, value: float) -> float:
        return value / self._scale

    def _fitting_scale(self) -> float:
        """Return a power of two that keeps differences above the tolerances, and sums exact."""
        search = self._search
        useful = self.model.cost[useful_upper(self.model, search.cost) > 0]
        size = max(np.abs(useful).max(initial=0), abs(search.cost) if search.cost < math.inf else 0)
        if search.integral:
            return min(power_towards(size, 30), 1)
        return power_towards(size, 26)

    def _rounded(self, point: Reals) -> Reals:
        return np.where(self.model.integer, np.rint(point), point)
