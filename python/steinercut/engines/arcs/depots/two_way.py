"""The proof for the depot problems on two-way streets: rings on the shortest paths."""

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Flags, Reals, positions
from ....base.run import Ingredient
from ....base.tolerances import LEAST_HINT
from ..columns import Columns
from ..cuts import ArcCuts
from ..orders import evolved_near, short_order
from ..proof import ArcModel, Pairs, first_columns, prove_circuits
from ..visits import VisitModel
from .giant_tour import GiantTour
from .search import ROUNDING_TOURS, Closure


class TwoWayClosure(Closure):
    """A customer is on a ring, or has a return trip of its own from a depot."""

    def solve(self) -> None:
        if self.search.finished or self._run.expired():
            return
        self.evolve()
        count = self._depot_count
        usable = np.isfinite(self._lengths)
        usable[:count, :count] = False
        np.fill_diagonal(usable, False)
        pairs = Pairs(self._lengths, usable, False, count, self.search.best)
        prove_circuits(pairs, self._problem_on, self.search, self._run)

    def follow_streets(self, times: Reals) -> None:
        """Round the crossings of each street. Other nodes stand for a stop that they lead to."""
        routing = self._routing
        used = np.flatnonzero(times > LEAST_HINT)
        used = used[np.argsort(times[used])]
        ends = np.array([routing.streets.tails[used], routing.streets.heads[used]])
        stop = positions(routing.streets.size, np.append(routing.depots, routing.stops))
        stop[routing.depots] = np.arange(self._depot_count)
        while (is_new := (stop[ends] < 0) & (stop[ends[::-1]] >= 0)).any():
            stop[ends[is_new]] = stop[ends[::-1][is_new]]
        tails, heads = np.sort(stop[ends], axis=0)
        kept = (tails >= 0) & (tails != heads) & (heads >= self._depot_count)
        steps = tails[kept], heads[kept]
        liked = Columns.numbered(len(self._lengths), False, *steps, self._lengths[steps])
        self._round_off(liked, np.minimum(times[used][kept], 1))

    def _problem_on(self, usable: Flags) -> ArcModel:
        size = len(usable)
        count = self._depot_count
        rings = VisitModel.of_pairs(self._lengths, usable, directed=False)
        rings.model.cost[rings.arcs] = rings.lengths
        # With true shortest paths, a depot's loops join into one at no cost.
        one_each = self._routing.depot_rule != DepotRule.own_routes
        self._add_depots(rings, one_each)
        columns = rings.columns()
        first = first_columns(columns, self.search.best)
        trips, homes, served = self._trips
        first[trips[self._lengths[homes, served] > 0]] = False
        separator = _core.VisitSeparator(False, count, one_each, np.zeros(size), self._run.seed)
        cuts = ArcCuts(separator, self._run)
        return ArcModel(rings.model, columns, first, cuts, self._accept, self._round_off)

    def _add_depots(self, rings: VisitModel, one_each: bool) -> None:
        routing = self._routing
        model = rings.model
        count = self._depot_count
        depots, customers = np.split(rings.visits, [count])
        model.priority[rings.visits] = 0
        homes, served = np.nonzero(np.isfinite(self._lengths[:count, count:]))
        trips = model.add_columns(len(homes), 2 * self._lengths[homes, count + served])
        self._trips = trips, homes, count + served
        model.equal(len(customers), 1, (customers - count, customers, 1), (served, trips, 1))
        leaving = (depots, depots, 1), (homes, trips, 1)
        if one_each:
            is_open = model.add_columns(count, routing.fees, priority=1)
            model.equal(count, 0, *leaving, (depots, is_open, -1))
            if routing.most_used < count:
                model.at_most(1, routing.most_used, (0, is_open, 1))
            return
        # The number of a depot's rings is whole once its edges are.
        model.upper[depots] = len(customers)
        model.integer[depots] = False
        if routing.all_used:
            idle = model.add_columns(count, self._idle, priority=1)
            model.at_least(count, 1, *leaving, (depots, idle, 1))

    def _accept(self, used: Columns) -> None:
        trips, homes, served = self._trips
        taken = np.isin(trips, used.ids)
        depots = range(self._depot_count)
        self.offer([np.append(used.walk_from(d), served[taken & (homes == d)]) for d in depots])

    def _round_off(self, liked: Columns, values: Reals) -> None:
        if not self._run.uses(Ingredient.LOCAL_SEARCH):
            return
        leaving = (liked.tails < self._depot_count) & (liked.tails != liked.heads)
        opened = np.bincount(liked.tails[leaving], values[leaving], self._depot_count)
        giant = self._giant_tour(self._likeliest_depots(opened))
        start = giant.cycle(self.search.best)
        population = ROUNDING_TOURS
        cycle = evolved_near(*giant.hints(liked, values), giant.costs, start, population, self._run)
        self._take_up(giant.rings(cycle))

    def evolve(self) -> None:
        if self._run.uses(Ingredient.LOCAL_SEARCH):
            opened = np.array([len(ring) for ring in self.search.best], dtype=float) - 1
            giant = self._giant_tour(self._likeliest_depots(opened))
            start = giant.cycle(self.search.best)
            self._take_up(giant.rings(short_order(giant.costs, False, self._run, start)))

    def _giant_tour(self, may_open: Flags) -> GiantTour:
        return GiantTour(self._lengths, self._routing.fees, self._idle, may_open, self.search.cost)
