"""The public blossoms, combs and cuts of the TSP's root, and a graph that is built once."""

import inspect
import random
from itertools import combinations, permutations

import highspy
import numpy as np
import pytest
import steinercut
from enumeration import subsets
from helpers import Point, assert_cuts, assert_valid
from steinercut import separators as sep


def complete(count, directed):
    return np.transpose(list((permutations if directed else combinations)(range(count), 2)))


def all_tours(count, tails, heads, directed):
    after = np.array([(0, *order) for order in permutations(range(1, count))])
    successor = np.take_along_axis(np.roll(after, -1, axis=1), after.argsort(axis=1), axis=1)
    used = successor[:, tails] == heads
    return 1.0 * (used if directed else used | (successor[:, heads] == tails))


class Relaxation:
    """A reader's own loop, with nothing but public functions."""

    def __init__(self, costs, directed):
        count = len(costs)
        self.graph = count, *complete(count, directed)
        _, tails, heads = self.graph
        self.lengths = costs[tails, heads]
        self.lp = highspy.Highs()
        self.lp.silent()
        self.lp.addVars(len(tails), np.zeros(len(tails)), np.ones(len(tails)))
        self.lp.changeColsCost(len(tails), np.arange(len(tails)), self.lengths)
        for node in range(count):
            ends = [tails == node, heads == node]
            for own in map(np.flatnonzero, ends if directed else [ends[0] | ends[1]]):
                self.lp.addRow(2 - directed, 2 - directed, len(own), own, np.ones(len(own)))

    def point(self):
        self.lp.run()
        return np.maximum(self.lp.getSolution().col_value, 0)

    def cut(self, separate, rounds=100):
        for _ in range(rounds):
            point = self.point()
            if not (cuts := separate(point)):
                break
            yield cuts, point
            for columns, coefficients, rhs in cuts:
                self.lp.addRow(rhs, np.inf, len(columns), columns, coefficients)


@pytest.mark.parametrize("directed", [False, True])
def test_every_tour_meets_every_cut(directed):
    count = 8
    tours = all_tours(count, *complete(count, directed), directed)
    rows = np.zeros(3, dtype=int)
    for seed in range(150):
        rng = np.random.default_rng(seed)
        # Two clusters with cheap rungs between them give many fractional points.
        side = np.arange(count) % 2
        costs = rng.integers(2, 5, (count, count)) + 9.0 * (side[:, None] != side)
        costs[[0, 1, 2, 3, 4, 5], [1, 0, 3, 2, 5, 4]] = 0
        own = Relaxation(costs, directed)
        separator = sep.TourSeparator(*own.graph, own.lengths, directed=directed, seed=seed)
        for cuts, _ in own.cut(lambda x, s=separator: s.separate(x, subtours_only=True)):
            assert_valid(cuts, tours)
        point = own.point()
        families = sep.blossom_cuts(*own.graph, point), sep.comb_cuts(*own.graph, point)
        for family, cuts in enumerate((*families, separator.separate(point))):
            assert_cuts(cuts, point)
            rows[family] += assert_valid(cuts, tours)
    assert (rows > 10).all()


def test_blossoms_are_exact_and_add_up_parallel_edges():
    for seed in range(150):
        point = Point(seed, top=0.5, nodes=(3, 5), edges=(2, 3))
        total = np.zeros((point.n, point.n))
        np.add.at(total, (point.tails, point.heads), point.values)
        total = (total + total.T) * (1 - np.eye(point.n))
        scale = max(total.max(), 0.1)
        worst = 0
        for nodes in point.sets([0]):
            across = [total[u, v] / scale for u in nodes for v in set(range(point.n)) - nodes]
            odd = (teeth for teeth in subsets(across) if len(teeth) % 2)
            worst = max(worst, *(2 * sum(t) - sum(across) + 1 - len(t) for t in odd))
        values = point.values / scale
        assert_cuts(sep.blossom_cuts(*point.graph, values), values, worst)


@pytest.mark.parametrize("directed", [False, True])
def test_a_readers_own_loop_reaches_our_root_bound(directed):
    gains = []
    for seed in range(4):
        rng = np.random.default_rng(seed)
        places = rng.random((60, 2)) * 1000
        costs = np.linalg.norm(places[:, None] - places, axis=2).round()
        costs += directed * rng.integers(0, 30, costs.shape)
        ours = steinercut.solve(steinercut.from_dict({"problem": "tsp", "costs": costs.tolist()}))
        own = Relaxation(costs, directed)
        separator = sep.TourSeparator(*own.graph, own.lengths, directed=directed)
        list(own.cut(lambda x, s=separator: s.separate(x, subtours_only=True)))
        plain = own.point() @ own.lengths
        list(own.cut(separator.separate))
        bound = own.point() @ own.lengths
        assert 0.999 * ours.stats["root_bound"] <= bound <= ours.objective + 1e-6
        gains.append(bound - plain)
    assert max(gains) > 5


def test_a_point_that_breaks_the_degrees_is_refused():
    with pytest.raises(ValueError, match="degree equation of node 0"):
        sep.TourSeparator(3, [0, 1, 2], [1, 2, 0]).separate([1, 1, 0])
    with pytest.raises(ValueError, match="three nodes"):
        sep.TourSeparator(2, [0], [1])


def test_the_tour_separator_takes_loops_and_parallel_edges():
    tails = [0, 1, 2, 3, 4, 5, 2, 0, 0, 4]
    heads = [1, 2, 0, 4, 5, 3, 3, 5, 5, 4]
    cuts = sep.TourSeparator(6, tails, heads).separate([1] * 6 + [0] * 4)
    tours = np.array([[1, 1, 0, 1, 1, 0, 1, first, 1 - first, 0] for first in (0, 1)])
    assert assert_valid(cuts, tours) > 0


def test_a_graph_has_every_function_as_a_method_with_the_same_result():
    functions = {
        name
        for name in sep.__all__
        if inspect.isfunction(own := getattr(sep, name))
        and "tails" in inspect.signature(own).parameters
    }
    assert functions == {name for name in vars(sep.Graph) if not name.startswith("_")}
    found = 0
    for seed in range(30):
        point = Point(seed, nodes=(4, 8))
        graph = sep.Graph(*point.graph)
        demands = random.Random(seed).choices(range(5), k=point.n)
        for name, more in (("connectivity_cuts", ()), ("capacity_cuts", (demands, 6))):
            once = getattr(sep, name)(*point.graph, point.values, *more, max_cuts=3)
            assert list(getattr(graph, name)(point.values, *more, max_cuts=3)) == list(once)
            found += len(once)
    assert found > 50
