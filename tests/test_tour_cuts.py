"""The separators for walks: exact ones against all cuts, and all against every solution."""

from itertools import permutations, product

import numpy as np
from enumeration import subsets
from helpers import NEVER, Point, assert_cuts, assert_valid, dense
from steinercut import _core
from steinercut import separators as sep

SEEDS = range(200)


def test_connectivity_for_terminals_and_depot_sets():
    for seed in SEEDS:
        p = Point(seed, top=[1, 2][seed % 2])
        terminals = set(p.some_nodes()) if seed % 3 else set(range(p.n))
        depots = p.some_nodes(1, 3) if seed % 5 < 2 else None
        roots = depots or [min(terminals)]
        worst = max(
            (2 - p.values[p.crossing(s)].sum() for s in p.sets(roots) if s & terminals), default=0
        )
        for threshold in (None, 0.3):
            cuts = sep.connectivity_cuts(
                *p.graph, p.values, terminals, depots=depots, threshold=threshold
            )
            assert_cuts(cuts, p.values, None if threshold else worst)
            for (edges, _, rhs), nodes in zip(cuts, cuts.sets, strict=True):
                assert (edges, rhs) == (p.crossing(nodes).tolist(), 2)
                assert terminals.intersection(nodes) and set(roots).isdisjoint(nodes)


def test_connectivity_with_a_demand_per_node():
    for seed in SEEDS:
        p = Point(seed)
        demands, depots = p.draw(p.n, 2), p.some_nodes(1, 2)
        worst = max(
            (demands[list(s)].max() - p.values[p.crossing(s)].sum() for s in p.sets(depots)),
            default=0,
        )
        cuts = sep.demand_cuts(*p.graph, p.values, demands, depots)
        assert_cuts(cuts, p.values, worst)
        assert cuts.rhs.tolist() == [demands[nodes].max() for nodes in cuts.sets]
        assert len(sep.demand_cuts(*p.graph, p.values, demands, depots, max_cuts=1)) == min(
            len(cuts), 1
        )


def test_directed_cuts():
    for seed in SEEDS:
        p = Point(seed, edges=(2, 4))
        terminals = set(p.some_nodes())
        worst = max(
            (1 - p.values[p.leaving(s)].sum() for s in p.sets([0]) if s & terminals), default=0
        )
        cuts = sep.directed_cuts(*p.graph, p.values, terminals, depots=[0])
        assert_cuts(cuts, p.values, worst)
        assert [edges for edges, *_ in cuts] == [p.leaving(nodes).tolist() for nodes in cuts.sets]


def test_cocircuit_cuts():
    for seed in SEEDS:
        p = Point(seed, nodes=(2, 6), edges=(1, 2))
        worst = max(
            (
                2 * p.values[list(teeth)].sum() - p.values[crossing].sum() + 1 - len(teeth)
                for crossing in map(p.crossing, p.sets([0]))
                for teeth in subsets(crossing)
                if len(teeth) % 2
            ),
            default=0,
        )
        for threshold in (None, 0.1):
            cuts = sep.cocircuit_cuts(*p.graph, p.values, threshold=threshold)
            assert_cuts(cuts, p.values, None if threshold else worst)
            for (edges, signs, rhs), nodes in zip(cuts, cuts.sets, strict=True):
                assert edges == p.crossing(nodes).tolist()
                assert signs.count(-1) % 2 == 1 and rhs == 1 - signs.count(-1)


def test_steiner_set_cuts():
    for seed in SEEDS:
        p = Point(seed, nodes=(4, 8), edges=(1, 2))
        x, y, terminals = p.values, p.values * p.draw(p.m), p.some_nodes(1, 2)
        worst = max(
            (
                2 * x[e] - (x + y)[p.crossing(s)].sum()
                for s in p.sets(terminals)
                for e in p.within(s)
            ),
            default=0,
        )
        for threshold in (None, 0.2):
            cuts = sep.steiner_set_cuts(*p.graph, x, y, terminals, threshold=threshold)
            assert_cuts(cuts, np.append(x, y), None if threshold else worst)
            assert all(set(terminals).isdisjoint(nodes) for nodes in cuts.sets)


def test_dead_end_cuts():
    for seed in SEEDS:
        p = Point(seed, nodes=(4, 7), edges=(1, 2))
        x, terminals = p.values, p.some_nodes(1, 2)
        at_nodes, at_sets = [0], [0]
        for nodes in p.sets(terminals):
            crossing = p.crossing(nodes)
            gates = np.where(p.ends_in(nodes)[0], p.heads, p.tails)[crossing]
            at_sets += [
                x[e] - x[crossing[gates != v]].sum() for e, v in zip(crossing, gates, strict=True)
            ]
            at_nodes += [2 * x[e] - x[crossing].sum() for e in crossing if len(nodes) == 1]
        assert_cuts(sep.dead_end_cuts(*p.graph, x, terminals), x, max(at_nodes))
        assert_cuts(sep.dead_end_cuts(*p.graph, x, terminals, sets=True), x, max(at_sets))


def test_location_cuts():
    for seed in SEEDS:
        p = Point(seed)
        customers, sites = set(p.some_nodes()), p.some_nodes(1, 3)
        opened = np.zeros(p.n)
        opened[sites] = p.draw(len(sites))
        worst = max(
            2 - 2 * opened[list(s)].sum() - p.values[p.crossing(s)].sum()
            for s in p.sets()
            if s & customers
        )
        cuts = sep.location_cuts(*p.graph, p.values, customers, sites, opened[sites])
        assert_cuts(cuts, np.append(p.values, opened), worst)


def closed_walks(p, avoided=()):
    """Return all vectors of up to two crossings per edge that have even degrees."""
    usable = ~np.logical_or(*p.ends_in(avoided)) & (p.tails != p.heads)
    times = np.array(list(product(*(range(3 if free else 1) for free in usable))))
    ends = np.eye(p.n, dtype=int)[p.tails] + np.eye(p.n, dtype=int)[p.heads]
    return times[(times @ ends % 2 == 0).all(axis=1)]


def test_return_to_depot_cuts_hold_for_routes_that_avoid_other_depots():
    rows = 0
    for seed in range(150):
        p = Point(seed, nodes=(4, 5), edges=(1, 2))
        first, second = closed_walks(p, [1]), closed_walks(p, [0])
        total = np.unique((first[:200, None] + second[:200]).reshape(-1, p.m), axis=0)
        used = np.minimum(total, 1)
        cuts = sep.return_to_depot_cuts(*p.graph, p.values, 0 * p.values, [0, 1])
        assert_cuts(cuts, np.append(p.values, 0 * p.values))
        rows += assert_valid(cuts, np.hstack([used, total - used]))
    assert rows > 30


def test_return_to_depot_cuts_hold_with_one_open_site_per_component():
    rows = 0
    for seed in range(60):
        p = Point(seed, nodes=(4, 5), edges=(1, 1))
        solutions = []
        for times, opened in product(closed_walks(p), subsets(range(3))):
            part = sep.components(*p.graph, times)
            if len(set(part[list(opened)])) == len(opened):
                z = np.isin(np.arange(p.n), opened)
                passing = (times == 1)[:, None] & ~z[np.column_stack([p.tails, p.heads])]
                solutions.append(np.concatenate([times > 0, times > 1, z, passing.ravel()]))
        cuts = sep.return_to_depot_cuts(
            *p.graph, p.values, 0 * p.values, [0, 1, 2], opened=[1, 0.8, 0.5]
        )
        rows += assert_valid(cuts, np.array(solutions, dtype=float))
    assert rows > 10


def test_a_path_between_two_depots_is_cut_off():
    cuts = sep.return_to_depot_cuts(4, [0, 1, 2], [1, 2, 3], [1, 1, 1], [0, 0, 0], [0, 3])
    assert cuts.violation.tolist() == [2]


def prism(rng, size):
    """Return a complete graph, and two triangles of halves joined by three paths of ones."""
    tails, heads = np.triu_indices(size, 1)
    nodes, values = rng.permutation(size), np.zeros((size, size))
    for triangle in (nodes[:3], nodes[3:6]):
        values[triangle, np.roll(triangle, 1)] = 0.5
    for side, inner in enumerate(np.array_split(nodes[6:], 3)):
        path = [nodes[side], *inner, nodes[3 + side]]
        values[path[:-1], path[1:]] = 1
    return _core.Graph(size, tails, heads), (values + values.T)[tails, heads]


def test_combs_hold_for_every_closed_walk():
    """The walk that is lightest under a row follows shortest paths in some order."""
    found = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        graph, values = prism(rng, 8)
        values = values + (seed % 2) * 0.05 * (rng.random(len(values)) < 0.1)
        terminal = rng.random(8) < 0.9
        rows, families, _ = _core.separate_tour(graph, values, terminal, 10, 5, seed, NEVER)
        found += (families == _core.FAMILIES.index("comb")).sum()
        first, *rest = np.flatnonzero(terminal)
        orders = np.array([[first, *order] for order in permutations(rest)])
        for row, rhs in zip(*dense(rows, len(values)), strict=True):
            far = np.array([_core.distances_from(graph, row, v) for v in range(8)])
            assert far[orders, np.roll(orders, 1, axis=1)].sum(axis=1).min() >= rhs > row @ values
    assert found > 20
