"""The solver-neutral side of a branch-and-cut: what every adapter's callbacks call."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import _core
from .._arrays import Reals
from .._core import Effort
from .._run import Run
from .._search import Search
from .model import NO_ROWS, Model, Rows


@dataclass(frozen=True)
class Centre:
    """A feasible point. Cuts are sought `step` of the way from it to the LP's point."""

    point: Reals
    step: float = 0.3
    # The share of that way which it moves after each round.
    drift: float = 0.1
    # The rounds for which the LP keeps a row that does not bind.
    oldest_slack: int = 5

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
    # For a root whose LP points jump about.
    centre: Centre | None = None
    # False asks the solver to do without its general-purpose cuts, if it can.
    solver_cuts: bool = True
    solver_heuristics: bool = False
    # The solver should branch without much ado, as when a cutting loop of ours made the model.
    branch_early: bool = False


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
        self.formulation, self.run, self._search = formulation, run, search
        model = self.model = formulation.model
        self.upper = model.upper.copy()
        if (model.cost >= 0).all() and (model.lower >= 0).all():
            # One such column alone would pass the cutoff; its cost would only spoil the scaling.
            self.upper[model.integer & (model.lower == 0) & (model.cost > self._room(0))] = 0
        cost = np.where(self.upper == 0, 0, model.cost)
        self._scale = _scale_for(max(np.abs(cost).max(initial=0), self._size()), search.integral)
        self.cost: Reals = cost * self._scale
        self.failure: BaseException | None = None
        # The least value that the solver took for a solution's and the search did not.
        self.unmatched = math.inf
        self._stalls = threading.local()
        self._nodes_seen = 0

    @property
    def cutoff(self) -> float:
        """Nodes whose objective exceeds this hold nothing better than the best solution."""
        # Half a unit is as far as possible from both the best solution and any better one.
        return self._room(0.5 if self._search.integral else 0) * self._scale

    def should_stop(self) -> bool:
        return self.failure is not None or self._search.finished or self.run.expired()

    def violated_by_integer(self, point: Reals) -> Rows:
        separate = self.formulation.separate
        return separate(self._rounded(point), Effort.integer) if separate else NO_ROWS

    def accept(self, point: Reals) -> None:
        point = self._rounded(point)
        self.formulation.accept(point)
        value = float(self.model.cost @ point) + self.model.offset
        # A point within the solver's tolerances may be worth less than it says, or nothing.
        if value < self._search.cutoff - 1e-9 * abs(value):
            self.unmatched = min(self.unmatched, value)

    def cuts_for(self, point: Callable[[], Reals], node: int, depth: int, value: float) -> Rows:
        """Separate a fractional point, unless the schedule or tailing off says to branch."""
        formulation, stalls = self.formulation, self._stalls
        if depth > 0:
            self.run.leave_root()
        if getattr(stalls, "node", None) != node:
            stalls.node, stalls.value, stalls.rounds, stalls.rounded = node, -math.inf, 0, False
            self._nodes_seen += 1
        gap = self.cutoff - value if self.cutoff < math.inf else abs(value)
        if value > stalls.value + max(formulation.least_progress * gap, 1e-9 * abs(value)):
            stalls.value, stalls.rounds = value, 0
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
        if abs(value) < 1e19:
            bound = self.unscaled(value - 1e-9 * abs(value))
            self._search.raise_bound(min(bound, self.unmatched))

    def unscaled(self, value: float) -> float:
        return value / self._scale + self.model.offset

    def _room(self, below_best: float) -> float:
        return self._search.cost - below_best - self.model.offset

    def _size(self) -> float:
        return abs(self._room(0)) if self._search.cost < math.inf else 0

    def _rounded(self, point: Reals) -> Reals:
        return np.where(self.model.integer, np.rint(point), point)


def _scale_for(size: float, integral: bool) -> float:
    """Return a power of two that keeps differences above absolute tolerances, and sums exact."""
    if size == 0 or (integral and size < 2**30):
        return 1.0
    return 2.0 ** ((30 if integral else 26) - math.frexp(size)[1])
