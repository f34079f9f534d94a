"""The relaxations that bound the labellings for time windows and for tight capacities."""

import math
import random
from itertools import pairwise, permutations

import numpy as np
import pytest
from helpers import NEVER, assert_solves_to, constants, solve
from steinercut import _core, generate
from steinercut.engines.routes import windows


class Timed:
    """Arcs between all stops, of which many have a dearer and quicker twin."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.size = size = rng.randint(3, 7)
        arcs = list(permutations(range(size), 2))
        arcs += rng.sample(arcs, size)
        cost, time = ([rng.randint(0, most) for _ in arcs] for most in (20, 6))
        opens = [0] + [rng.randint(0, 15) for _ in range(1, size)]
        closes = [45] + [at + rng.randint(0, 25) for at in opens[1:]]
        service = [0] + [rng.randint(0, 2) for _ in opens[1:]]
        graph = _core.Graph(size, *zip(*arcs, strict=True))
        self.timetable = _core.Timetable(
            graph, cost, time, _core.Way.forwards, (range(size + 1), range(size)),
            opens, closes, service, 10**6, NEVER, NEVER,
        )  # fmt: skip

    def cost(self, order=(), cutoff=math.inf, completions=None):
        return self.timetable.label_routes(order, cutoff, 10**6, False, completions, NEVER)[2]


def test_completions_bound_every_route_whatever_the_prizes():
    tight = 0
    for seed in range(120):
        timed = Timed(seed)
        best = min(map(timed.cost, permutations(range(1, timed.size))))
        memories = _core.Memories(timed.timetable, seed % 3)
        prizes = [0] + [timed.rng.uniform(-10, 30) for _ in range(1, timed.size)]
        while True:
            walks = _core.Completions(timed.timetable, memories, prizes, 0, 10**6, NEVER)
            assert walks.value <= best, seed
            assert timed.cost(cutoff=best + 0.5, completions=walks) == best, seed
            if not memories.forbid_cycles(walks.best_walk, 16):
                break
        assert walks.value == pytest.approx(best), seed
        tight += best < math.inf
    assert tight > 60


def test_wide_windows_get_the_same_optimum_with_and_without_the_relaxation():
    few_labels = constants(
        windows, FIRST_LABELS=1, SECOND_LABELS=1, STAGES=((10, 3, 2), (10, 16, 10**6))
    )
    relaxed = 0
    for seed in range(8):
        instance = generate("time-windows", nodes=40, width=1500, seed=seed)
        best = solve(instance, tuning=constants(windows, MOST_RELAXED_STOPS=0)).objective
        result = solve(instance, tuning=few_labels)
        assert_solves_to(result, best, seed)
        relaxed += "relaxation" in result.stats["phase_seconds"]
    assert relaxed > 3


@pytest.mark.parametrize(("proof_share", "long_searches"), [(1, 0), (0, 1)])
def test_the_long_local_search_waits_for_the_proofs_share(monkeypatch, proof_share, long_searches):
    calls = []
    monkeypatch.setattr(windows.OneVan, "better_order", lambda van: calls.append(van))
    instance = generate("time-windows", nodes=40, width=1500, seed=0)
    searches_at_once = constants(
        windows,
        FIRST_LABELS=1,
        SECOND_LABELS=1,
        LEAST_SEARCHED_STOPS=0,
        WIDE_SHARE=0,
        PROOF_SHARE=proof_share,
    )
    result = solve(instance, tuning=searches_at_once, time_limit=600, without=["library search"])
    assert_solves_to(result, solve(instance).objective, proof_share)
    assert {"local search", "relaxation"} <= set(result.stats["phase_seconds"])
    assert len(calls) == long_searches


def test_labelling_by_load_finds_the_best_ring_or_a_bound():
    for seed in range(150):
        rng = random.Random(seed)
        size, capacity = rng.randint(2, 7), rng.randint(0, 14)
        lengths = np.array([[rng.randint(0, 20) for _ in range(size)] for _ in range(size)])
        prize = np.array([0] + [rng.randint(1, 30) for _ in range(1, size)])
        demand = np.array([0] + [rng.choice([0, 1, 1, 2, 3, 5]) for _ in range(1, size)])
        values = {
            (0, *ring): sum(lengths[u, v] - prize[v] for u, v in pairwise((0, *ring, 0)))
            for count in range(1, size)
            for ring in permutations(range(1, size), count)
            if demand[list(ring)].sum() <= capacity
        }
        best = min(values.values(), default=math.inf)
        task = (_core.Distances(size, lengths.ravel()), prize, demand, 1, capacity)
        for cutoff in (math.inf, best):
            ring, bound = _core.label_loads(*task, cutoff, math.inf, NEVER)
            assert values.get(tuple(ring), math.inf) == bound == best, seed
        assert _core.label_loads(*task, math.inf, rng.randint(0, 500), NEVER)[1] <= best, seed
