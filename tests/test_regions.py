"""One-way routes and bounds by regions, with regions so small that the optimum can be known."""

import random

import mid_size
import pytest
from enumeration import optimum
from helpers import assert_solves_to, constants, solve
from random_instances import instance
from steinercut.engines.sparse.regions import pipeline


def regions(*sizes, most_in_matrix=0):
    sweeps = []
    for stages, size in enumerate(sizes, start=1):
        sweeps += [pipeline.TourSweep(2 * size + 2, 20), pipeline.BoundSweep(size, stages)]
    return constants(
        pipeline,
        LEAST_STOPS=0,
        MOST_IN_MATRIX=most_in_matrix,
        OUTLINE=(10, 4),
        SWEEPS=sweeps,
        LARGEST_SHARE=2,
    )


def town(seed, size, stops):
    rng = random.Random(seed)
    _, streets = mid_size.town(rng, size)
    # Against a one-way street the way is long, so that every stop can be reached and left.
    edges = [[u, v, rng.choice([0, *range(1, 30)])] for u, v in streets]
    edges += [[v, u, cost if rng.random() < 0.7 else 500] for u, v, cost in edges]
    depot, end, *required = rng.sample(sorted({edge[0] for edge in edges}), stops)
    data = {"problem": "stsp", "directed": True, "edges": edges, "required": required}
    return data | {"depot": depot} | ({"end": end} if seed % 2 else {})


@pytest.mark.parametrize("sizes", [(1,), (2, 4), (3, 99)])
def test_regions_against_enumeration(sizes):
    shares = []
    for seed in range(250):
        data = instance("streets", seed)
        if not data.get("directed"):
            continue
        best = optimum(data)
        assert_solves_to(solve(data, tuning=regions(*sizes, most_in_matrix=99)), best, seed)
        if best:
            result = solve(data, tuning=regions(*sizes))
            assert result.bound <= best * (1 + 1e-11) and best <= result.objective * (1 + 1e-11), (
                seed
            )
            shares.append(result.bound / best)
    assert len(shares) > 50 and sum(shares) > 0.1 * len(shares)


@pytest.mark.parametrize("seed", range(4))
def test_regions_come_close_in_a_town(seed):
    data = town(seed, 400, 150)
    near = solve(data, gap=0.005)
    result = solve(data, tuning=regions(15, 40), threads=1 + seed // 2)
    assert 0.7 * near.bound < result.bound <= near.objective
    assert near.bound <= result.objective < 1.1 * near.objective
    assert (result.status, result.message) == ("feasible", "a proof takes at most 0 one-way stops")


def test_more_stops_than_a_matrix_holds():
    count = 6000
    ring = [[node, (node + 1) % count, 2] for node in range(count)]
    data = {"problem": "stsp", "directed": True, "edges": ring, "required": list(range(count))}
    result = solve(data, tuning=regions(100), gap=0.05)
    assert result.objective == 2 * count and result.bound >= 0.95 * result.objective
