"""The best solution and the best bound of a minimisation, which all parts of a solve improve."""

import math
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from .tolerances import EXACT_SUMS, ROUNDING, UNIT_MARGIN

Solution = TypeVar("Solution")


class Search(Generic[Solution]):
    """With `integral`, every solution's cost is a whole number, so bounds round up."""

    def __init__(self, integral: bool, bound: float = 0.0) -> None:
        self.integral = integral
        self.solution: Solution | None = None
        self.cost = math.inf
        self.bound = bound
        self._on_change: Callable[[float, float], None] = lambda bound, cost: None
        self._lock = threading.Lock()

    @property
    def best(self) -> Solution:
        assert self.solution is not None
        return self.solution

    @property
    def counts_units(self) -> bool:
        """Whether a better solution is better by a whole unit that a double can still tell."""
        return self.integral and not EXACT_SUMS / 8 <= abs(self.cost) < math.inf

    @property
    def cutoff(self) -> float:
        """A value above every better solution's cost and, precision allowing, below the best."""
        if self.cost == math.inf:
            return math.inf
        if self.counts_units:
            return self.cost - 1 + _margin(self.cost)
        return self.cost - 10 * ROUNDING * abs(self.cost)

    @property
    def finished(self) -> bool:
        """Whether the best solution is proven optimal, or it is proven that there is none."""
        return self.bound >= self.cost

    def watch(self, on_change: Callable[[float, float], None]) -> None:
        """Call `on_change(bound, cost)` now and after every improvement."""
        self._on_change = on_change
        on_change(self.bound, self.cost)

    def preview(self, bound: float, cost: float) -> None:
        """Show the watcher the sum of separate searches, whose solutions are joined later."""
        self._on_change(bound, cost)

    def relay_to(
        self,
        outer: "Search[Any]",
        accept: Callable[[Solution, float], object] | None = None,
        offset: float = 0,
        others: Callable[[], float] = lambda: math.inf,
        previews: bool = False,
    ) -> None:
        """Pass this search's progress to the one that it works for, now and from now on.

        `accept` gets each better solution with its cost, and offers `outer` what it can make of it.
        Each solution of `outer` must have one here that costs at most `offset` more, or else cost
        at least `others()`. Otherwise the bounds would be false. `previews` are passed on only if
        asked for, since a relaxation's cost is not that of any solution of `outer`.
        """
        accepted = math.inf

        def pass_on(bound: float, cost: float) -> None:
            nonlocal accepted
            if accept and self.cost < accepted:
                accepted = self.cost
                accept(self.best, self.cost)
            outer.take_bound(min(self.bound, others() + offset), offset)
            is_preview = (bound, cost) != (self.bound, self.cost)
            if previews and is_preview and not outer.finished:
                shown = max(min(bound - offset, others()), outer.bound)
                outer.preview(shown, min(cost - offset, outer.cost))

        self.watch(pass_on)

    def take_bound(self, bound: float, offset: float = 0) -> None:
        """Take the bound of another search, in which each solution costs `offset` more.

        Unless its sums are exact, it has added the costs in another order and to a larger total.
        """
        is_exact = self.integral and abs(bound) < EXACT_SUMS / 8
        noise = 0 if is_exact or math.isinf(bound) else ROUNDING * abs(bound)
        if bound - offset >= self.cost - noise:
            self.finish()
        else:
            self.raise_bound(bound - offset - noise)

    def offer(self, solution: Solution, cost: float) -> bool:
        with self._lock:
            if cost >= self.cost:
                return False
            self.solution = solution
            self.cost = cost
            self._settle()
            return True

    def raise_bound(self, bound: float) -> None:
        """Record that no solution within the cutoff costs less than `bound`."""
        if self.integral and -math.inf < bound < self.cost:
            bound = math.ceil(bound - _margin(bound))
        with self._lock:
            if bound > self.bound:
                self.bound = bound
                self._settle()

    def finish(self) -> None:
        """Record that the search was complete."""
        self.raise_bound(math.inf)

    def _settle(self) -> None:
        if self.bound > self.cutoff or self.bound > self.cost:
            self.bound = self.cost
        self._on_change(self.bound, self.cost)


def _margin(value: float) -> float:
    return UNIT_MARGIN + ROUNDING * abs(value)
