"""The cuts and pricing for ordered tours, against every design."""

import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from enumeration import designs, ordered_cycles
from helpers import NEVER, Point, assert_valid, dense
from steinercut import _core


def test_design_cuts_hold_for_every_design():
    edges, seen = list(combinations(range(6), 2)), Counter()
    for seed in range(60):
        rng = random.Random(seed)
        tours = [rng.sample(range(6), rng.randint(2, 6)) for _ in range(2)]
        bought = np.array(
            [[e in design for e in range(15)] for design in designs(edges, tours)], float
        )
        sections = _core.Sections(_core.Graph(6, *np.transpose(edges)), tours)
        a, b, c, d, e, f = rng.sample(range(6), 6)
        halves, ones = [{a, b}, {b, c}, {a, c}, {d, e}, {e, f}, {d, f}], [{a, d}, {b, e}, {c, f}]
        prism = [0.5 * ({*edge} in halves) + ({*edge} in ones) for edge in edges]
        for point in (prism, [rng.choice([0, 0, 0.3, 0.5, 1]) for _ in edges]):
            rows, families, _ = sections.design_cuts(point, _core.Effort.exact, 1000, seed, NEVER)
            assert_valid(rows, bought)
            matrix, rhs = dense(rows, 15)
            assert (matrix @ point < rhs).all()
            seen.update(_core.FAMILIES[family] for family in families)
    assert {"order", "partition", "parity", "blocking"} <= set(seen)


def test_an_integer_design_is_cut_off_exactly_when_it_lacks_a_tour():
    verdicts = Counter()
    for seed in range(400):
        p = Point(seed, nodes=(4, 8), edges=(2, 3))
        tour, design = p.some_nodes(2, 5), 1.0 * (p.values > 0)
        edges = [[u, v] for u, v, on in zip(p.tails, p.heads, design, strict=True) if on]
        holds = any(ordered_cycles(edges, tour))
        sections = _core.Sections(_core.Graph(*p.graph), [tour])
        rows, _, _ = sections.design_cuts(design, _core.Effort.integer, 9, seed, NEVER)
        assert (len(rows[3]) == 0) == bool(sections.paths_in(design, NEVER)) == holds
        verdicts[holds] += 1
    assert min(verdicts[True], verdicts[False]) > 50


def test_section_cuts_are_minimum_cuts_of_the_reduced_graph():
    for seed in range(100):
        p = Point(seed, nodes=(4, 7))
        tour = p.some_nodes(3, 3)
        allowed = ~np.logical_or(*p.ends_in(tour[2:]))
        first = p.values * allowed
        least = min(first[p.crossing(s)].sum() for s in p.sets(tour[1:]) if tour[0] in s)
        point = np.concatenate([first, np.zeros(2 * p.m)])
        rows, _, _ = _core.Sections(_core.Graph(*p.graph), [tour]).section_cuts(point, NEVER)
        matrix, _ = dense(rows, 3 * p.m)
        own = matrix[matrix[:, : p.m].any(axis=1)]
        assert (own @ point).tolist() == pytest.approx([least] * len(own))
        assert not own[:, : p.m][:, ~allowed].any()
        assert len(own) or least >= 0.9999 or least == 0


def test_pricing_takes_negative_edges_and_joins_them_cheaply():
    graph = _core.Graph(5, [0, 1, 2, 0, 3], [1, 2, 3, 3, 4])
    lengths = np.array([1, -5, 1, 3, -1] + [1] * 5, dtype=float)
    cheapest, back = _core.Sections(graph, [[0, 3]]).lightest_sets(lengths)
    assert (sorted(cheapest), back.tolist()) == ([0, 1, 2, 4], [3])
