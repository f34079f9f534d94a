"""The separators for ring models, at random points that meet the degree equations."""

from collections import Counter
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
import pytest
from enumeration import ring_systems, subsets
from helpers import NEVER, assert_cuts, assert_valid
from scipy.optimize import linprog
from steinercut import _core
from steinercut import separators as sep
from steinercut.engines.arcs.ring_star.model import RingModel
from steinercut.problems.ring_star.payments import PaymentRows
from steinercut.solvers.model import Rows


class Rings:
    def __init__(self, depots, customers):
        self.n = n = depots + customers
        self.depots, self.customers = list(range(depots)), list(range(depots, n))
        self.edges = [(u, v) for u, v in combinations(range(n), 2) if v >= depots]
        self.arcs = list(product(self.customers, range(n)))
        self.tails, self.heads = np.transpose(self.edges)
        self.m = len(self.edges)
        self.separator = sep.RingStarSeparator(
            n, self.tails, self.heads, self.depots, *np.transpose(self.arcs)
        )

    def solutions(self, assign=True):
        """Return every ring system with each choice of hosts, or with none."""
        rows = []
        for steps in ring_systems(self.depots, self.customers):
            x = np.zeros((self.n, self.n))
            for u, v in steps:
                x[min(u, v), max(u, v)] += 1
            hosts = sorted({v for step in steps for v in step}.union(self.depots))
            choices = [[v] if v in hosts else hosts if assign else [0] for v in self.customers]
            for chosen in product(*choices):
                rows.append(np.append(x[self.tails, self.heads], np.eye(self.n)[list(chosen)]))
        return np.array(rows)

    def point(self, seed, rounds=()):
        """Return an LP vertex under random costs, after adding all cuts of some families."""
        rng = np.random.default_rng(seed)
        degree = [
            [v in e for e in self.edges] + [-2 * (a == (v, v)) for a in self.arcs]
            for v in self.customers
        ]
        assigned = [[0] * self.m + [a[0] == v for a in self.arcs] for v in self.customers]
        cost = np.append(
            rng.random(self.m) + 0.6 * (self.tails < len(self.depots)),
            rng.random(len(self.arcs)) * rng.choice([1, 6]),
        )
        cost[self.m :] += [
            (h in self.depots) - cost[self.m + k] * (h == c) for k, (c, h) in enumerate(self.arcs)
        ]
        sides = [0] * len(degree) + [1] * len(assigned)
        rows, rhs = [np.zeros(len(cost))], [0]
        while True:
            point = linprog(cost, rows, rhs, degree + assigned, sides, bounds=(0, 1)).x
            cuts = [cut for family in rounds for cut in family(*np.split(point, [self.m]))]
            if not cuts:
                return point
            for columns, coefficients, side in cuts:
                rows.append(-np.bincount(columns, coefficients, len(cost)))
                rhs.append(-side)

    def matrices(self, point):
        x, y = np.zeros((2, self.n, self.n))
        x[self.tails, self.heads], y[self.customers] = (
            point[: self.m],
            point[self.m :].reshape(-1, self.n),
        )
        return x + x.T, y


@cache
def rings_and_solutions(depots, customers, assign=True):
    rings = Rings(depots, customers)
    return rings, rings.solutions(assign)


def boundary(x, nodes):
    return x[list(nodes)].sum() - x[np.ix_(nodes, nodes)].sum()


def worst_pair(r, x, y):
    pairs = [x[i, j] + y[i, j] - y[j, j] for i, j in permutations(r.customers, 2)]
    return max(pairs + [x[d, j] - 2 * y[j, j] for d in r.depots for j in r.customers])


def worst_subtour(r, x, y):
    return max(
        2 * y[i, list(s)].sum() - boundary(x, s)
        for s in subsets(r.customers)
        if s
        for i in r.customers
    )


def worst_path(r, x, y):
    found = []
    for (j, k), near in product(permutations(r.customers, 2), subsets(r.depots)):
        ends = x[list(near), j].sum() + x[[d for d in r.depots if d not in near], k].sum()
        found.append(ends + 3 * x[j, k] - 2 * (y[j, j] + y[k, k]))
        for s in subsets(set(r.customers) - {j, k}):
            found += [ends + y[a, list(s)].sum() - boundary(x, [*s, j, k]) for a in s]
    return max(found)


def worst_matching(r, x, y):
    found = [0]
    for handle in subsets(r.customers):
        edges = [x[u, v] for u in handle for v in r.customers if v not in handle and x[u, v] > 0]
        found += [
            2 * sum(t) + 1 - len(t) - boundary(x, handle) for t in subsets(edges) if len(t) % 2
        ]
    return max(found)


def worst_odd_hole(r, x, y):
    found = []
    for i, j, k in permutations(r.customers, 3):
        hole = y[i, j] + y[j, k] + y[k, i]
        found += [
            hole - 1,
            *(2 * hole - boundary(x, s) for s in subsets(r.customers) if {i, j, k} <= set(s)),
        ]
    return max(found)


@pytest.mark.parametrize(
    ("family", "worst", "first"),
    [
        ("pair_cuts", worst_pair, ()),
        ("subtour_cuts", worst_subtour, ()),
        ("subtour_cuts", worst_subtour, ("pair_cuts",)),
        ("path_elimination_cuts", worst_path, ("subtour_cuts",)),
        ("two_matching_cuts", worst_matching, ("pair_cuts",)),
        ("odd_hole_cuts", worst_odd_hole, ("subtour_cuts",)),
    ],
)
def test_ring_star_separators_are_exact_and_valid(family, worst, first):
    rings, solutions = rings_and_solutions(
        2, 6 if family == "two_matching_cuts" else 5, family != "two_matching_cuts"
    )
    rows = 0
    for seed in range(80):
        point = rings.point(seed, [getattr(rings.separator, name) for name in first])
        if family == "odd_hole_cuts":
            point = odd_hole(rings, seed)
        cuts = getattr(rings.separator, family)(*np.split(point, [rings.m]))
        assert_cuts(cuts, point, worst(rings, *rings.matrices(point)))
        rows += assert_valid(cuts, solutions)
    assert rows > 0


def odd_hole(rings, seed):
    """Three customers, each half on a ring and half assigned to the next."""
    hole = np.random.default_rng(seed).permutation(rings.customers)[:3]
    x, y = np.zeros((2, rings.n, rings.n))
    x[0, hole] = 1 - seed % 2 / 2
    x[hole, np.roll(hole, 1)] = seed % 2 / 4
    y[rings.customers, 0] = 1
    y[hole, 0] = 0
    y[hole, hole] = y[hole, np.roll(hole, 1)] = 0.5
    return np.append((x + x.T)[rings.tails, rings.heads], y[rings.customers])


def prism(rings, seed):
    """Two triangles of halves and three paths; one path runs through a depot, or ends at both."""
    a, b, c, d, e, f = np.random.default_rng(seed).permutation(rings.customers)
    x = np.zeros((rings.n, rings.n))
    x[[a, b, c, d, e, f], [b, c, a, e, f, d]] = 0.5
    x[[a, b, c, f], [d, e, 0, seed // 2 % 2]] = 1
    return np.append((x + x.T)[rings.tails, rings.heads], np.eye(rings.n)[rings.customers])


def with_trips(rings, points):
    """Move each depot edge that is crossed twice to a column of its own."""
    at_depot = rings.tails < len(rings.depots)
    x, y = points[..., : rings.m], points[..., rings.m :]
    return np.concatenate([x * (x < 2), (x == 2)[..., at_depot], y], axis=-1), at_depot


def round_separator(rings, at_depot, arcs, costs, payments):
    tails, heads = (np.append(ends, ends[at_depot]) for ends in (rings.tails, rings.heads))
    depot = np.isin(np.arange(rings.n), rings.depots)
    model = _core.RingModel(_core.Graph(rings.n, tails, heads), depot, *np.transpose(arcs))
    trips, costs = np.arange(len(tails)) >= rings.m, _core.Distances(rings.n, costs.ravel())
    return _core.RingSeparator(model, trips, False, 6, True, costs, payments)


def test_every_cut_of_a_round_holds_for_every_ring_system():
    rings, solutions = rings_and_solutions(2, 6, False)
    solutions, at_depot = with_trips(rings, solutions)
    costs = np.random.default_rng(0).integers(0, 9, (rings.n, rings.n))
    separator, seen = round_separator(rings, at_depot, rings.arcs, costs, False), Counter()
    for seed in range(120):
        point = prism(rings, seed) if seed % 2 else rings.point(seed, [rings.separator.pair_cuts])
        point, _ = with_trips(rings, point)
        rows, families, _ = separator.separate(point, _core.Effort.exact, 1000, seed, NEVER)
        assert_valid(rows, solutions)
        seen.update(_core.FAMILIES[family] for family in families)
        rows, families, _ = separator.separate(point, _core.Effort.heuristic, 1000, seed, NEVER)
        assert_valid(rows, solutions)
        seen.update(f"{_core.FAMILIES[family]} by balls" for family in families)
    assert {"connectivity", "connectivity by balls", "path-elimination", "parity", "comb"} <= set(
        seen
    )


@pytest.mark.parametrize("effort", [_core.Effort.exact, _core.Effort.heuristic])
def test_payments_are_bounded_by_what_the_best_host_costs(effort):
    rings, solutions = rings_and_solutions(2, 5, False)
    loops = rings.m + np.flatnonzero([customer == host for customer, host in rings.arcs])
    kept = np.append(np.arange(rings.m), loops)
    present = np.hstack([np.ones((len(solutions), 2)), solutions[:, loops]]) > 0
    columns, at_depot = with_trips(rings, solutions[:, kept])
    model = RingModel(np.ones((7, 7)), depot_count=2)
    payments = model.model.add_columns(5)
    for seed in range(30):
        costs = np.random.default_rng(seed).integers(1, 9, (7, 7)) * (1 - np.eye(7))
        paid = np.where(present[:, None, :], costs[2:], np.inf).min(axis=2)
        arcs = [(v, v) for v in rings.customers]
        separator = round_separator(rings, at_depot, arcs, costs, True)
        point, _ = with_trips(rings, rings.point(seed)[kept])
        rows, _, _ = separator.separate(np.append(point, -np.ones(5)), effort, 99, 0, NEVER)
        stored = PaymentRows(Rows(*rows), payments[-1] + 1, model, payments)
        whole = stored.on_columns(np.arange(payments[-1] + 1))
        parts = whole.starts, whole.columns, whole.coefficients, whole.rhs
        assert assert_valid(parts, np.hstack([columns, paid])) >= 5
        weights = np.random.default_rng(seed).random(len(whole))
        assert stored.weighted_sum(weights) == pytest.approx(
            whole.weighted_sum(weights, payments[-1] + 1)
        )


def test_cover_and_reach_cuts_hold_within_the_limits():
    seen = Counter()
    for seed in range(60):
        rng = np.random.default_rng(seed)
        places, demand = rng.random((7, 2)), rng.integers(0, 9, 6).astype(float)
        far = np.linalg.norm(places[:, None] - places, axis=2)
        feasible = [
            np.isin(np.arange(1, 7), steps)
            for steps in ring_systems([0], range(1, 7))
            if sum(far[step] for step in steps) <= 1.6
            and sum(demand[v - 1] for _, v in steps if v) <= 12
        ]
        distances = _core.Distances(7, far.ravel())
        separator = _core.LimitSeparator(
            distances, np.arange(6), 1.6, [_core.Knapsack(np.arange(6), demand, 12)]
        )
        rows, families, _ = separator.separate(rng.random(6) ** 0.3)
        assert_valid(rows, np.array(feasible, dtype=float))
        seen.update(_core.FAMILIES[family] for family in families)
    assert seen["cover"] > 10 and seen["reach"] > 10
