"""The prize problems on one-way streets: a directed circuit on the shortest paths."""

from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals
from ...engines.circuits.columns import Columns
from ...engines.circuits.orders import short_order
from ...engines.circuits.problem import ENTRIES_PER_COLUMN, Circuits
from ...engines.circuits.proof import solve_circuits
from ...solvers.model import Model
from ...solvers.session import counted
from .solver import PrizeSolver


@dataclass(frozen=True)
class OneWayPrizeSettings:
    # Beyond so many stops an annealing takes ever fewer of its slow steps, to leave the LP time.
    most_stops_in_full: int = 200


class OneWayPrizeSolver(PrizeSolver):
    """Column v says whether stop v is served, and the arcs follow."""

    directed = True

    def start(self) -> None:
        super().start()
        self._improve(self._reordered(self._ring), self._settings.rounding)

    def solve(self) -> None:
        task, run = self._task, self._run
        if self._search.finished or run.expired():
            return
        run.afford(ENTRIES_PER_COLUMN * self._lengths.size)
        columns = self._columns()
        stops, arcs = np.split(np.arange(len(columns)), [columns.size])
        model = Model()
        # The search has the empty route already, so the depot is left.
        model.add_columns(len(stops), -self._prize, lower=stops == 0, priority=1)
        model.add_columns(len(arcs), task.travel_weight * columns.lengths[arcs])
        for ends in (columns.tails, columns.heads):
            model.equal(len(stops), 0, (ends[arcs], arcs, 1), (stops, stops, -1))
        limits = self._add_limits(model, arcs, columns.lengths[arcs], stops[1:], stops[:1])
        problem = Circuits(
            model,
            columns,
            self._ring,
            self._separator,
            self._offer,
            self._round_off,
            lambda point: counted(run, limits.separate(point)),
        )
        solve_circuits(problem, self._search, run)

    def _items(self) -> int:
        size, most = len(self._nodes), self._run.settings(OneWayPrizeSettings).most_stops_in_full
        return min(size, most**3 // size**2 + 1)

    def _columns(self) -> Columns:
        stops = np.arange(len(self._lengths))
        usable = self._steps_within_budget()
        np.fill_diagonal(usable, False)
        tails, heads = (np.append(stops, ends) for ends in np.nonzero(usable))
        return Columns.numbered(len(stops), tails, heads, self._lengths[tails, heads])

    def _separator(self, seed: int) -> _core.CircuitSeparator:
        # A better route collects at least the best one's value, since travel never earns.
        return _core.VisitSeparator(self._prize, -self._search.cutoff, seed)

    def _round_off(self, liked: Columns, values: Reals) -> None:
        threshold = self._random.uniform(*self._settings.likely_above)
        likely = liked.tails[(liked.tails == liked.heads) & (values > threshold)]
        ring = liked.order_near(values, np.union1d(0, likely), self._lengths, self._random)
        self._improve(self._reordered(ring), self._settings.rounding)

    def _reordered(self, ring: Ints) -> Ints:
        """The annealing chooses stops well, but leaves a long ring in a poor order."""
        return ring[short_order(self._lengths[np.ix_(ring, ring)], self._run)]
