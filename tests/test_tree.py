"""The tree with parts that generate their columns: a small branch-and-price for partitions."""

import random
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from steinercut.base.run import Run
from steinercut.base.search import Search
from steinercut.solvers import new_linear_program
from steinercut.solvers.model import Rows
from steinercut.solvers.tree import Parts, search_tree

SIZE = 7
# The cost of covering an item by nothing, which keeps every LP feasible.
PENALTY = 1000


def random_costs(seed):
    rng = random.Random(seed)
    sets = [frozenset(items) for size in (1, 2, 3) for items in combinations(range(SIZE), size)]
    return {items: rng.randint(20, 40) for items in sets}


def best_partition(costs):
    @cache
    def best(left):
        parts = [items for items in costs if items <= left and min(left) in items] if left else []
        return min((costs[items] + best(left - items) for items in parts), default=0)

    return best(frozenset(range(SIZE)))


class Partitions:
    """A node lists pairs of items, each with whether they must be together or apart."""

    def __init__(self, costs, search, run):
        self.costs, self.search, self.run = costs, search, run
        self.priced_below_the_root = 0

    def solve(self, node, parent_bound):
        allowed = [
            items
            for items in self.costs
            if all(len(items & pair) != (1 if together else 2) for pair, together in node)
        ]
        lp = new_linear_program(self.run)
        rows = np.arange(SIZE)
        lp.add_columns(np.full(SIZE, PENALTY), 0 * rows, 0 * rows + 9, Rows.of(SIZE, 0, []))
        for sign in (1, -1):
            lp.add_rows(Rows.of(SIZE, sign, [(rows, rows, sign)]))
        columns = []
        while True:
            vertex = lp.solve()
            duals = vertex.duals[:SIZE] - vertex.duals[SIZE:]
            reduced = {items: self.costs[items] - duals[list(items)].sum() for items in allowed}
            best = min(reduced, key=reduced.get, default=None)
            if best is None or reduced[best] > -1e-7:
                break
            members = np.array(list(best))
            entries = Rows.of(1, 0, [(0, members, 1), (0, SIZE + members, -1)])
            lp.add_columns(np.array([self.costs[best]]), np.zeros(1), np.full(1, 9), entries)
            columns.append(best)
            self.priced_below_the_root += bool(node)
        lp.close()
        self.used = dict(zip(columns, vertex.point[SIZE:], strict=True))
        if not self.fractional_pairs():
            self.search.offer(self.used, round(vertex.value))
        return vertex.value - 1e-6

    def fractional_pairs(self):
        pairs = map(frozenset, combinations(range(SIZE), 2))
        shares = {pair: sum(x for items, x in self.used.items() if pair <= items) for pair in pairs}
        return [pair for pair, share in shares.items() if 1e-6 < share < 1 - 1e-6]

    def split(self, node):
        pairs = self.fractional_pairs()[:1]
        return [(*node, (pair, together)) for pair in pairs for together in (True, False)]


@pytest.mark.parametrize(("dives", "threads"), [(False, 1), (True, 1), (True, 2)])
def test_the_tree_takes_columns_that_are_generated(dives, threads):
    priced = 0
    for seed in range(12):
        costs = random_costs(seed)
        search, run = Search(integral=True), Run()
        workers = [Partitions(costs, search, run) for _ in range(threads)]
        search_tree((), 0, [Parts(own.solve, own.split) for own in workers], dives, search, run)
        assert search.bound == search.cost == best_partition(costs), seed
        priced += sum(own.priced_below_the_root for own in workers)
    assert priced > 100


def test_a_node_that_cannot_be_split_keeps_its_bound_open():
    search = Search(integral=True)
    search.offer("known", 10)
    bounds = {"root": 3, "stuck": 5, "hopeless": 12}
    parts = Parts(
        lambda node, bound: bounds[node], lambda node: ["stuck", "hopeless"] * (node == "root")
    )
    search_tree("root", 0, [parts], False, search, Run())
    assert (search.bound, search.finished) == (5, False)
