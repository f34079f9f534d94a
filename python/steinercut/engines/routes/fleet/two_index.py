"""A bound from the arcs between jobs, with rounded capacity cuts.

All depots are merged into node 0, and job j is node j + 1. An arc costs the least of any leg
between its ends. Every plan enters and leaves each job once, or pays its prize, so it is a point
of this LP that costs no more.
"""

from contextlib import closing

import numpy as np

from .... import _core, solvers
from ....base.arrays import Flags, Ints, Reals
from ....base.run import Run
from ....base.search import Search
from ....base.tolerances import AGREEMENT, LEAST_VIOLATION, LP_NOISE
from ....solvers.linear_program import LinearProgram, Vertex
from ....solvers.model import Entries, Rows
from ....solvers.scaling import power_towards
from ...obstacles.fleet import Prospects
from .bounds import demands_of
from .effort import Effort
from .stations import Route, Stations

# Beyond this, one round of the LP takes too long.
MOST_JOBS = 1500
_FIRST_ARCS = 5
_ARCS_A_ROUND = 3
_CUTS_A_ROUND = 150
# The loop ends after so many rounds that together gain less than this share of the gap.
_STALL_ROUNDS = 8
_LEAST_GAIN = 0.02
# The LP's costs are cut off at so many times a usual arc's.
_DEAREST = 2.0**16


def least_costs(stations: Stations) -> Reals:
    """Return the cost of each arc; infinite where no route can take it."""
    routing = stations.routing
    count = len(stations.job_of)
    legs = stations.table.costs()
    costs = np.full((len(routing.jobs) + 1,) * 2, np.inf)
    costs[1:, 1:] = _between_jobs(stations, legs[:count, :count])
    for vehicle, home, may_do in zip(
        routing.vehicles, stations.homes, stations.may_do, strict=True
    ):
        outward = stations.of_jobs.least(legs[home, :count]) + vehicle.fee
        homeward = stations.of_jobs.least(legs[:count, home])
        for own, more in ((costs[0, 1:], outward), (costs[1:, 0], homeward)):
            np.minimum(own, np.where(may_do, more, np.inf), out=own)
    np.fill_diagonal(costs, np.inf)
    if len(routing.jobs) <= MOST_JOBS:
        costs[1:, 1:][_clashes(stations)] = np.inf
    if pairs := routing.jobs.pairs:
        # The second job of a pair is neither first in its route nor before the other.
        costs[pairs.second + 1, pairs.first + 1] = np.inf
        costs[0, pairs.second + 1] = np.inf
        costs[pairs.first + 1, 0] = np.inf
    return costs


def _between_jobs(stations: Stations, legs: Reals) -> Reals:
    if len(legs) == len(stations.of_jobs):
        return legs
    return stations.of_jobs.least(stations.of_jobs.least(legs).T).T


def _clashes(stations: Stations) -> Flags:
    """Return the pairs of jobs that no vehicle can do one after the other."""
    may_do = stations.may_do.astype(np.float32)
    clashes: Flags = may_do.T @ may_do == 0
    windows = stations.routing.jobs.windows
    assert windows and windows.of_jobs
    if stations.is_timed:
        count = len(stations.job_of)
        times = stations.table.times(least=True)[:count, :count] + stations.stays[:count, None]
        opens = windows.of_jobs.least(windows.earliest[windows.of_jobs.items])
        closes = -windows.of_jobs.least(-windows.latest[windows.of_jobs.items])
        clashes |= opens[:, None] + (1 - AGREEMENT) * _between_jobs(stations, times) > closes
    return clashes


def nearest_bound(costs: Reals, prizes: Reals) -> float:
    """Each job is entered by some arc, or its prize is paid; and likewise left."""
    sums = (np.minimum(costs.min(axis=axis)[1:], prizes).sum() for axis in (0, 1))
    return float(max(sums)) * (1 - AGREEMENT)


class TwoIndexBound:
    """The rows are each job's way in, each job's way out, the number of vehicles, and the cuts.

    The first columns say that a job is left undone, and the others are some of the arcs.
    """

    def __init__(
        self,
        costs: Reals,
        prospects: Prospects,
        prizes: Reals,
        search: Search[list[Route]],
        run: Run,
    ) -> None:
        self._search = search
        self._run = run
        self._count = len(prizes)
        nearest = costs.min(axis=0)
        usual = nearest[np.isfinite(nearest) & (nearest > 0)]
        self._scale = power_towards(float(np.median(usual)) if len(usual) else 1, 6)
        self._costs = costs * self._scale
        self._prizes = prizes * self._scale
        self._demands = demands_of(prospects) or [(np.zeros(self._count), 1.0)]
        self._vehicles = min(sum(v.count for v in prospects.routing.vehicles), self._count)
        self._tails: Ints = np.zeros(0, dtype=int)
        self._heads: Ints = np.zeros(0, dtype=int)
        # For each cut: its nodes, what each job that is left undone counts for, and its right side.
        self._sets: Flags = np.zeros((0, self._count + 1), dtype=bool)
        self._reliefs: Reals = np.zeros((0, self._count))
        self._sides: Reals = np.zeros(0)

    def raise_bound(self, effort: Effort) -> None:
        run = self._run
        values: list[float] = []
        with run.timed("linear programs"), closing(solvers.new_linear_program(run)) as lp:
            self._start(lp)
            while effort.spent(len(values)) < 1 and not self._search.finished:
                if (vertex := lp.solve()) is None:
                    return
                reduced = self._price(vertex)
                is_priced = not self._add_arcs(lp, reduced, _ARCS_A_ROUND, below=-LP_NOISE * 10)
                values.append(self._search.bound)
                if len(values) > _STALL_ROUNDS:
                    gap = min(self._search.cost - values[-1], values[-1])
                    if is_priced and values[-1] - values[-_STALL_ROUNDS] < _LEAST_GAIN * gap:
                        return
                if not self._renew_cuts(lp, vertex) and is_priced:
                    return

    def _start(self, lp: LinearProgram) -> None:
        """Even a job that must be done may be left here, at a high price, so there is a point."""
        count = self._count
        jobs = np.arange(count)
        price = np.minimum(self._prizes, _DEAREST * 2**6)
        lp.add_columns(price, np.zeros(count), np.full(count, np.inf), Rows.of(count, 0, []))
        lp.add_rows(Rows.of(2 * count, 1, [(jobs, jobs, 1), (count + jobs, jobs, 1)], equal=True))
        lp.add_rows(Rows.of(1, -self._vehicles, []))
        first = self._costs.copy()
        first[0] = np.where(np.isfinite(first[0]), -1, np.inf)
        first[:, 0] = np.where(np.isfinite(first[:, 0]), -1, np.inf)
        self._add_arcs(lp, first, _FIRST_ARCS, below=np.inf)

    def _price(self, vertex: Vertex) -> Reals:
        """Return the reduced cost of every arc, and take the bound that the duals give.

        For any duals, a plan costs their value plus the reduced costs of its arcs and left jobs.
        """
        count = self._count
        entering = np.append(0, vertex.duals[:count])
        leaving = np.append(0, vertex.duals[count : 2 * count])
        fleet, *_ = signed = np.maximum(vertex.duals[2 * count :], 0)
        is_tight = signed[1:] > 0
        weights = signed[1:][is_tight]
        sets = self._sets[is_tight].astype(float)
        reduced: Reals = self._costs - leaving[:, None] - (entering + weights @ sets)
        reduced += (sets.T * weights) @ sets
        reduced[0] += fleet
        of_left = self._prizes - entering[1:] - leaving[1:] - weights @ self._reliefs[is_tight]
        # Each job is entered by one arc, or left undone, and left for the depot at most once.
        least = np.minimum(reduced.min(axis=0)[1:], of_left)
        terms = np.concatenate(
            [entering, leaving, [-fleet * self._vehicles], weights * self._sides[is_tight], least]
        )
        terms = np.append(terms, np.minimum(reduced[:, 0], 0))
        if np.isfinite(terms).all():
            self._search.raise_bound((terms.sum() - AGREEMENT * np.abs(terms).sum()) / self._scale)
        reduced[self._tails, self._heads] = np.inf
        return reduced

    def _add_arcs(self, lp: LinearProgram, ranks: Reals, most: int, below: float) -> bool:
        """Add the best few arcs out of each node and into it. Returns whether there were any."""
        most = min(most, self._count)
        is_chosen = np.zeros(ranks.shape, dtype=bool)
        for axis in (0, 1):
            best = np.take(np.argpartition(ranks, most, axis=axis), range(most), axis=axis)
            np.put_along_axis(is_chosen, best, True, axis=axis)
        tails, heads = np.nonzero(is_chosen & (ranks < below))
        if not len(tails):
            return False
        count = self._count
        arcs = np.arange(len(tails))
        cuts, crossing = np.nonzero(self._sets[:, heads] & ~self._sets[:, tails])
        entries: list[Entries] = [
            (arcs[heads > 0], heads[heads > 0] - 1, 1),
            (arcs, np.where(tails > 0, count + tails - 1, 2 * count), np.where(tails > 0, 1, -1)),
            (crossing, 2 * count + 1 + cuts, 1),
        ]
        cost = np.minimum(self._costs[tails, heads], _DEAREST * 2**6)
        lp.add_columns(cost, 0 * cost, np.full(len(cost), np.inf), Rows.of(len(cost), 0, entries))
        self._tails = np.append(self._tails, tails)
        self._heads = np.append(self._heads, heads)
        return True

    def _renew_cuts(self, lp: LinearProgram, vertex: Vertex) -> bool:
        """Add violated cuts in place of slack ones. Returns whether there were any."""
        count = self._count
        left = vertex.point[:count]
        used = np.flatnonzero(vertex.point[count:] > LP_NOISE)
        values = vertex.point[count + used]
        tails = self._tails[used]
        heads = self._heads[used]

        def slack(sets: Flags, reliefs: Reals, sides: Reals) -> Reals:
            return np.asarray((sets[:, heads] & ~sets[:, tails]) @ values + reliefs @ left - sides)

        began = self._run.deadline.elapsed()
        found = [self._cuts_for(demand, tails, heads, values, left) for demand in self._demands]
        sets, reliefs, sides = (np.concatenate(parts) for parts in zip(*found, strict=True))
        is_new = slack(sets, reliefs, sides) < -LEAST_VIOLATION
        self._run.count_cuts("capacity", int(is_new.sum()), self._run.deadline.elapsed() - began)
        if not is_new.any():
            return False
        is_kept = slack(self._sets, self._reliefs, self._sides) < 0.1
        lp.remove_rows(np.append(np.zeros(2 * count + 1, dtype=bool), ~is_kept))
        sets = sets[is_new]
        reliefs = reliefs[is_new]
        cuts, arcs = np.nonzero(sets[:, self._heads] & ~sets[:, self._tails])
        rows, jobs = np.nonzero(reliefs)
        entries: list[Entries] = [(cuts, count + arcs, 1), (rows, jobs, reliefs[rows, jobs])]
        lp.add_rows(Rows.of(len(sets), sides[is_new], entries))
        self._sets = np.concatenate([self._sets[is_kept], sets])
        self._reliefs = np.concatenate([self._reliefs[is_kept], reliefs])
        self._sides = np.append(self._sides[is_kept], sides[is_new])
        return True

    def _cuts_for(
        self, demand: tuple[Reals, float], tails: Ints, heads: Ints, values: Reals, left: Reals
    ) -> tuple[Flags, Reals, Reals]:
        """A set needs k vehicles, of which the last carries only a remainder.

        One fewer will do only if at least that remainder is left undone, so such a job counts for
        its share of it (a mixed-integer rounding). Any set needs one vehicle, unless
        one given job of it is left undone.
        """
        loads, capacity = demand
        jobs = np.arange(1, self._count + 1)
        graph = _core.Graph(len(jobs) + 1, np.append(tails, 0 * jobs), np.append(heads, jobs))
        weights = np.append(values, 2 * np.maximum(left, 0))
        is_job = np.arange(len(jobs) + 1) > 0
        own_loads = _core.Loads(capacity, ~is_job, np.append(0, loads), loads[:0], is_job)
        found = _core.capacity_sets(
            graph, weights, own_loads, self._run.seed, 10 * LEAST_VIOLATION, _CUTS_A_ROUND
        )
        sets = np.zeros((len(found), len(jobs) + 1), dtype=bool)
        reliefs = np.zeros((len(found), len(jobs)))
        sides = np.ones(len(found))
        for at, nodes in enumerate(found):
            sets[at, nodes] = True
            own = nodes - 1
            total = loads[own].sum() * (1 - AGREEMENT)
            if total > capacity:
                sides[at] = np.ceil(total / capacity)
                reliefs[at, own] = np.minimum(loads[own] / (total - (sides[at] - 1) * capacity), 1)
            else:
                reliefs[at, own[left[own].argmin()]] = 1
        return sets, reliefs, sides
