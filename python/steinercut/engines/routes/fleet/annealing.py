"""The core's own search, which gives the first plan and serves the rules that PyVRP lacks."""

import numpy as np

from .... import _core
from ....base.run import Run
from .effort import Effort
from .plans import GivenRoutes, Plans

_STEPS_AT_ONCE = 200
# As shares of a usual leg: where a search begins that is to forget a large plan, to forget a small
# one, to change it, to mend it, or to polish it; and where each ends.
MOLTEN = 4
HOT = 2
WARM = 0.35
LUKEWARM = 0.2
MILD = 0.05
_COLD = 0.008


class Annealing:
    def __init__(self, plans: Plans, dearest_plan: float, run: Run) -> None:
        self._plans = plans
        self._run = run
        self._search = _core.Rebuilding(plans.stations.fleet, 2 * dearest_plan, run.seed)
        self._offered = np.inf

    @property
    def routes(self) -> GivenRoutes:
        """The best that it has found, which may leave out jobs that must be done."""
        return self._search.best()

    def start_from(self, routes: GivenRoutes) -> None:
        with self._run.timed("local search"):
            self._search.start_from(list(routes), self._run.last_chance)
        self._offer()

    def cool(self, heat: float, effort: Effort) -> int:
        """Returns the steps that it took."""
        usual_leg = self._usual_leg()
        steps = 0
        while (spent := effort.spent(steps)) < 1 and not self._plans.search.finished:
            temperature = usual_leg * heat * (_COLD / heat) ** spent
            with self._run.timed("local search"):
                self._search.run(_STEPS_AT_ONCE, temperature, self._run.deadline)
            steps += _STEPS_AT_ONCE
            self._offer()
        if not self._run.expired():
            self._plans.note_all(self._search.take_good_routes())
        return steps

    def _offer(self) -> None:
        if self._search.best_cost < self._offered:
            self._offered = self._search.best_cost
            self._plans.offer(self._search.best())

    def _usual_leg(self) -> float:
        """The dearest legs are left out, since some may stand for a missing road."""
        fleet = self._plans.stations.fleet
        halts = (halt for route in self._search.best() for halt in fleet.halts(*route)[1:])
        legs = np.array([cost for _, cost, *_ in halts] or [0])
        typical = np.median(legs[legs > 0]) if legs.any() else 1
        return float(np.minimum(legs, 10 * typical).mean()) or 1
