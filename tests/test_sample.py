"""Roots on a sample of the pairs, and local searches on rings that are too long to scan."""

import random

import mid_size
import numpy as np
import pytest
import random_instances
from enumeration import optimum
from helpers import NEVER, assert_solves_to, case, constants, solve, tuned
from steinercut import _core
from steinercut.base.run import Run
from steinercut.engines.arcs import cycle, evolution, sample

NO_LINKS = constants(sample, _pairs_between_clusters=lambda lengths, run: False)
TINY_SAMPLE = {
    **constants(sample, LEAST_PAIRS=0, NEAREST=1, PRICING_PERIOD=1),
    **NO_LINKS,
    **constants(evolution, NEIGHBOURS=1),
}
UNAIDED = ["labelling", "local search", "dynamic program"]
RINGS = ["multi_depot", "location", "orienteering", "profitable_tour"]


@pytest.mark.parametrize("kind", RINGS)
def test_a_sample_loses_no_optimum(kind):
    for seed in range(40):
        data, best = case(kind, seed)
        assert_solves_to(solve(data, without=UNAIDED, tuning=TINY_SAMPLE), best, seed)
        data = random_instances.one_way(random.Random(seed), data)
        assert_solves_to(solve(data, without=UNAIDED, tuning=TINY_SAMPLE), optimum(data), seed)


@pytest.mark.parametrize("directed", [False, True])
def test_a_sample_of_a_cycle_loses_no_optimum(directed):
    for seed in range(20):
        costs = np.random.default_rng(seed).integers(0, 50, (15, 15))
        data = {"problem": "tsp", "costs": (costs if directed else costs + costs.T).tolist()}
        assert_solves_to(solve(data, tuning=TINY_SAMPLE), solve(data).objective, seed)


def test_a_sample_links_villages_that_are_larger_than_its_neighbourhoods():
    rng = np.random.default_rng(0)
    villages = np.repeat(rng.random((6, 2)) * 10_000, 20, axis=0)
    points = villages + rng.random(villages.shape) * 500
    lengths = np.rint(np.hypot(*(points[:, None] - points).T))
    lengths += rng.integers(0, 10, lengths.shape) * (lengths > 0)
    best = solve({"problem": "tsp", "costs": lengths.tolist()}).objective
    with tuned(constants(sample, LEAST_PAIRS=0, NEAREST=8)):
        linked = cycle.bound_cycle(lengths, True, 1, Run())
        with tuned(NO_LINKS):
            unlinked = cycle.bound_cycle(lengths, True, 1, Run())
    assert unlinked < 0.9 * best < linked <= best


@pytest.mark.parametrize("kind", ["CA", "location", "orienteering", "profitable-tour"])
def test_a_proof_that_would_not_fit_leaves_routes_and_a_bound(kind):
    data = mid_size.instance(random.Random(kind), kind, "whole")
    best = solve(data).objective
    too_many = constants(sample, LEAST_PAIRS=0, MOST_PAIRS=0, NEAREST=2) | NO_LINKS
    result = solve(data, without=UNAIDED, tuning=too_many)
    assert result.status == "feasible" and "2 GB" in result.message
    low, high = sorted([result.bound, result.objective])
    assert low <= best <= high


@pytest.mark.parametrize("directed", [False, True])
def test_a_long_ring_is_annealed_to_nearly_its_best(directed):
    rng = np.random.default_rng(1)
    points = rng.random((90, 2)) * 1000
    lengths = np.rint(np.hypot(*(points[:, None] - points).T))
    lengths += directed * rng.integers(0, 30, lengths.shape) * (lengths > 0)
    best = solve({"problem": "tsp", "costs": lengths.tolist()}).objective
    distances, plan = _core.Distances(90, lengths.ravel()), _core.Annealing(4000, best / 200, 0)
    [ring] = _core.improve_depot_routes(distances, [np.arange(90)], [0], 1, plan, NEVER)
    assert sorted(ring) == list(range(90))
    assert lengths[ring, np.roll(ring, -1)].sum() <= 1.05 * best
