"""The cuts of relays and of circuits with optional stops, against every solution."""

from collections import Counter
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest
from enumeration import subsets
from helpers import NEVER, assert_valid, dense
from scipy.optimize import linprog
from steinercut import _core

EFFORT = _core.CycleEffort(
    most_cuts=30, shrinkings=3, windows_per_end=2, most_ends=20, most_rows=200,
    cuts_per_window=5, most_slack=0.6, most_set_ends=8, second_thread=False,
)  # fmt: skip


class Family:
    """Arcs `(tail, head, depot passed)`, with the solutions and the degree rows on them."""

    def __init__(self, size, arcs, solutions):
        self.size = size
        self.tails, self.heads, self.passed = np.array(arcs).T
        self.columns = _core.Columns(size, self.tails, self.heads, np.arange(len(arcs)))
        self.all = np.array([[arc in used for arc in arcs] for used in solutions], dtype=float)
        self.wanted = self.all
        self.degrees = np.vstack([np.arange(size)[:, None] == e for e in (self.tails, self.heads)])

    def upper(self):
        return np.ones(len(self.tails))

    def rounds(self, separator, cost):
        """Yield the cuts of each round of a cutting loop, and check what it ends on."""
        rows, sides = np.zeros((0, len(cost))), np.zeros(0)
        lengths, bounds = np.ones(len(cost)), [(0, most) for most in self.upper()]
        while True:
            point = linprog(cost, -rows, -sides, *self.equations(), bounds=bounds).x
            cuts, tallies = separator.separate(self.columns, point, point, lengths, EFFORT, NEVER)
            matrix, rhs = dense(cuts.rows(self.columns), len(cost))
            if not len(rhs):
                is_whole = np.allclose(point, np.rint(point))
                assert not is_whole or (self.all == np.rint(point)).all(axis=1).any()
                return
            assert (matrix @ point < rhs - 1e-5).all()
            weights = np.arange(len(rhs)) % 3
            assert cuts.weighted_sum(self.columns, weights) == pytest.approx(weights @ matrix)
            table = cuts.weighted_table(self.columns, weights).reshape(self.size, -1)
            plain = (self.tails != self.heads) & (self.passed < 0)
            assert table[self.tails, self.heads][plain] == pytest.approx((weights @ matrix)[plain])
            splits = separator.branching_sets(self.columns, point, lengths, 3)
            yield cuts, splits, tallies
            rows, sides = np.vstack([rows, matrix]), np.append(sides, rhs)

    def assert_sound(self, separator, cost, found):
        for cuts, splits, tallies in self.rounds(separator, cost):
            assert_valid(cuts.rows(self.columns), self.wanted)
            found["splits"] += assert_valid(splits.rows(self.columns), self.wanted)
            matrix, rhs = dense(splits.rows(self.columns), len(cost))
            slacks = self.all @ matrix.T - rhs
            assert np.allclose(slacks, np.rint(slacks))
            found.update({family: count for family, count, _ in tallies})


class Visits(Family):
    def __init__(self, size):
        arcs = [(v, v, -1) for v in range(size)]
        arcs += [(u, v, -1) for u, v in permutations(range(size), 2)]
        orders = (order for some in subsets(range(1, size)) if some for order in permutations(some))
        solutions = (
            {(u, v, -1) for u, v in pairwise([0, *order, 0])} | {(v, v, -1) for v in [0, *order]}
            for order in orders
        )
        super().__init__(size, arcs, solutions)

    def equations(self):
        depot = np.eye(1, len(self.tails))
        balance = self.degrees * np.where(self.tails == self.heads, -1, 1)
        return np.vstack([depot, balance]), np.eye(1, 1 + len(balance)).ravel()


class Rings(Family):
    """Undirected rings of two or more customers, up to `most` of them at each depot."""

    def __init__(self, size, depots, most):
        self.depots, self.most = depots, most
        arcs = [(v, v, -1) for v in range(size)]
        arcs += [(u, v, -1) for u, v in combinations(range(size), 2) if v >= depots]
        solutions = list(self.systems(sorted(list(range(depots)) * most), set(range(depots, size))))
        super().__init__(size, arcs, map(set, solutions))
        self.all = self.wanted = np.array([[used[arc] for arc in arcs] for used in solutions])

    def systems(self, starts, customers):
        if not starts:
            yield Counter()
            return
        yield from self.systems(starts[1:], customers)
        for some in subsets(customers):
            for order in (o for o in permutations(some) if o and o[0] < o[-1]):
                ring = [starts[0], *order]
                used = Counter((*sorted(step), -1) for step in pairwise([*ring, ring[0]]))
                used.update((v, v, -1) for v in ring)
                yield from (used + more for more in self.systems(starts[1:], customers - {*some}))

    def equations(self):
        ends = self.degrees[: self.size] * 1 + self.degrees[self.size :]
        return ends * np.where(self.tails == self.heads, -1, 1), np.zeros(self.size)

    def upper(self):
        return np.where(np.arange(len(self.tails)) < self.depots, self.most, 1)


class Relays(Family):
    def __init__(self, size, depots, rng):
        customers = range(depots, size)
        pairs = list(permutations(customers, 2))
        passages = [(u, v, d) for u, v in pairs for d in range(depots) if rng.random() < 0.15]
        steps = permutations(range(size), 2)
        arcs = [(u, v, -1) for u, v in steps if max(u, v) >= depots or v == (u + 1) % depots]
        arcs += passages
        solutions = []
        for order in permutations(range(1, size)):
            if [v for v in order if v < depots] == list(range(1, depots)):
                choices, depot = [], 0
                for u, v in pairwise([0, *order, 0]):
                    depot = u if u < depots else depot
                    choices.append([arc for arc in [(u, v, -1), (u, v, depot)] if arc in arcs])
                solutions += map(set, product(*choices))
        super().__init__(size, arcs, solutions)

    def equations(self):
        return self.degrees, np.ones(len(self.degrees))


def near_symmetric_costs(family, rng):
    """Costs that like short cycles, so that the LP's points are fractional."""
    table = rng.random((family.size, family.size))
    return (table + table.T)[family.tails, family.heads] + 0.3 * rng.random(len(family.tails))


@pytest.mark.parametrize("needed", [0, 11])
def test_cuts_hold_for_every_circuit_that_collects_enough(needed):
    visits, found, prize = Visits(7), Counter(), np.arange(7)
    visits.wanted = visits.all[visits.all[:, : visits.size] @ prize >= needed]
    for seed in range(30):
        rng = np.random.default_rng(seed)
        cost = near_symmetric_costs(visits, rng)
        cost[: visits.size] = -2 * rng.random(visits.size)
        separator = _core.VisitSeparator(True, 1, True, prize, seed)
        separator.require_prize(needed)
        visits.assert_sound(separator, cost, found)
    assert min(found[family] for family in ("connectivity", "zero-half")) > 10, found


@pytest.mark.parametrize(("size", "depots", "most"), [(8, 1, 1), (8, 2, 1), (8, 2, 2), (9, 3, 1)])
def test_cuts_hold_for_all_undirected_rings(size, depots, most):
    rings, found = Rings(size, depots, most), Counter()
    for seed in range(40):
        rng = np.random.default_rng(seed)
        # Two triangles with cheap rungs between them make points that need combs.
        place = rng.permutation(size)
        side, rung = place // 3, place % 3
        in_prism = (side[rings.tails] < 2) & (side[rings.heads] < 2)
        cost = 1 + rng.random(len(rings.tails))
        cost[in_prism & (side[rings.tails] == side[rings.heads])] *= 0.2
        cost[rung[rings.tails] == rung[rings.heads]] = 0
        cost[:size] = -1 - seed % 3 * rng.random(size)
        separator = _core.VisitSeparator(False, depots, most == 1, np.zeros(size), seed)
        rings.assert_sound(separator, cost, found)
    families = [
        "connectivity",
        "zero-half",
        "splits",
        "comb" if depots == 1 else "path-elimination",
    ]
    assert min(found[family] for family in families) > 3, found


@pytest.mark.parametrize(("size", "depots"), [(7, 2), (8, 3), (8, 4)])
def test_cuts_hold_for_every_relay(size, depots):
    relays, found = Relays(size, depots, np.random.default_rng(depots)), Counter()
    via = np.flatnonzero(relays.passed >= 0)
    passages = via, relays.tails[via], relays.heads[via], relays.passed[via]
    for seed in range(15):
        cost = near_symmetric_costs(relays, np.random.default_rng(seed))
        cost[via] *= 0.7
        relays.assert_sound(_core.RelaySeparator(size, depots, *passages, seed), cost, found)
    assert min(found[family] for family in ("path-elimination", "zero-half")) > 5, found
