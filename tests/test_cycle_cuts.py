"""Zero-half cuts and the cuts of a cycle, against every whole point and every tour."""

from collections import Counter
from itertools import permutations, product

import numpy as np
import pytest
from helpers import NEVER, assert_cuts, assert_valid, dense
from scipy.optimize import linprog
from scipy.sparse import csr_array
from steinercut import _core
from steinercut.engines.arcs.on_streets import OnStreets
from steinercut.network.streets import Streets
from steinercut.separators import zero_half_cuts

EFFORT = _core.CycleEffort(
    most_cuts=30, shrinkings=3, windows_per_end=2, most_ends=20, most_rows=200,
    cuts_per_window=5, most_slack=0.6, most_set_ends=8, second_thread=True, on_streets=True,
)  # fmt: skip


def test_zero_half_cuts_hold_for_every_whole_point():
    found = 0
    points = np.array(list(product(range(3), repeat=6)))
    for seed in range(150):
        rng = np.random.default_rng(seed)
        matrix = np.vstack([rng.choice([-2, -1, -1, 0, 0, 1, 3], (7, 6)), -np.eye(6)])
        rhs = np.append(matrix[:7] @ rng.integers(0, 3, 6) - rng.integers(0, 3, 7), [-2] * 6)
        point = linprog(rng.normal(size=6), -matrix, -rhs).x
        rows = csr_array(matrix)
        cuts = zero_half_cuts(rows.indptr, rows.indices, rows.data, rhs, point, seed=seed)
        assert_cuts(cuts, point)
        found += assert_valid(cuts, points[(points @ matrix.T >= rhs).all(axis=1)])
    assert found > 100


def test_an_odd_cycle_of_halves():
    cuts = zero_half_cuts([0, 2, 4, 6], [0, 1, 1, 2, 0, 2], [1] * 6, [1] * 3, [0.5] * 3)
    assert list(cuts) == [([0, 1, 2], [1, 1, 1], 2)]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (([0, 1], [0], [0.5], [1]), "coefficients must be whole"),
        (([0, 1], [0], [1], [np.nan]), "rhs must be whole"),
        (([0, 1], [1], [1], [1]), "indices holds an index outside"),
        (([1, 0], [0], [1], [1]), "indptr must rise"),
        (([0, 1], [0], [1], []), "rhs must be 1 numbers"),
    ],
)
def test_malformed_rows_are_refused(rows, cause):
    with pytest.raises(ValueError, match=cause):
        zero_half_cuts(*rows, [0.5])


class Cycles:
    """All cycles on a few nodes, and a cutting loop that is steered to fractional points."""

    def __init__(self, size, directed):
        self.directed = directed
        pairs = np.nonzero(~np.eye(size, dtype=bool)) if directed else np.triu_indices(size, 1)
        self.pairs, self.count = pairs, len(pairs[0])
        self.columns = _core.Columns(size, *pairs, np.arange(self.count))
        orders = np.array([(0, *order) for order in permutations(range(1, size))])
        steps = np.zeros((len(orders), size, size), dtype=np.int8)
        steps[np.arange(len(orders))[:, None], orders, np.roll(orders, -1, axis=1)] = 1
        self.all = (steps if directed else steps + steps.transpose(0, 2, 1))[:, *pairs]
        leaving, entering = (np.arange(size)[:, None] == ends for ends in pairs)
        self.degrees = np.vstack([leaving, entering]) if directed else leaving | entering

    def triangle_costs(self, rng):
        """Two triangles that three paths join, on which the subtour LP is fractional."""
        order = rng.permutation(self.pairs[1].max() + 1)
        paths = np.array_split(order, 3)
        costs = np.full((len(order), len(order)), 1.5)
        for end in (0, -1):
            corners = [path[end] for path in paths]
            costs[np.ix_(corners, corners)] = 1
        for path in paths:
            costs[path[:-1], path[1:]] = costs[path[1:], path[:-1]] = 0
        return costs[self.pairs[0], self.pairs[1]]

    def rounds(self, seed, streets=None, effort=EFFORT, drift=None):
        """Yield each round's point, its cuts, and how many each family has.

        The costs are new in each round. With `drift`, they are those of a hard instance, and noise.
        """
        rng, count = np.random.default_rng(seed), self.count
        separator = _core.CircuitSeparator(self.directed, seed)
        if streets:
            streets.show_to(separator)
        matrix, rhs = np.zeros((0, count)), np.zeros(0)
        sides = np.full(len(self.degrees), 1 if self.directed else 2)
        point = None
        hard = self.triangle_costs(rng) if drift else 0
        for _ in range(40):
            cost = hard + (drift or 1) * rng.random(count)
            earlier, point = point, linprog(cost, -matrix, -rhs, self.degrees, sides, (0, 1)).x
            steady = point if earlier is None or seed % 2 else 0.75 * point + 0.25 * earlier
            cuts, tallies = separator.separate(self.columns, point, steady, cost, effort, NEVER)
            branching = separator.branching_sets(self.columns, point, cost, 3)
            yield point, cuts, branching, {family: found for family, found, _ in tallies}
            more, more_rhs = dense(cuts.rows(self.columns), count)
            matrix, rhs = np.vstack([matrix[-60:], more]), np.append(rhs[-60:], more_rhs)


@pytest.mark.parametrize(("size", "directed"), [(7, True), (8, True), (8, False), (9, False)])
def test_the_cuts_of_a_cycle_hold_for_every_tour(size, directed):
    cycles, seen = Cycles(size, directed), Counter()
    columns, count = cycles.columns, cycles.count
    for seed in range(12 if size < 9 else 6):
        for point, cuts, branching, counts in cycles.rounds(seed):
            seen.update(counts)
            matrix, rhs = dense(cuts.rows(columns), count)
            assert_valid(cuts.rows(columns), cycles.all)
            assert (matrix @ point < rhs - 1e-5).all() and (rhs == cuts.rhs()).all()
            weights = np.arange(len(rhs)) + 0.5
            assert cuts.weighted_sum(columns, weights) == pytest.approx(weights @ matrix)
            few = _core.Columns(size, *np.array(cycles.pairs)[:, :5], np.arange(5))
            assert cuts.weighted_sum(few, weights) == pytest.approx(weights @ matrix[:, :5])
            is_tour = (np.abs(cycles.all - point).max(axis=1) < 1e-6).any()
            assert len(rhs) or is_tour or np.abs(point - point.round()).max() > 1e-6

            matrix, rhs = dense(branching.rows(columns), count)
            slacks = cycles.all @ matrix.T - rhs
            assert (slacks >= 0).all() and (slacks == slacks.round()).all()
            assert ((matrix @ point > rhs) & (matrix @ point < rhs + 1)).all()
    assert seen["connectivity"] > 20 and seen["zero-half"] + seen["comb"] > 10, seen


@pytest.mark.parametrize(("size", "directed"), [(8, True), (9, False)])
def test_tightened_cuts_hold_for_every_tour(size, directed):
    cycles = Cycles(size, directed)
    effort = _core.CycleEffort(2, 3, 2, most_ends=20, tightens=True)
    found = 0
    for seed in range(15):
        for _, cuts, _, counts in cycles.rounds(seed, effort=effort, drift=0.3):
            assert_valid(cuts.rows(cycles.columns), cycles.all)
            found += counts["tightened"]
    assert found > 10


def random_streets(stop_count, rng):
    """They have loops, twins, ties and gaps, and some stops share a node or are left elsewhere."""
    size = 3 * stop_count
    tails, heads = rng.integers(size, size=(2, 5 * size))
    graph = _core.Graph(size, tails, heads)
    streets = Streets.of(graph, rng.integers(4, size=len(tails)).astype(float), directed=True)
    exits = rng.choice(size, stop_count, replace=rng.random() < 0.2)
    entries = np.where(rng.random(stop_count) < 0.1, rng.integers(size, size=stop_count), exits)
    return OnStreets(streets, exits, entries)


@pytest.mark.parametrize("has_map", [True, False])
def test_street_cuts_hold_for_every_tour_whatever_the_map(has_map):
    cycles, found = Cycles(8, True), 0
    # The other searches would find the same cuts first.
    effort = _core.CycleEffort(
        30, 0, 2, most_ends=20, most_slack=0.6, most_set_ends=1, on_streets=True
    )
    for seed in range(30):
        streets = random_streets(8, np.random.default_rng(seed)) if has_map else None
        for _, cuts, _, counts in cycles.rounds(seed, streets, effort):
            assert_valid(cuts.rows(cycles.columns), cycles.all)
            found += counts["street"]
    assert found >= 5


def test_streets_that_do_not_fit_are_refused():
    cycles = Cycles(7, True)
    with pytest.raises(ValueError, match="other stops than the cycle"):
        next(cycles.rounds(0, random_streets(6, np.random.default_rng(0))))


def test_noise_on_an_arc_within_a_chain():
    cycles_of_seven, separator = Cycles(7, True), _core.CircuitSeparator(True, 0)

    def separate(*cycles, noise=0):
        steps = np.zeros((7, 7))
        for cycle, value in cycles:
            steps[cycle, np.roll(cycle, -1)] += value
        steps[3, 1] += noise
        point = steps[cycles_of_seven.pairs]
        return separator.separate(cycles_of_seven.columns, point, point, point + 1, EFFORT, NEVER)[
            0
        ].rhs()

    # The pool then holds a cut whose nodes all lie within the next point's chain.
    assert len(separate(([1, 2, 3], 1), ([0, 4, 5, 6], 1)))
    assert not len(separate(([0, 1, 2, 3, 4, 5, 6], 0.5), ([0, 1, 2, 3, 4, 6, 5], 0.5), noise=1e-7))
