"""Lin-Kernighan on the distances between stops."""

from itertools import count

import numpy as np

from ... import _core
from ...base.arrays import Ints, Reals
from ...base.run import Ingredient, Run
from ...base.tolerances import LEAST_HINT

# The neighbours that a search tries at each stop.
NEIGHBOURS = 8


class LocalSearch:
    """Orders are permutations of the stops 0..n-1. Each call kicks with a new seed."""

    def __init__(self, distances: _core.Distances, run: Run) -> None:
        self.distances = distances
        self._run = run
        self._near = _core.Candidates(distances, False, NEIGHBOURS)
        self._seeds = count(run.seed)
        self._hints: tuple[Ints, Ints] = (np.zeros(0, dtype=int), np.zeros(0, dtype=int))

    def improve(self, order: Ints, kicks_per_stop: float) -> tuple[Ints, float]:
        run = self._run
        kicks = int(kicks_per_stop * len(order))
        if not run.uses(Ingredient.LOCAL_SEARCH):
            return order, self.distances.length(order)
        with run.timed("local search"):
            order = _core.improve_tour(
                self._near, order, *self._hints, kicks, next(self._seeds), run.deadline
            )
        return order, self.distances.length(order)

    def follow(
        self, tails: Ints, heads: Ints, values: Reals, kicks_per_stop: float
    ) -> tuple[Ints, float]:
        """Build an order from the edges that an LP likes best, and keep trying those edges."""
        liked = np.argsort(-values, kind="stable")[: np.count_nonzero(values > LEAST_HINT)]
        self._hints = (tails[liked], heads[liked])
        return self.improve(self.distances.greedy_tour(*self._hints), kicks_per_stop)
