"""The depot problems on one-way streets: the routes as one directed cycle, like a relay's legs."""

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Flags, Ints, Reals
from ....base.run import Ingredient
from ....routing.depots import with_depots_split
from ....solvers.model import Model
from ..columns import Columns
from ..cuts import ArcCuts
from ..orders import evolved_near, short_order
from ..proof import ENTRIES_PER_COLUMN, ArcModel, Pairs, first_columns, prove_circuits
from ..sample import ENTRIES_PER_PAIR
from .search import ROUNDING_TOURS, Closure


class OneWayClosure(Closure):
    """In the model, depot d's stop is left as its start and entered as the end of the route before.

    So each solution is one cycle through all stops, and all cuts of such cycles hold. A step by way
    of a depot that bars other routes is an arc of its own, a passage.
    """

    _may_be_sampled = True

    def solve(self) -> None:
        if len(self._lengths) == 2:
            self.search.finish()
        if self.search.finished or self._run.expired():
            return
        costs = self._cheapest_steps()
        search = self.search
        pairs = Pairs(
            costs,
            np.isfinite(costs),
            True,
            self._depot_count,
            [np.concatenate(search.best)],
            self._may_be_sampled,
        )
        prove_circuits(pairs, self._problem_on, search, self._run)

    def _problem_on(self, usable: Flags) -> ArcModel:
        size = len(usable)
        count = self._depot_count
        columns, passed = self._columns(usable)
        via = columns.take(np.arange(len(columns) - len(passed), len(columns)))
        run = self._run
        separator = _core.RelaySeparator(
            size, count, via.ids, via.tails, via.heads, passed, run.seed
        )
        return ArcModel(
            self._model(columns),
            columns,
            first_columns(columns, [np.concatenate(self.search.best)]),
            ArcCuts(separator, run),
            lambda used: self.offer(self._rings_of(used.walk_from(0))),
            self._round_off,
        )

    def _measure(self) -> tuple[Reals, Reals]:
        routing = self._routing
        count = self._depot_count
        stops = np.append(routing.depots, routing.stops)
        idle = np.zeros(count)
        if routing.depot_rule != DepotRule.own_routes:
            return routing.streets.distances(stops, self._run.last_chance), idle
        streets, ends = with_depots_split(routing)
        table = streets.distances(np.append(stops, ends), self._run.last_chance)
        lengths, homeward = np.hsplit(table[: len(stops)], [len(stops)])
        lengths[count:, :count] = homeward[count:]
        return lengths, homeward.diagonal() if routing.all_used else idle

    def _better_order(self, lengths: Reals, kicks_per_stop: float) -> Ints:
        """One small evolution will do, since the large ones wait for the LP."""
        return short_order(lengths, True, self._run)

    def _columns(self, usable: Flags) -> tuple[Columns, Ints]:
        """Return all arcs, with the passages last, and the depot that each of those passes."""
        costs = self._step_costs()
        tails, heads = np.nonzero(usable & np.isfinite(costs))
        via_tails, via_heads, via_costs, passed = self._passages(usable)
        lengths = np.append(costs[tails, heads], via_costs)
        ends = np.append(tails, via_tails), np.append(heads, via_heads)
        return Columns.numbered(len(costs), True, *ends, lengths), passed

    def _step_costs(self) -> Reals:
        """Return the costs of all arcs but the passages, as a matrix."""
        count = self._depot_count
        depots = np.arange(self._depot_count)
        outward, homeward = self._round_trips()
        costs = self._lengths.copy()
        costs[:count, :count] = np.inf
        costs[:count, count:] = outward + self._routing.fees[:, None]
        costs[count:, (depots + 1) % count] = homeward.T
        costs[depots, (depots + 1) % count] = self._idle
        np.fill_diagonal(costs, np.inf)
        return costs

    def _cheapest_steps(self) -> Reals:
        """Return the least cost of an arc or a passage, for each pair."""
        costs = self._step_costs()
        count = self._depot_count
        if self._routing.depot_rule == DepotRule.own_routes:
            between = costs[count:, count:]
            for outward, homeward in zip(*self._round_trips(), strict=True):
                self._run.afford(ENTRIES_PER_PAIR * costs.size)
                np.minimum(between, homeward[:, None] + outward, out=between)
            np.fill_diagonal(costs, np.inf)
        return costs

    def _passages(self, usable: Flags) -> tuple[Ints, Ints, Reals, Ints]:
        """Return the tails, heads, costs and depots of the passages that beat the way round."""
        count = self._depot_count
        none = np.zeros(0, dtype=int)
        found = [(none, none, np.zeros(0), none)]
        if self._routing.depot_rule == DepotRule.own_routes:
            direct = self._lengths[count:, count:]
            passage_count = 0
            for depot, (outward, homeward) in enumerate(zip(*self._round_trips(), strict=True)):
                # Every passage so far is still to become a column.
                self._run.afford(ENTRIES_PER_COLUMN * passage_count)
                is_shorter = homeward[:, None] + outward < direct
                tails, heads = np.nonzero(is_shorter & usable[count:, count:])
                costs = homeward[tails] + outward[heads]
                found.append((count + tails, count + heads, costs, np.full(len(costs), depot)))
                passage_count += len(costs)
        tails, heads, costs, depots = map(np.concatenate, zip(*found, strict=True))
        return tails, heads, costs, depots

    def _round_trips(self) -> tuple[Reals, Reals]:
        """Return, by depot and customer, the way out and the way home; infinite without both."""
        count = self._depot_count
        outward = self._lengths[:count, count:]
        homeward = self._lengths[count:, :count].T
        possible = np.isfinite(outward + homeward)
        return np.where(possible, outward, np.inf), np.where(possible, homeward, np.inf)

    def _model(self, columns: Columns) -> Model:
        count = self._depot_count
        model = Model()
        is_idle = (columns.tails < count) & (columns.heads < count)
        arcs = model.add_columns(len(columns), columns.lengths, priority=is_idle)
        model.equal(2 * columns.size, 1)
        if self._routing.most_used < count:
            model.at_least(1, count - self._routing.most_used, (0, arcs[is_idle], 1))
        return model

    def _rings_of(self, cycle: Ints) -> list[Ints]:
        pieces = np.split(cycle, np.flatnonzero(cycle < self._depot_count)[1:])
        return sorted(pieces, key=lambda piece: piece[0])

    def _round_off(self, liked: Columns, values: Reals) -> None:
        """Evolve cycles through all stops, which mostly bring each route home by themselves."""
        run = self._run
        if not run.uses(Ingredient.LOCAL_SEARCH):
            return
        costs = self._costs_with_likeliest_depots(liked, values)
        start = liked.order_near(values, np.arange(liked.size), costs, self._random)
        cycle = evolved_near(liked, values, costs, start, ROUNDING_TOURS, run)
        self._take_up(self._rings_of(cycle))

    def _costs_with_likeliest_depots(self, liked: Columns, values: Reals) -> Reals:
        """Return the model's costs, in which only as many depots as may open are worth opening."""
        count = self._depot_count
        costs = self._step_costs()
        starts = (liked.tails < count) & (liked.heads >= count)
        opened = np.bincount(liked.tails[starts], values[starts], count)
        closed = np.flatnonzero(~self._likeliest_depots(opened))
        # The passages that the LP likes are open to all routes here.
        np.minimum.at(costs, (liked.tails, liked.heads), liked.lengths)
        costs[closed, count:] = np.inf
        return np.minimum(costs, 2 * self.search.cost, out=costs)
