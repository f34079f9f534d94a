"""The multi-commodity flow model in our own tree."""

import random

import pytest
from enumeration import optimum
from helpers import assert_solves_to, solve


def triangles(seed):
    """Two triangles that are joined by three paths. The LP takes half of each triangle's edge."""
    rng = random.Random(seed)
    sides = [(first + k, first + (k + 1) % 3) for first in (0, 3) for k in range(3)]
    paths = [(end, 6 + end % 3) for end in range(6)]
    edges = [[u, v, rng.randint(18, 22)] for u, v in sides]
    edges += [[u, v, rng.randint(9, 14)] for u, v in paths]
    nodes = list(range(9))
    return {"problem": "stsp", "edges": edges, "nodes": nodes, "required": nodes, "depot": 0}


@pytest.mark.parametrize("threads", [1, 2])
def test_our_tree_agrees_with_enumeration(threads):
    branched = 0
    for seed in range(15):
        data = triangles(seed)
        result = solve(data, "mcf", without=["local search"], threads=threads)
        assert_solves_to(result, optimum(data), seed)
        assert "branch-and-cut" not in result.stats["phase_seconds"]
        branched += result.stats["nodes"] > 1
    assert branched >= 10


def test_a_named_solver_keeps_its_own_tree():
    data = triangles(0)
    result = solve(data, "mcf", "scip")
    assert_solves_to(result, optimum(data))
    assert "branch-and-cut" in result.stats["phase_seconds"]
