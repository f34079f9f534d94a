"""PyVRP's iterated local search, within our limits, and with its routes kept for our pool."""

import warnings
from typing import Any

from ....base.extras import import_extra
from ....base.run import Run
from .effort import Effort
from .plans import GivenRoutes, Plans
from .pyvrp_model import Model

# The penalty for a usual amount too much, in usual legs, and the range in which it may move.
_FIRST_PENALTY = 10
_LEAST_PENALTY = 1e-3
_MOST_PENALTY = 1e4
_STEPS_BETWEEN_PENALTIES = 100
# The routes of a plan are kept if it is within this share of the best.
_GOOD_SHARE = 0.01
# Reading a plan takes as long as a step, so a better one is offered only so often.
_STEPS_BETWEEN_OFFERS = 50
# With more jobs, one search of all moves takes too long to keep a time limit.
_MOST_JOBS_FOR_ALL_MOVES = 1500


def improve(
    model: Model, start: GivenRoutes, plans: Plans, effort: Effort, run: Run
) -> GivenRoutes:
    """Return the best routes by PyVRP's own rules, which may break some of ours."""
    pyvrp = import_extra("pyvrp", None)
    data = model.data
    watcher = _Watcher(model, plans, effort)
    with run.timed("library search"), warnings.catch_warnings():
        # It warns if it finds no plan, which our own message says too.
        warnings.filterwarnings("ignore", module="pyvrp")
        random = pyvrp.RandomNumberGenerator(seed=run.seed)
        moves = pyvrp.search.LocalSearch(
            data, random, pyvrp.search.compute_neighbours(data), pyvrp.search.PerturbationManager()
        )
        for operator in pyvrp.search.OPERATORS:
            if operator.supports(data):
                moves.add_operator(operator(data))
        limits = pyvrp.PenaltyParams(
            _STEPS_BETWEEN_PENALTIES, min_penalty=_LEAST_PENALTY, max_penalty=_MOST_PENALTY
        )
        first = [_FIRST_PENALTY] * data.num_load_dimensions, _FIRST_PENALTY, _FIRST_PENALTY
        is_small = len(plans.stations.prizes) <= _MOST_JOBS_FOR_ALL_MOVES
        settings = pyvrp.IteratedLocalSearchParams(exhaustive_on_best=is_small, callbacks=watcher)
        search = pyvrp.IteratedLocalSearch(
            data, pyvrp.PenaltyManager(first, limits), moves, model.solution_of(start), settings
        )
        best = search.run(watcher.is_done, collect_stats=False).best
    routes = list(map(model.route_of, best.routes()))
    plans.offer(routes)
    return routes


class _Watcher:
    """PyVRP's callbacks."""

    def __init__(self, model: Model, plans: Plans, effort: Effort) -> None:
        self._model = model
        self._plans = plans
        self._effort = effort
        self._steps = 0
        self._unoffered: Any = None
        self._seen: set[tuple[int, ...]] = set()

    def is_done(self, best_cost: int) -> bool:
        return self._effort.spent(self._steps) >= 1 or self._plans.search.finished

    def on_best(self, best: Any) -> None:
        self._unoffered = best

    def on_iteration(self, current: Any, candidate: Any, best: Any, evaluator: Any) -> None:
        self._steps += 1
        if self._unoffered is not None and self._steps % _STEPS_BETWEEN_OFFERS == 0:
            self._plans.offer(map(self._model.route_of, self._unoffered.routes()))
            self._unoffered = None
        excess = evaluator.penalised_cost(candidate) - evaluator.penalised_cost(best)
        if excess <= _GOOD_SHARE * best.distance():
            self._plans.note_all(
                map(self._model.route_of, filter(self._is_new, candidate.routes()))
            )

    def _is_new(self, route: Any) -> bool:
        """Routes of one length and size are taken to be the same, which saves reading them."""
        key = route.distance(), len(route), route.vehicle_type()
        is_new = key not in self._seen and route.is_feasible()
        self._seen.add(key)
        return is_new

    def on_start(self, search: Any) -> None: ...

    def on_restart(self, best: Any) -> None: ...

    def on_end(self, result: Any) -> None: ...
