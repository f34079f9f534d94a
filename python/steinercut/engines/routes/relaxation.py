"""Prizes and memories that make the cheapest walk of the relaxation nearly a route."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ... import _core
from ...base.arrays import Reals
from ...base.run import Run
from ...base.search import Search
from ...routing import Windows

FIRST_MEMORY = 5
# While prizes are sought, times count as equal within this share of a usual window.
TIME_TOLERANCE = 0.03
# The step is this share of what would close the gap, and changes with success and failure.
FIRST_STEP = 0.3
GROWTH = 1.2
LARGEST_STEP = 10
DECAY = 0.7
PATIENCE = 4
# The weight of the newest walk in the direction of a step.
NEWEST_SHARE = 0.15
# Without a route, the optimum is taken to lie this share above the bound.
GUESSED_GAP = 0.1
# A label takes 24 bytes.
MOST_LABELS = 2 * 10**7


class Relaxation:
    """The volume algorithm (Barahona and Anbil): a stop that recent walks miss gains in prize."""

    def __init__(self, windows: Windows, timetable: _core.Timetable, search: Search[Any], run: Run):
        self._timetable = timetable
        self._search = search
        self._run = run
        self._memories = _core.Memories(timetable, FIRST_MEMORY)
        self._prizes: Reals = timetable.first_prizes()
        self._tolerance = TIME_TOLERANCE * float(np.median(windows.latest - windows.earliest))
        self._direction: Reals = np.zeros(len(self._prizes))
        self._step = FIRST_STEP
        # Where there is no route the bound grows without end, and passing this proves that.
        self._ceiling = 2 * timetable.dearest_route() + 1

    def improve(self, rounds: int, most_memory: int, pause: Callable[[], None]) -> bool:
        """Call `pause` before each round. Returns False if the labels or the time ran out."""
        prizes = self._prizes
        best = -math.inf
        failures = 0
        for _ in range(rounds):
            pause()
            walks = self._walks(prizes, self._tolerance)
            if not walks.is_complete or walks.value == math.inf:
                return walks.is_complete
            missed = 1 - np.bincount(walks.best_walk, minlength=len(prizes))
            missed[0] = 0
            share = NEWEST_SHARE if self._direction.any() else 1
            self._direction = self._direction + share * (missed - self._direction)
            if walks.value > best:
                if missed @ self._direction > 0:
                    self._step = min(self._step * GROWTH, LARGEST_STEP)
                self._prizes = prizes
                best = walks.value
                failures = 0
                if not missed.any() or best > min(self._search.cutoff, 2 * self._ceiling):
                    break
            elif (failures := failures + 1) % PATIENCE == 0:
                self._step *= DECAY
            self._memories.forbid_cycles(walks.best_walk, most_memory)
            gap = min(self._search.cost - best, GUESSED_GAP * abs(best))
            length = self._step * gap / (self._direction @ self._direction or 1)
            prizes = self._prizes + length * self._direction
        return True

    def completions(self) -> _core.Completions | None:
        """Raise the search's bound, and return the bounds for its labels if there is room."""
        walks = self._walks(self._prizes, 0)
        if not walks.is_complete:
            return None
        self._search.raise_bound(math.inf if walks.value > self._ceiling else walks.value)
        return walks

    def _walks(self, prizes: Reals, tolerance: float) -> _core.Completions:
        most = MOST_LABELS
        run = self._run
        with run.timed("relaxation"):
            return _core.Completions(
                self._timetable, self._memories, prizes, tolerance, most, run.deadline, run.threads
            )
