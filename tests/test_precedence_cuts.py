"""Precedence cuts, against every plan and against all sets."""

import random
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest
from enumeration import subsets
from helpers import assert_cuts, assert_valid
from steinercut import separators as sep

COUNT = 6
ARCS = list(permutations(range(COUNT), 2))
GRAPH = sep.Graph(COUNT, *np.transpose(ARCS))


def plans():
    """Yield every way to visit the nodes in one route or two, with its arcs."""
    for order, split in product(permutations(range(1, COUNT)), range(COUNT - 1)):
        routes = [route for route in (order[:split], order[split:]) if route]
        taken = {arc for route in routes for arc in pairwise([0, *route, 0])}
        yield routes, np.array([arc in taken for arc in ARCS], dtype=float)


def keeps(routes, pairs):
    orders = {pair for route in routes for pair in combinations(route, 2)}
    return orders.issuperset(pairs)


def most_violation(values, pairs):
    before = set(pairs)
    for by, first, second in product(range(COUNT), repeat=3):
        if {(first, by), (by, second)} <= before:
            before.add((first, second))
    earlier = {node: {u for u, v in before if v == node} for node in range(COUNT)}
    later = {node: {v for u, v in before if u == node} for node in range(COUNT)}
    paths = [(first, second, {0} | earlier[first] | later[second]) for first, second in pairs]
    for node in range(1, COUNT):
        paths += [(node, 0, earlier[node]), (0, node, later[node])]
    return 1 - min(
        sum(x for (u, v), x in zip(ARCS, values, strict=True) if u in inside and v not in closed)
        for start, end, barred in paths
        for more in subsets(sorted(set(range(COUNT)) - barred - {start, end}))
        for inside, closed in [({start, *more}, {start, *more} | barred)]
    )


def test_they_are_valid_and_exact_and_cut_off_every_wrong_order():
    everything = list(plans())
    cut = 0
    for seed in range(40):
        rng = random.Random(seed)
        pairs = rng.sample(list(combinations(range(1, COUNT), 2)), rng.randint(1, 3))
        right = np.array([arcs for routes, arcs in everything if keeps(routes, pairs)])
        point = np.mean([arcs for _, arcs in rng.sample(everything, 3)], axis=0)
        cuts = GRAPH.precedence_cuts(point, pairs)
        assert_cuts(cuts, point, most_violation(point, pairs))
        assert_valid(cuts, right)
        cut += bool(cuts)
        for routes, arcs in rng.sample(everything, 20):
            assert bool(GRAPH.precedence_cuts(arcs, pairs)) != keeps(routes, pairs)
    assert cut > 20


@pytest.mark.parametrize(
    ("pairs", "words"),
    [([(1, 2), (2, 1)], "cycle"), ([(0, 1)], "depot"), ([(1, 9)], "pairs"), ([1, 2], "two nodes")],
)
def test_bad_pairs_are_refused(pairs, words):
    with pytest.raises(ValueError, match=words):
        GRAPH.precedence_cuts(np.zeros(len(ARCS)), pairs)
