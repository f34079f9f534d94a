"""The hull cuts, the local search and the tree of ordered tours, against enumeration."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import steinercut
from enumeration import ordered_cycles
from helpers import NEVER, Point, assert_solves_to, assert_valid, constants, dense, solve
from steinercut import _core
from steinercut.problems.ordered import design, design_cuts, design_tree
from steinercut.solvers import node_loop

IN_FULL = _core.DesignRound(None, 1000, 1000, 1000, 1000, 0.01)
HULLS_ONLY = _core.DesignRound(10**9, 1000, 0, 1000, 0, 0.01)
NO_CUTS = _core.DesignRound(0, 0, 0, 0, 0, 1)
ALWAYS_OWN_TREE = constants(design, LEAST_NODES_FOR_TREE=0, LEAST_TOURS_FOR_TREE=0)


def all_designs(edges, tours):
    """Every set of edges that holds all tours, a row each."""
    sets = np.arange(2 ** len(edges))
    for tour in tours:
        holds = np.zeros(len(sets), dtype=bool)
        for cycle in set(ordered_cycles(edges, tour)):
            mask = sum(1 << edge for edge in cycle)
            holds |= sets & mask == mask
        sets = sets[holds]
    return (sets[:, None] >> np.arange(len(edges)) & 1).astype(float)


def small_network(seed):
    """A complete graph, or one with loops and parallel edges, and some tours on it."""
    p = Point(seed, nodes=(4, 6), edges=(2, 2))
    edges = list(combinations(range(6), 2)) if seed % 2 else np.transpose(p.graph[1:]).tolist()
    tours = [p.some_nodes(2, 4) for _ in range(p.rng.randint(1, 6))]
    return edges, tours, _core.Sections(_core.Graph(6, *np.transpose(edges)), tours)


def test_hull_cuts_and_stored_cuts_hold_for_every_design():
    seen = Counter()
    for seed in range(60):
        rng, (edges, tours, sections) = random.Random(seed), small_network(seed)
        bought, separator = all_designs(edges, tours), _core.DesignSeparator(sections)
        for plan in (IN_FULL, HULLS_ONLY, IN_FULL):
            point = np.array([rng.choice([0, 0.3, 0.5, 0.5, 1, rng.random()]) for _ in edges])
            lifted = rng.sample(range(len(edges)), rng.randint(0, len(edges)))
            rows, families, _ = separator.separate(point, lifted, plan, seed, NEVER)
            assert_valid(rows, bought)
            matrix, rhs = dense(rows, len(edges))
            assert (matrix @ point < rhs).all()
            seen.update(_core.FAMILIES[family] for family in families)
    assert min(seen["blocking"], seen["cover"]) > 100


def test_a_star_joins_the_cuts_of_several_tours():
    # Each tour forbids another of the edges from node 0 to the nodes 1 to 4.
    edges = [(0, v) for v in range(1, 5)] + list(combinations(range(1, 7), 2))
    edges += [(u, v) for u in range(1, 7) for v in (7, 8)]
    tours = [[0, 5, v, 6] for v in range(1, 5)]
    separator = _core.DesignSeparator(_core.Sections(_core.Graph(9, *np.transpose(edges)), tours))
    point = np.where(np.arange(len(edges)) < 4, 2 / 3, 1)
    matrix, rhs = dense(separator.separate(point, [], HULLS_ONLY, 0, NEVER)[0], len(edges))
    assert (matrix.tolist(), rhs.tolist()) == ([[1] * 4 + [0] * (len(edges) - 4)], [3])


def test_the_local_search_keeps_a_solution_and_mostly_finds_the_best():
    hits = Counter()
    for seed in range(60):
        rng, (edges, tours, sections) = random.Random(seed), small_network(seed)
        cost = np.array([rng.choice([0, 1, 1, rng.random(), 1e6]) for _ in edges])
        if not (paths := sections.paths_in(np.ones(len(edges)), NEVER)):
            continue
        paths = sections.improve(cost, paths, _core.Annealing(200, 0.5, seed), NEVER)
        sections_left = iter(paths)
        for tour in tours:
            cycle = [edge for _ in tour for edge in next(sections_left).tolist()]
            assert len(set(cycle)) == len(cycle)
            assert set(cycle) in set(ordered_cycles(edges, tour))
        best = (all_designs(edges, tours) @ cost).min()
        hits[cost[np.unique(np.concatenate(paths))].sum() == pytest.approx(best)] += 1
    assert hits[True] > 5 * hits[False]


@pytest.mark.parametrize("saved_entries", [0, 1e6])
def test_the_tree_against_enumeration_when_only_whole_points_are_cut(saved_entries):
    tuning = {
        **ALWAYS_OWN_TREE,
        **constants(design_cuts, ROOT_ROUND=NO_CUTS, NODE_ROUND=NO_CUTS),
        **constants(node_loop, MOST_SAVED_ENTRIES=saved_entries),
        **constants(design_tree, TRIALS=replace(design_tree.TRIALS, columns=lambda split: 3)),
    }
    nodes = 0
    for seed in range(40):
        rng, (edges, tours, _) = random.Random(seed), small_network(seed)
        cost = [rng.choice([0, 1, 1, 2, 1e6, rng.random() * (seed % 3)]) for _ in edges]
        best = min(all_designs(edges, tours) @ cost, default=None)
        data = {"problem": "ordered-tours", "nodes": list(range(6)), "tours": tours}
        data["edges"] = [[u, v, price] for (u, v), price in zip(edges, cost, strict=True)]
        result = solve(data, without=["local search"], tuning=tuning)
        assert_solves_to(result, best, seed)
        nodes += result.stats["nodes"]
    assert nodes > 10


@pytest.mark.parametrize(("unit", "threads"), [(1, 1), (2**0.5, 1), (1, 3)])
def test_the_tree_agrees_with_the_solvers(unit, threads):
    nodes = 0
    for seed in range(5):
        data = steinercut.generate("ordered-tours", nodes=9, tours=10, seed=seed).to_dict()
        data["edges"] = [[u, v, cost // 20 * unit] for u, v, cost in data["edges"]]
        result = solve(
            data,
            without=["local search"],
            tuning=ALWAYS_OWN_TREE | constants(design_cuts, ROOT_ROUND=NO_CUTS),
            threads=threads,
        )
        assert_solves_to(result, solve(data, without=["own tree"]).objective, seed)
        nodes += result.stats["nodes"]
    assert nodes > 10
