"""The cuts for covering streets, against every small walk."""

import random
from collections import Counter
from itertools import product

import networkx as nx
import numpy as np
import pytest
from helpers import NEVER
from scipy.optimize import linprog
from steinercut import _core
from steinercut.base.lists import Lists
from steinercut.solvers.model import Rows


class Task:
    """A ring of two-way streets with chords. Some nodes share a junction."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.size = size = rng.randint(4, 5)
        pairs = [(v, (v + 1) % size) for v in range(size)]
        pairs += [rng.sample(range(size), 2) for _ in range(6 - size)]
        self.tails, self.heads = np.array(pairs + [(v, u) for u, v in pairs]).T
        kinds = [lambda e: [e, e + 6]] * 4 + [lambda e: [e], lambda e: rng.sample(range(12), 2)]
        self.groups = [rng.choice(kinds)(e) for e in rng.sample(range(6), rng.randint(2, 5))]
        junction = [rng.choice([v, v, v, 0]) for v in range(size)]
        graph = _core.Graph(size, self.tails, self.heads)
        self.covering = _core.Covering(graph, Lists.of(self.groups).arrays, junction, 0)
        nodes = np.arange(size)[:, None]
        self.balance = (self.tails == nodes).astype(int) - (self.heads == nodes)
        self.covers = np.array([np.isin(range(12), group) for group in self.groups]).astype(int)

    def circulations(self):
        """Those that cover all groups and cross no arc more than twice."""
        half = np.array(list(product(range(3), repeat=6)))
        there = half @ self.balance[:, :6].T
        firsts, seconds = np.nonzero((there[:, None] == there[None]).all(axis=2))
        points = np.hstack([half[firsts], half[seconds]])
        return points[(points @ self.covers.T).all(axis=1)]

    def are_walks(self, points):
        """Whether the part at the root covers all groups."""
        reached = np.eye(self.size, dtype=bool)[np.zeros(len(points), dtype=int)]
        for _, arc in product(range(self.size), range(12)):
            reached[:, self.heads[arc]] |= reached[:, self.tails[arc]] & (points[:, arc] > 0)
        return ((points * reached[:, self.tails]) @ self.covers.T).all(axis=1)


def dense(found):
    rows = Rows(*found[0])
    matrix = np.zeros((len(rows), 12))
    matrix[rows.row_of_entry, rows.columns] = rows.coefficients
    return matrix, rows.rhs


def test_no_cut_cuts_off_a_walk():
    seen = Counter()
    for seed in range(60):
        task = Task(seed)
        points = task.circulations()
        walks = points[task.are_walks(points)]
        separator = _core.CoverSeparator(task.covering, seed)
        rows, sides = task.covers, np.ones(len(task.covers))
        for _ in range(5):
            cost = [task.rng.randint(1, 9) for _ in range(12)]
            point = linprog(cost, -rows, -sides, task.balance, np.zeros(task.size)).x
            found = separator.separate(point, _core.Effort.exact, 5, 10, 99, NEVER)
            matrix, rhs = dense(found)
            assert (matrix @ point < rhs).all(), seed
            assert (walks @ matrix.T >= rhs).all(), seed
            seen.update(_core.FAMILIES[family] for family in found[1])
            rows, sides = np.vstack([rows, matrix[:1]]), np.append(sides, rhs[:1])
    assert min(seen[family] for family in ("connectivity", "parity", "zero-half")) > 5


def test_a_whole_point_has_a_cut_or_is_rounded_to_no_dearer_a_walk():
    for seed in range(30):
        task = Task(seed)
        points = task.circulations()
        points = np.vstack([points[np.argsort(points.sum(axis=1))[:40]], points[::500]])
        separator = _core.CoverSeparator(task.covering, seed)
        cost = np.array([task.rng.randint(0, 9) for _ in range(12)], dtype=float)
        for point, is_walk in zip(points, task.are_walks(points), strict=True):
            _, rhs = dense(separator.separate(point, _core.Effort.integer, 0, 10, 99, NEVER))
            order, rounded = task.covering.round_to_order(cost, point, NEVER)
            assert sorted(order) == list(range(len(task.groups)))
            assert len(rhs) or is_walk, seed
            assert not is_walk or rounded <= cost @ point, seed


def test_the_directed_postman_is_a_cheapest_flow():
    for seed in range(20):
        rng = random.Random(seed)
        arcs = {(v, (v + 1) % 15) for v in range(15)}
        arcs = sorted(arcs | {tuple(rng.sample(range(15), 2)) for _ in range(25)})
        cost = [rng.randint(0, 20) for _ in arcs]
        graph = nx.DiGraph((*arc, {"weight": c}) for arc, c in zip(arcs, cost, strict=True))
        for node in graph:
            graph.nodes[node]["demand"] = graph.out_degree(node) - graph.in_degree(node)
        flow = nx.min_cost_flow(graph)
        point = [1 + flow[u][v] for u, v in arcs]
        groups = [[arc] for arc in range(len(arcs))]
        # With one junction there is no parity to mend, so the flow does all the work.
        task = _core.Covering(
            _core.Graph(15, *zip(*arcs, strict=True)), Lists.of(groups).arrays, [0] * 15, 0
        )
        assert task.round_to_order(cost, np.zeros(len(arcs)), NEVER)[1] == np.dot(cost, point)


@pytest.mark.parametrize(
    ("tails", "heads", "groups"),
    [
        ([0], [1], [[0]]),
        ([0, 1, 1], [1, 0, 1], [[0]]),
        ([0, 1], [1, 0], [[]]),
        ([0, 1], [1, 0], [[2]]),
    ],
)
def test_a_covering_task_checks_its_preconditions(tails, heads, groups):
    with pytest.raises(ValueError, match=r"strongly|loop|empty|range"):
        _core.Covering(_core.Graph(2, tails, heads), Lists.of(groups).arrays, [0, 1], 0)
