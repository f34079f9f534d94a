"""The proof for the prize problems: a circuit that may leave stops out."""

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals, spread
from ....solvers.session import counted
from ....solvers.strong_branching import Trials
from ..columns import Columns
from ..cuts import ArcCuts, MoreCuts
from ..orders import evolved_near
from ..proof import ArcModel, Pairs, first_columns, prove_circuits
from ..visits import VisitModel
from .search import EVEN_CHANCE, ROUNDING_COOLING, PrizeSolver

# Rounding serves the customers whose LP value is above a random number in this range.
LIKELY_ABOVE = (0.2, 0.7)
# The stops that it serves are put in order by evolving a tour for each so many of them.
STOPS_PER_TOUR = 20
# At these roundings whole routes evolve as well, in a population of this size.
POPULATION_AT = {2: 80, 12: 160, 48: 320}
# The first routes follow the LP, but for this share, since it leaves out some stops of the best.
EVEN_SHARE = 0.4
# A visit is nearly always the best split, so our tree tries no cuts.
TRIALS = Trials(columns=lambda split: 3, cuts=0, pivots=40)


class PrizeCircuit(PrizeSolver):
    _may_be_sampled = True
    _roundings = 0

    def solve(self) -> None:
        self._offer_best_single_stop()
        if len(self._nodes) <= 2:
            self._search.finish()
        if not (self._search.finished or self._run.expired()):
            usable = self._steps_within_budget()
            pairs = Pairs(
                self._lengths, usable, self.directed, 1, [self._ring], self._may_be_sampled
            )
            prove_circuits(pairs, self._problem_on, self._search, self._run)

    def _problem_on(self, usable: Flags) -> ArcModel:
        routing = self._routing
        run = self._run
        rings = self._visit_model(usable)
        model = rings.model
        model.cost[rings.visits] = -self._prize
        model.cost[rings.arcs] = routing.vehicle.travel_weight * rings.lengths
        # The search has seen the routes that are too short for the model.
        model.lower[rings.visits[0]] = 1
        budget_row = len(model.rows)
        limits = self._add_limits(rings)
        has_budget_row = 0 < routing.vehicle.budget < rings.lengths.sum()

        def length_price(duals: Reals) -> float:
            return routing.vehicle.travel_weight + (
                duals[budget_row] / routing.vehicle.budget if has_budget_row else 0
            )

        columns = rings.columns()
        more = MoreCuts(lambda point: counted(run, limits.separate(point)), len(columns))
        return ArcModel(
            model,
            columns,
            first_columns(columns, [self._ring]),
            ArcCuts(self._separator(run.seed), run, more),
            lambda used: self._offer(used.walk_from(0)),
            self._round_off,
            suits_own_tree=False,
            trials=TRIALS,
            length_price=length_price,
        )

    def _visit_model(self, usable: Flags) -> VisitModel:
        return VisitModel.of_pairs(self._lengths, usable, self.directed)

    def _offer_best_single_stop(self) -> None:
        routing = self._routing
        trips = self._lengths[0] + self._lengths[:, 0]
        fitting = np.flatnonzero(
            (trips <= routing.vehicle.budget) & (self._demand <= routing.vehicle.capacity)
        )
        values = routing.vehicle.travel_weight * trips[fitting] - self._prize[fitting]
        self._offer(np.union1d(0, fitting[values.argmin()]))

    def _steps_within_budget(self) -> Flags:
        """A step that breaks the budget with just the ways to and from its ends is in no route."""
        lengths = self._lengths
        trips = lengths + lengths[:, 0]
        trips += lengths[0][:, None]
        within: Flags = trips <= self._routing.vehicle.budget
        np.fill_diagonal(within, False)
        return within if self.directed else within | within.T

    def _add_limits(self, rings: VisitModel) -> _core.LimitSeparator:
        """Add the rows of the budget and the capacity; return their separator."""
        routing = self._routing
        knapsacks = []
        served = rings.visits[1:]
        for columns, weights, limit in (
            (rings.arcs, rings.lengths, routing.vehicle.budget),
            (served, self._demand[1:], routing.vehicle.capacity),
        ):
            if limit < weights.sum():
                shares = weights / limit if limit else np.sign(weights)
                rings.model.at_most(1, np.sign(limit), (0, columns, shares))
                knapsacks.append(_core.Knapsack(columns, weights, limit))
        return _core.LimitSeparator(self._distances, served, routing.vehicle.budget, knapsacks)

    def _separator(self, seed: int) -> _core.CircuitSeparator:
        separator = _core.VisitSeparator(self.directed, 1, True, self._prize, seed)
        # A better route collects at least the best one's value, since travel never earns.
        separator.require_prize(-self._search.cutoff)
        return separator

    def _round_off(self, liked: Columns, values: Reals) -> None:
        threshold = self._random.uniform(*LIKELY_ABOVE)
        likely: Ints = liked.tails[(liked.tails == liked.heads) & (values > threshold)]
        ring = liked.order_near(values, np.union1d(0, likely), self._lengths, self._random)
        among, kept = liked.among(ring)
        lengths = self._lengths[np.ix_(ring, ring)]
        tours = 2 + len(ring) // STOPS_PER_TOUR
        order = evolved_near(among, values[kept], lengths, np.arange(len(ring)), tours, self._run)
        self._improve(ring[order], ROUNDING_COOLING)
        self._roundings += 1
        if population := POPULATION_AT.get(self._roundings):
            is_visit = liked.tails == liked.heads
            visits = spread(len(self._nodes), liked.tails[is_visit], values[is_visit])
            self._evolve(visits + EVEN_SHARE * (EVEN_CHANCE - visits), population)
