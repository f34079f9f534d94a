"""Prizes and memories that make the cheapest walk of the relaxation nearly a route."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import _core
from ..._arrays import Reals
from ..._run import Run
from ..._search import Search
from .task import Task


@dataclass(frozen=True)
class RelaxationSettings:
    # Beyond this, its tables and its rounds are too large.
    most_stops: int = 500
    first_memory: int = 5
    # While prizes are sought, times count as equal within this share of a usual window.
    time_tolerance: float = 0.03
    # The step is this share of what would close the gap, and changes with success and failure.
    first_step: float = 0.3
    growth: float = 1.2
    largest_step: float = 10
    decay: float = 0.7
    patience: int = 4
    # The weight of the newest walk in the direction of a step.
    newest_share: float = 0.15
    # Without a route, the optimum is taken to lie this share above the bound.
    guessed_gap: float = 0.1
    # A label takes 24 bytes.
    most_labels: int = 2 * 10**7


class Relaxation:
    """The volume algorithm (Barahona and Anbil): a stop that recent walks miss gains in prize."""

    def __init__(self, task: Task, timetable: _core.Timetable, search: Search[Any], run: Run):
        self._timetable, self._search, self._run = timetable, search, run
        self._settings = settings = run.settings(RelaxationSettings)
        self._memories = _core.Memories(timetable, settings.first_memory)
        self._prizes: Reals = timetable.first_prizes()
        self._tolerance = settings.time_tolerance * float(np.median(task.latest - task.earliest))
        self._direction: Reals = np.zeros(len(task.stops))
        self._step = settings.first_step
        # Where there is no route the bound grows without end, and passing this proves that.
        self._ceiling = 2 * timetable.dearest_route() + 1

    def improve(self, rounds: int, most_memory: int) -> bool:
        """Return False if the labels or the time ran out."""
        settings, prizes, best, failures = self._settings, self._prizes, -math.inf, 0
        for _ in range(rounds):
            walks = self._walks(prizes, self._tolerance)
            if not walks.is_complete or walks.value == math.inf:
                return walks.is_complete
            missed = 1 - np.bincount(walks.best_walk, minlength=len(prizes))
            missed[0] = 0
            share = settings.newest_share if self._direction.any() else 1
            self._direction = self._direction + share * (missed - self._direction)
            if walks.value > best:
                if missed @ self._direction > 0:
                    self._step = min(self._step * settings.growth, settings.largest_step)
                self._prizes, best, failures = prizes, walks.value, 0
                if not missed.any() or best > min(self._search.cutoff, 2 * self._ceiling):
                    break
            elif (failures := failures + 1) % settings.patience == 0:
                self._step *= settings.decay
            self._memories.forbid_cycles(walks.best_walk, most_memory)
            gap = min(self._search.cost - best, settings.guessed_gap * abs(best))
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
        most = self._settings.most_labels
        with self._run.timed("relaxation"):
            return _core.Completions(
                self._timetable, self._memories, prizes, tolerance, most, self._run.deadline
            )
