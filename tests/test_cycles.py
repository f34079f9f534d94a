"""The engine for cycles: evolution, the tree, and what they rest on."""

import random
from functools import cache

import mid_size
import numpy as np
import pytest
import steinercut
from enumeration import tours
from helpers import NEVER, assert_solves_to, command, constants, solve, tuned
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from steinercut import _core
from steinercut.base.run import Run
from steinercut.base.search import Search
from steinercut.engines.arcs import proof
from steinercut.engines.arcs.cycle import solve_cycle
from steinercut.solvers import cut_and_price
from steinercut.solvers.node_loop import NodeLoop
from steinercut.solvers.strong_branching import Trials

# Only the tree closes a gap, and it has to price its columns.
WEAK_ROOT = ["local search", "zero-half cuts", "combs"]
FEW_COLUMNS = {
    **constants(proof, FIRST_NEIGHBOURS=0, LP_COLUMNS_PER_STOP=0, OLDEST_SLACK=1),
    **constants(cut_and_price, SMALL_BATCH=(0, 0), LARGE_BATCH=(0, 0)),
}


def clustered(seed, size, directed):
    """Return lengths that differ by direction and a little at random, and so leave LP gaps."""
    rng = np.random.default_rng(seed)
    places = rng.integers(0, 4, (size, 2))
    lengths = 10.0 * np.abs(places[:, None] - places).sum(axis=2) + rng.integers(0, 9, (size, size))
    return (lengths if directed else np.maximum(lengths, lengths.T)) * (1 - np.eye(size))


@cache
def enumerated(seed, directed):
    lengths = clustered(seed, 11, directed)
    return lengths, tours(lengths.tolist(), 0, range(1, 11))[-1]


def shortest(lengths, directed, tuning=None, **options):
    run, search = Run(**options), Search(integral=True)
    with tuned(tuning):
        solve_cycle(lengths, directed, search, run)
    assert search.finished and sorted(search.best) == list(range(len(lengths)))
    return search.cost, run.tree_nodes


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("columns", "cuts"), [(2, 0), (0, 3)])
def test_the_tree_against_enumeration(directed, columns, cuts):
    tuning = FEW_COLUMNS | constants(proof, TRIALS=Trials(lambda split: columns, cuts, pivots=100))
    nodes = 0
    for seed in range(150):
        lengths, best = enumerated(seed, directed)
        cost, count = shortest(lengths, directed, without=WEAK_ROOT, tuning=tuning)
        assert cost == best, seed
        nodes += count
    assert nodes > 10


@pytest.mark.parametrize("directed", [False, True])
def test_all_trees_agree_on_larger_cycles(directed):
    nodes = 0
    for seed in range(8):
        places = np.random.default_rng(seed).random((60, 2))
        in_plane = np.rint(1000 * np.linalg.norm(places[:, None] - places, axis=2))
        lengths = clustered(seed, 36, directed) if directed else in_plane
        best, _ = shortest(lengths, directed, without=["own tree", "zero-half cuts"])
        assert shortest(lengths, directed, without=["local search"])[0] == best
        for threads in (1, 2):
            cost, count = shortest(lengths, directed, without=WEAK_ROOT, threads=threads)
            assert cost == best, (seed, threads)
            nodes += count
    assert nodes > 20


@pytest.mark.parametrize("threads", [1, 2])
def test_a_node_resumes_at_its_parents_optimum(monkeypatch, threads):
    """The LP may have more columns by then, so its value can only be lower."""
    values, changes = {}, []
    checkpoint, restrict, resume = NodeLoop.checkpoint, NodeLoop.restrict, NodeLoop.resume

    def noted_checkpoint(lp):
        saved = checkpoint(lp)
        values[id(saved)] = saved, lp.value, lp.lower, lp.upper, tuple(lp._pool.owners)
        return saved

    def checked_resume(lp, saved):
        has_jumped = saved is not None and saved is not lp._standing_at
        resume(lp, saved)
        if has_jumped:
            _, value, lower, upper, owners = values[id(saved)]
            restrict(lp, lower, upper, list(filter(None, owners)), -np.inf)
            if lp.solve():
                changes.append(lp.value - value)

    monkeypatch.setattr(NodeLoop, "checkpoint", noted_checkpoint)
    monkeypatch.setattr(NodeLoop, "resume", checked_resume)
    for seed in range(8):
        lengths = clustered(seed, 36, True)
        best, _ = shortest(lengths, True, without=["own tree"])
        without = [*WEAK_ROOT, "reduced-cost fixing"]
        assert shortest(lengths, True, FEW_COLUMNS, without=without, threads=threads)[0] == best
    assert len(changes) > 10 and max(changes) < 1e-6
    assert np.median(changes) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("directed", [False, True])
def test_evolution_finds_the_best_of_few_stops_and_a_tour_of_many(directed):
    def evolved(lengths, seed):
        distances = _core.Distances(len(lengths), lengths.ravel())
        near = _core.Candidates(distances, directed, 4)
        order = near.evolve_tour(near, np.arange(len(lengths)), 40, 10, 10, seed, NEVER)
        return distances.length(order)

    cases = [enumerated(seed, directed) for seed in range(40)]
    assert sum(evolved(lengths, 0) == best for lengths, best in cases) >= 36
    for size in (5, 6, 150):
        assert evolved(np.ones((size, size)), size) == size
        assert evolved(clustered(size, size, directed), size) < 200 + 10 * size


@pytest.mark.parametrize("way", ["either", "forwards", "backwards"])
@pytest.mark.parametrize("stop_count", [10, 50, 210])
def test_distances_through_the_core_network(way, stop_count):
    for seed in range(4):
        rng = random.Random(seed)
        _, streets = mid_size.town(rng, 500)
        streets += [(v, u) for u, v in streets if rng.random() < 0.8] + streets[:50] + [(3, 3)]
        streets += [(0, node) for node in range(250 * (seed % 2))]
        cost = np.array([rng.choice([0, 1, 2, rng.randint(1, 50)]) for _ in streets], dtype=float)
        cheapest = {}
        for pair, length in zip(streets, cost, strict=True):
            cheapest[pair] = min(length, cheapest.get(pair, length))
        matrix = csr_array((list(cheapest.values()), np.transpose(list(cheapest))), (500, 500))
        stops = rng.choices(range(500), k=stop_count)
        expected = dijkstra(matrix.T if way == "backwards" else matrix, way != "either", stops)
        graph = _core.Graph(500, *np.transpose(streets))
        table = _core.distance_table(graph, cost, getattr(_core.Way, way), stops, NEVER).ravel()
        assert (table == expected[:, stops].ravel()).all()


@pytest.mark.parametrize("problem", ["tsp", "stsp", "multi-depot", "orienteering"])
def test_a_solve_stops_at_the_gap_that_is_asked_for(problem):
    instance = steinercut.generate(problem, nodes=150)
    best = solve(instance).objective
    result = steinercut.solve(instance, gap=0.6)
    assert (result.status, result.message) == (
        "feasible",
        "stopped at a proven gap of at most 60%, as asked",
    )
    low, high = sorted([result.bound, result.objective])
    assert low <= best <= high and result.gap <= 0.6
    assert_solves_to(steinercut.solve(instance, gap=1e-9), best)


def test_the_gap_on_the_command_line(tmp_path):
    path = tmp_path / "tour.json"
    command("generate", "tsp", "--nodes", 150, "-o", path)
    assert "at most 30%" in command("solve", path, "--gap", "30%").stdout
    assert "at most 30%" in command("solve", path, "--gap", "0.3").stdout
    for wrong in ("5", "-1%", "nan", "some"):
        done = command("solve", path, f"--gap={wrong}")
        assert done.returncode == 2 and "0.005" in done.stderr
