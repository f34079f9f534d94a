"""Good tours on a full matrix, by evolution in ever larger populations."""

from collections.abc import Callable
from itertools import count

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, Reals, begun_at
from ...base.run import Ingredient, Run
from ...base.search import Search
from ..distances import cycle_length
from .columns import Columns

FEWEST_STOPS = 5
NEIGHBOURS = 10
CHILDREN = 30
PATIENCE = 20
FIRST_POPULATION = 4
# No time is kept for an evolution that would get less than this share of the last one's.
LEAST_TIME_SHARE = 0.5


class TourSearch:
    """Offers `search` orders of the stops that begin at stop 0."""

    def __init__(self, lengths: Reals, directed: bool, search: Search[Ints], run: Run) -> None:
        self.lengths = lengths
        self.directed = directed
        self.search = search
        self.run = run
        self._seeds = count(run.seed)
        finite = np.isfinite(lengths)
        usable = lengths if finite.all() else np.where(finite, lengths, 2 * search.cost)
        self._distances = _core.Distances(len(lengths), usable.ravel())
        self._near: _core.Candidates | None = None
        # The best cost after each evolution that an LP has guided.
        self._guided_costs: list[float] = []
        self._guided_seconds = 0.0

    @property
    def is_confirmed(self) -> bool:
        """Whether two guided evolutions running have left the same best tour."""
        return self._guided_costs[-2:] == [self.search.cost] * 2

    def last_call(self) -> Callable[[], bool] | None:
        """Return what tells that one more evolution must begin, to end by the time limit.

        A solve that is stopped is wanted for its tour more than for its bound.
        """
        deadline = self.run.deadline
        needed = self._guided_seconds
        if self.is_confirmed or deadline.remaining() < LEAST_TIME_SHARE * needed:
            return None
        return lambda: deadline.remaining() < needed

    def start(self) -> None:
        if self.search.solution is None:
            self.offer(self._distances.greedy_tour([], []))
        if len(self.lengths) >= FEWEST_STOPS and not self.run.last_chance.expired():
            with self.run.timed("local search"):
                self._near = _core.Candidates(self._distances, self.directed, NEIGHBOURS)
        self.evolve(FIRST_POPULATION)

    def evolve(self, population: int) -> None:
        self._evolve(self._near, population, self.run.deadline)

    def evolve_by_lp(
        self, population: int, arcs: Columns, reduced: Reals, deadline: _core.Deadline
    ) -> None:
        """Evolve tours that start out short under the reduced costs of an LP on these arcs."""
        if not self._near:
            return
        with self.run.timed("local search"):
            reduced = np.clip(reduced, 0, self.search.cost)
            matrix = np.full(self.lengths.shape, reduced.max() + self.search.cost / arcs.size)
            matrix[arcs.tails, arcs.heads] = reduced
            if not self.directed:
                matrix[arcs.heads, arcs.tails] = reduced
            distances = _core.Distances(arcs.size, matrix.ravel())
            guide = _core.Candidates(distances, self.directed, NEIGHBOURS)
        began = deadline.elapsed()
        self._evolve(guide, population, deadline)
        self._guided_seconds = deadline.elapsed() - began
        self._guided_costs.append(self.search.cost)

    def offer(self, order: Ints) -> None:
        order = begun_at(order, 0)
        self.search.offer(order, cycle_length(order, self.lengths))

    def likely_steps(self, per_stop: int) -> Flags:
        """Return a matrix that marks the best tour's steps, and the likeliest from each stop."""
        likely = np.full(self.lengths.shape, self._near is None)
        if self._near:
            tails, heads = (
                ends.reshape(len(likely), -1)[:, :per_stop] for ends in self._near.arcs()
            )
            likely[tails, heads] = True
        likely[self.search.best, np.roll(self.search.best, -1)] = True
        return likely if self.directed else likely | likely.T

    def _evolve(
        self, guide: _core.Candidates | None, population: int, deadline: _core.Deadline
    ) -> None:
        run = self.run
        if self._near and guide and not self.search.finished and run.uses(Ingredient.LOCAL_SEARCH):
            with run.timed("local search"):
                seed = next(self._seeds)
                self.offer(
                    self._near.evolve_tour(
                        guide,
                        self.search.best,
                        population,
                        CHILDREN,
                        PATIENCE,
                        seed,
                        deadline,
                    )
                )
