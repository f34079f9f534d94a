"""Set partitioning: the best plan that can be put together from some routes."""

import math
from contextlib import closing
from itertools import count

import numpy as np

from .... import solvers
from ...._core import Effort as SeparationEffort
from ....base.arrays import Reals
from ....base.lists import Lists
from ....base.run import Run
from ....base.search import Search
from ....solvers.model import NO_ROWS, Model, Rows
from ....solvers.scaling import power_towards
from ....solvers.session import Formulation
from .effort import Effort
from .plans import Plans
from .stations import Route

# A solver is quick with about so many entries, and an LP with ten times as many.
_MOST_ENTRIES = 30_000
_LP_FACTOR = 10


def choose_among_all(plans: Plans, routes: list[tuple[Route, float]], run: Run) -> None:
    """Every route of some best plan is among these, so the solver's bounds are the search's."""
    solvers.branch_and_cut(_formulation(plans, routes), plans.search, run)


def recombine(plans: Plans, effort: Effort, run: Run) -> None:
    """Look for a better plan among the routes that were seen last."""
    recent = list(reversed(plans.pool.values()))
    routes = _first(recent, _MOST_ENTRIES * _LP_FACTOR)
    if not routes or run.expired():
        return
    with run.timed("set partitioning"):
        best = plans.search.solution or []
        routes = [
            *(plans.pool.get((k, frozenset(j))) or ((k, j), plans.note(k, j)) for k, j in best),
            *routes,
        ]
        routes = list(dict(routes).items())
        reduced = _reduced_costs(_formulation(plans, routes).model, run)
        if reduced is None:
            return
        order = np.argsort(reduced[: len(routes)], kind="stable")
        routes = _first([routes[at] for at in order], _MOST_ENTRIES)
        # Its bounds hold only for these routes, so the solver gets a search of its own.
        own: Search[None] = Search(plans.search.integral)
        own.offer(None, plans.search.cost)
        steps = count()

        def keep_to_effort(point: Reals, kind: SeparationEffort) -> Rows:
            if effort.spent(next(steps)) >= 1:
                own.finish()
            return NO_ROWS

        def accept(point: Reals) -> None:
            formulation.accept(point)
            own.offer(None, plans.search.cost)

        formulation = _formulation(plans, routes)
        limited = Formulation(formulation.model, accept, keep_to_effort, solver_heuristics=True)
        # Its tree is no part of the proof's, so it is kept out of the statistics.
        solvers.branch_and_cut(limited, own, run.part(1))


def _first(routes: list[tuple[Route, float]], entries: int) -> list[tuple[Route, float]]:
    sizes = np.cumsum([len(jobs) for (_, jobs), _ in routes])
    return routes[: np.searchsorted(sizes, entries) + 1]


def _formulation(plans: Plans, routes: list[tuple[Route, float]]) -> Formulation:
    prizes = plans.stations.prizes
    vehicles = plans.stations.routing.vehicles
    jobs = Lists.of(own for (_, own), _ in routes)
    optional = np.flatnonzero(np.isfinite(prizes))
    model = Model()
    taken = model.add_columns(len(routes), [cost for _, cost in routes])
    left = model.add_columns(len(optional), prizes[optional])
    model.equal(len(prizes), 1, (jobs.items, taken[jobs.owners], 1), (optional, left, 1))
    kinds = np.array([kind for (kind, _), _ in routes], dtype=int)
    model.at_most(len(vehicles), [vehicle.count for vehicle in vehicles], (kinds, taken, 1))

    def accept(point: Reals) -> None:
        plans.offer(routes[at][0] for at in np.flatnonzero(point[taken] > 0.5))

    return Formulation(model, accept)


def _reduced_costs(model: Model, run: Run) -> Reals | None:
    cost = model.cost * power_towards(float(np.median(model.cost)) or 1, 10)
    cost = np.minimum(cost, 2.0**30)
    upper = np.full(model.column_count, math.inf)
    with closing(solvers.new_linear_program(run)) as lp:
        lp.add_columns(cost, model.lower, upper, Rows.of(model.column_count, 0, []))
        lp.add_rows(model.rows)
        vertex = lp.solve()
    if vertex is None:
        return None
    return np.asarray(cost - model.rows.weighted_sum(vertex.duals, model.column_count))
