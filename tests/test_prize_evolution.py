"""The evolution of routes that choose their stops."""

import random

import numpy as np
import pytest
import random_instances
from enumeration import optimum
from helpers import NEVER, assert_solves_to, constants, solve
from steinercut import _core
from steinercut.engines.arcs.prizes import search

ALWAYS = constants(search, LEAST_STOPS_TO_EVOLVE=0)


def scattered(seed, size):
    rng = np.random.default_rng(seed)
    points = rng.random((size, 2)) * 1000
    lengths = np.rint(np.hypot(*(points[:, None] - points).T))
    lengths += rng.integers(0, 30, lengths.shape) * (lengths > 0)
    # A route may pass a stop without serving it.
    for via in range(size):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return lengths, rng.integers(1, 100, size) * (np.arange(size) > 0)


def evolved(lengths, prize, budget, travel_weight, deadline=NEVER):
    size = len(prize)
    distances = _core.Distances(size, lengths.ravel())
    problem = _core.PrizeProblem(prize, np.zeros(size), budget, np.inf, travel_weight)
    ring = _core.evolve_prize_ring(distances, problem, np.full(size, 0.5), 60, 0, deadline)
    assert ring[0] == 0 and len(set(ring)) == len(ring)
    return prize[ring].sum(), lengths[ring, np.roll(ring, -1)].sum()


@pytest.mark.parametrize("seed", range(3))
def test_evolution_alone_comes_near_the_optimum(seed):
    lengths, prize = scattered(seed, 60)
    data = {
        "problem": "orienteering",
        "directed": True,
        "edges": [[u, v, lengths[u, v]] for u in range(60) for v in range(60) if u != v],
        "depot": 0,
        "prizes": list(enumerate(prize.tolist())),
        "budget": 3500,
    }
    best = solve(data).objective
    collected, length = evolved(lengths, prize, 3500, 0)
    assert collected > 0.95 * best and length < 1.05 * 3500


def test_evolution_without_time_still_gives_a_ring():
    assert evolved(*scattered(0, 50), 2000, 0, _core.Deadline(0))[1] <= 2000


@pytest.mark.parametrize("kind", ["orienteering", "profitable_tour"])
def test_evolution_loses_no_optimum(kind):
    evolutions = 0
    for seed in range(150):
        data = random_instances.one_way(random.Random(seed), random_instances.instance(kind, seed))
        result = solve(data, without=["labelling"], tuning=ALWAYS)
        assert_solves_to(result, optimum(data), seed)
        evolutions += result.stats["steps"].get("evolutions", 0)
    assert evolutions > 10


def test_a_chance_is_needed_for_each_stop():
    distances = _core.Distances(2, np.zeros(4))
    problem = _core.PrizeProblem([0, 1], [0, 0], 1, 1, 0)
    with pytest.raises(ValueError, match="each stop"):
        _core.evolve_prize_ring(distances, problem, [0.5], 4, 0, NEVER)
