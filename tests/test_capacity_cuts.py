"""The cuts for vehicles of one capacity: against all sets, and against every plan."""

import math
import random
from itertools import combinations, permutations, product

import numpy as np
import pytest
from helpers import Point, assert_cuts, assert_valid
from scipy.optimize import linprog
from steinercut import _core
from steinercut import separators as sep

CAPACITY = 8


def needed(point, nodes, demands, edge_demands, terminals):
    touched = np.logical_or(*point.ends_in(nodes))
    load = demands[list(nodes)].sum() + edge_demands[touched].sum()
    return max(math.ceil(load / CAPACITY), bool(set(nodes) & set(terminals)))


@pytest.mark.parametrize("on_streets", [False, True])
def test_capacity_cuts_are_right_and_seldom_missed(on_streets):
    found = existing = 0
    for seed in range(300):
        point = Point(seed, top=2, nodes=(4, 8), edges=(2, 4))
        depots = point.some_nodes(1, 2)
        demands = np.array(point.rng.choices(range(7), k=point.n))
        on_edges = on_streets * np.array(point.rng.choices([0, 0, 0, 1, 3], k=point.m))
        terminals = point.some_nodes(0, 2)
        rules = demands, on_edges, terminals
        options = {"depots": depots, "edge_demands": on_edges, "terminals": terminals}
        cuts = sep.capacity_cuts(*point.graph, point.values, demands, CAPACITY, **options)
        assert_cuts(cuts, point.values)
        for (edges, _, rhs), nodes in zip(cuts, cuts.sets, strict=True):
            assert set(depots).isdisjoint(nodes)
            assert (edges, rhs) == (
                point.crossing(nodes).tolist(),
                2 * needed(point, nodes, *rules),
            )
        existing += any(
            point.values[point.crossing(nodes)].sum() < 2 * needed(point, nodes, *rules) - 0.01
            for nodes in point.sets(depots)
        )
        found += bool(cuts)
    assert found >= 0.98 * existing > 100


def cuts_by_trimming(seed, size=40, capacity=100):
    """Run a cutting loop on random customers, and count the rounds that only trimming continues."""
    rng = np.random.default_rng(seed)
    places = rng.random((size, 2))
    demands = rng.integers(1, 26, size) * (np.arange(size) > 0)
    tails, heads = np.triu_indices(size, 1)
    cost = np.hypot(*(places[tails] - places[heads]).T)
    degrees = [(tails == node) | (heads == node) for node in range(1, size)], [2] * (size - 1)
    bounds = [(0, 1 + (tail == 0)) for tail in tails]
    loads = _core.Loads(capacity, np.arange(size) == 0, demands, [], [])
    rows = np.zeros((0, len(cost)))
    sides = np.zeros(0)
    count = 0
    while True:
        point = linprog(cost, -rows, -sides, *degrees, bounds).x
        cuts = sep.capacity_cuts(size, tails, heads, point, demands, capacity, tolerance=1e-3)
        if not cuts:
            return count
        assert_cuts(cuts, point)
        for (edges, _, rhs), nodes in zip(cuts, cuts.sets, strict=True):
            assert edges == np.flatnonzero(np.isin(tails, nodes) != np.isin(heads, nodes)).tolist()
            assert rhs == 2 * math.ceil(demands[nodes].sum() / capacity)
            rows = np.vstack([rows, np.bincount(edges, minlength=len(cost))])
            sides = np.append(sides, rhs)
        count += not _core.capacity_sets(_core.Graph(size, tails, heads), point, loads, 0, 1e-3, 1)


def test_trimming_finds_cuts_that_the_other_searches_miss():
    assert any(cuts_by_trimming(seed) for seed in range(10))


def plans(demands, capacity, arc_number):
    """Return the arcs of every way to serve the customers, each once."""
    customers = range(1, len(demands))
    found = set()
    for order, breaks in product(
        permutations(customers), product([0, 1], repeat=len(customers) - 1)
    ):
        routes = np.split(order, 1 + np.flatnonzero(breaks))
        if all(demands[route].sum() <= capacity for route in routes):
            walk = np.concatenate([[0], *([*route, 0] for route in routes)])
            found.add(tuple(sorted(arc_number[walk[:-1], walk[1:]])))
    return np.array([np.bincount(arcs, minlength=arc_number.max() + 1) for arcs in found])


@pytest.mark.parametrize("directed", [False, True])
def test_every_plan_meets_every_cut(directed):
    count = 6
    pairs = (permutations if directed else combinations)(range(count), 2)
    tails, heads = np.transpose(list(pairs))
    number = np.zeros((count, count), dtype=int)
    number[heads, tails] = np.arange(len(tails))
    number[tails, heads] = np.arange(len(tails))
    graph = sep.Graph(count, tails, heads)
    rows = np.zeros(3, dtype=int)
    for seed in range(6):
        rng = random.Random(seed)
        demands = np.array([0, *rng.choices(range(1, 6), k=count - 1)])
        feasible = plans(demands, CAPACITY, number)
        loose = plans(demands, 99, number)
        for _ in range(60):
            point = np.mean(rng.choices(loose, k=rng.randint(1, 3)), axis=0)
            arguments = point, demands, CAPACITY
            rounded = graph.capacity_cuts(*arguments, directed=directed)
            families = (
                rounded,
                graph.multistar_cuts(*arguments),
                graph.capacity_comb_cuts(*arguments),
            )
            for cuts in families:
                assert_cuts(cuts, point)
            rows += [assert_valid(cuts, feasible) for cuts in families]
            if (point == point.round()).all() and (loose == point).all(axis=1).any():
                assert bool(rounded) != (feasible == point).all(axis=1).any()
    assert (rows > 50).all()


def test_plans_on_streets_meet_the_capacity_cuts_and_combs():
    """A route may pass what it does not serve, and serves streets as well as nodes."""
    rows = np.zeros(2, dtype=int)
    for seed in range(40):
        point = Point(seed, top=2, nodes=(5, 5), edges=(1, 1))
        tails = np.append(point.tails[:2], range(5))
        heads = np.append(point.heads[:2], [1, 2, 3, 4, 0])
        demands = np.array([0, *point.rng.choices([0, 3, 5], k=4)])
        on_edges = np.bincount(point.rng.choices(range(7), k=1), minlength=7) * 4
        sums = sums_of_routes(tails, heads, demands, on_edges)
        for _ in range(5):
            arguments = 5, tails, heads, point.draw(7, 3), demands, CAPACITY
            for family, separate in enumerate((sep.capacity_cuts, sep.capacity_comb_cuts)):
                rows[family] += assert_valid(separate(*arguments, edge_demands=on_edges), sums)
    assert (rows > 50).all()


def sums_of_routes(tails, heads, demands, on_edges):
    """Return the crossings of some plans, which are drawn from all routes but mostly short."""
    times = np.array(list(product(range(3), repeat=len(tails))))
    touches = np.array([(tails == node) * 1 + (heads == node) for node in range(len(demands))])
    times = times[(times @ touches.T % 2 == 0).all(axis=1)]
    loads = np.append(demands, on_edges)
    jobs = np.flatnonzero(loads)
    routes = []
    for own in times:
        label = sep.components(len(demands), tails, heads, own)
        if (label[tails[own > 0]] == label[0]).all():
            passed = jobs[np.append(touches @ own, own)[jobs] > 0]
            served = (set(s) for size in (1, 2) for s in combinations(passed.tolist(), size))
            routes += [(s, own) for s in served if loads[list(s)].sum() <= CAPACITY]
    rng = random.Random(0)
    sums = []
    for _ in range(150):
        left = set(jobs.tolist())
        total = np.zeros(len(tails))
        while left:
            fitting = [route for route in routes if route[0] <= left]
            served, own = min(rng.choices(fitting, k=8), key=lambda r: r[1].sum() / len(r[0]))
            left -= served
            total += own
        sums.append(total)
    return np.array(sums)


def test_multistars_are_exact_while_no_demand_is_over_half_the_capacity():
    for seed in range(200):
        point = Point(seed, nodes=(3, 7), edges=(2, 3))
        shares = 2 * np.array([0, *point.rng.choices(range(5), k=point.n - 1)]) / CAPACITY

        def violation(nodes, point=point, shares=shares):
            edges = point.crossing(nodes)
            outside = np.where(point.ends_in(nodes)[0], point.heads, point.tails)[edges]
            return shares[list(nodes)].sum() - point.values[edges] @ (1 - shares[outside])

        cuts = sep.multistar_cuts(*point.graph, point.values, shares * CAPACITY / 2, CAPACITY)
        assert_cuts(cuts, point.values, max(map(violation, point.sets([0]))))


def test_whole_loads_need_no_further_vehicle_for_their_rounding():
    triangle = 3, [0, 1, 2], [1, 2, 0], [1, 1, 1]
    assert not sep.capacity_cuts(*triangle, [0, 0.1, 0.2], 0.3)
    assert sep.capacity_cuts(*triangle, [0, 10**9, 1], 10**9).rhs.tolist() == [4]


@pytest.mark.parametrize(
    ("demands", "capacity", "options"),
    [
        ([0, 1], 1, {}),
        ([0, 1, -1], 1, {}),
        ([0, 1, 1], 0, {}),
        ([0, 1, 1], math.nan, {}),
        ([0, 1, 1], 1, {"depots": []}),
        ([0, 1, 1], 1, {"edge_demands": [1]}),
        ([0, 1, 1], 1, {"seed": -1}),
    ],
)
def test_malformed_loads_are_refused(demands, capacity, options):
    with pytest.raises(ValueError, match=r"demands|capacity|depot|seed"):
        sep.capacity_cuts(3, [0, 1, 2], [1, 2, 0], [1, 1, 1], demands, capacity, **options)
