"""Rounding noise, huge costs, long decimals and times since 1970."""

import random
from functools import cache

import mid_size
import numpy as np
import pytest
import random_instances
import steinercut
from enumeration import optimum
from helpers import NEVER, assert_solves_to, solve
from steinercut import _core

UNAIDED = ["labelling", "local search"]


def out_and_back(cost, budget):
    edges = [[0, 1, cost]]
    return {
        "problem": "orienteering",
        "edges": edges,
        "depot": 0,
        "prizes": [[1, 5]],
        "budget": budget,
    }


def one_load(demand, capacity):
    data = {"problem": "profitable-tour", "edges": [[0, 1, 0]], "depot": 0, "prizes": [[1, 5]]}
    return data | {"demands": [[1, demand]], "capacity": capacity}


def two_calls(opening, drive, latest):
    """The first service starts at `opening`, and the second a drive later."""
    windows = [[1, opening, opening, 0], [2, opening, latest, 0]]
    edges = [[0, 1, 1, 0], [1, 2, 1, drive]]
    data = {"problem": "time-windows", "edges": edges, "depot": 0, "windows": windows}
    return data | {"horizon": 2 * latest + 10}


def accepts(data, route, objective):
    result = {"format": 1, "status": "feasible", "objective": objective, "routes": [route]}
    try:
        steinercut.check(steinercut.from_dict(data), result)
    except steinercut.CheckError:
        return False
    return True


@pytest.mark.parametrize(
    ("amount", "limit", "fits"),
    [
        (434.99999999999994, 434.99999999999994, True),
        (435, 434.99999999999994, True),
        (435.00000000000006, 435, True),
        (0.1 + 0.2, 0.3, True),
        (10, sum([0.1] * 100), True),
        (1 / 3, 1 / 3, True),
        (1e-40 / 3, 1e-40 / 3, True),
        (435, 434.999999999, False),
        (435.000000001, 435, False),
        (1 / 3, 0.33333333, False),
        (10**14 + 1, 10**14, False),
        (1e-30, 0, False),
    ],
)
def test_the_solve_and_the_check_agree_on_what_fits(amount, limit, fits):
    there_and_back = {"nodes": [0, 1, 0], "edges": [0, 0], "served": [1]}
    for data in (out_and_back(amount, 2 * limit), one_load(amount, limit)):
        assert accepts(data, there_and_back, 5) == fits
        for method in steinercut.from_dict(data).methods:
            assert_solves_to(solve(data, method, without=UNAIDED), 5 * fits, method)
    calls = {"nodes": [0, 1, 2, 1, 0], "edges": [0, 1, 1, 0], "served": [1, 2], "served_at": [1, 2]}
    data = two_calls(0, amount, limit)
    assert accepts(data, calls, 4) == fits
    assert_solves_to(solve(data), 4 if fits else None)


@pytest.mark.parametrize(
    ("opening", "drive", "latest", "fits"),
    [
        (0.1 + 0.7, 0, 0.1 + 0.7, True),
        (1_790_000_000, 10.001, 1_790_000_010, False),
        (1_790_000_000, 10.00001234567891, 1_790_000_010, False),
        (1_790_000_000, 9.999999999, 1_790_000_010, True),
        (1_790_000_000.1, 1 / 3, 1_790_000_000.1 + 1 / 3, True),
        (1_790_000_000 * 10**9, 7, 1_790_000_000 * 10**9 + 7, True),
        (1_790_000_000 * 10**9, 8, 1_790_000_000 * 10**9 + 7, False),
    ],
)
def test_a_late_clock_is_no_excuse_for_being_late(opening, drive, latest, fits):
    assert_solves_to(solve(two_calls(opening, drive, latest)), 4 if fits else None)


def with_long_decimals(data, seed):
    """Lengthen each amount by far less than any limit has to spare."""
    rng = random.Random(seed)

    def longer(amount):
        return round(amount + rng.uniform(1e-4, 1e-3), rng.choice([7, 10, 15]))

    if "windows" in data:
        edges = [[u, v, cost, longer(time)] for u, v, cost, time in data["edges"]]
        return data | {"edges": edges}
    if "budget" in data:
        return data | {"edges": [[u, v, longer(cost)] for u, v, cost in data["edges"]]}
    return data | {"demands": [[node, longer(demand)] for node, demand in data["demands"]]}


@pytest.mark.parametrize("solver", ["cplex", "scip"])
@pytest.mark.parametrize(
    ("kind", "method", "size"),
    [
        ("time_windows", "compact", 4),
        ("orienteering", "scf", 7),
        ("orienteering", "scf-strong", 7),
        ("profitable_tour", "scf", 7),
        ("profitable_tour", "mcf", 7),
    ],
)
def test_compact_models_with_long_decimals(kind, method, size, solver):
    for seed in range(25):
        data = with_long_decimals(random_instances.instance(kind, seed, size), seed)
        assert_solves_to(solve(data, method, solver, UNAIDED), solve(data).objective, seed)


@pytest.mark.parametrize(
    ("method", "solver"), [("auto", "auto"), ("compact", "cplex"), ("compact", "scip")]
)
def test_times_since_1970(method, solver):
    for seed in range(20):
        data = random_instances.instance("time_windows", seed, 4)
        data["windows"] = [
            [v, opens + 40, closes + 40, s] for v, opens, closes, s in data["windows"]
        ]
        data["horizon"] += 40
        assert_solves_to(solve(mid_size.since_1970(data), method, solver), optimum(data), seed)


def test_a_proof_beyond_the_solvers_tolerances_is_not_claimed():
    edges = [[0, node, 10**11] for node in (1, 2)]
    data = {"problem": "orienteering", "edges": edges, "depot": 0, "prizes": [[1, 5], [2, 4]]}
    data["edges"] += [[1, 2, 10**11 + 1]]
    data["budget"] = 3 * 10**11
    result = solve(data, "scf", "scip")
    assert (result.status, result.objective, result.bound) == ("feasible", 5, 9)
    assert "tolerances are too coarse" in result.message
    assert_solves_to(solve(data), 5)


@pytest.mark.parametrize("huge", mid_size.NO_ROAD)
@pytest.mark.parametrize("cost", [3.7, 1 / 3, 1e-9 / 7, 0])
def test_an_open_route_beside_a_closed_road(cost, huge):
    data = {"problem": "stsp", "edges": [[0, 1, cost], [1, 2, cost], [2, 3, huge], [3, 0, huge]]}
    assert_solves_to(solve(data | {"required": [1], "depot": 0, "end": 2}), 2 * cost)


@cache
def closed_at_random(kind, seed):
    """Close some roads, whether or not a solution is left without them. Add the optimum."""
    rng, data = random.Random(seed), random_instances.instance(kind, seed)
    huge = rng.choice(mid_size.NO_ROAD)
    for edge in data.get("edges", ()):
        edge[2] = huge if rng.random() < 0.2 else edge[2]
    for matrix in (data[key] for key in mid_size.MATRICES if key in data):
        for u in range(len(matrix)):
            for v in range(u):
                if rng.random() < 0.35:
                    matrix[u][v] = matrix[v][u] = huge
    return data, optimum(data)


@pytest.mark.parametrize("solver", ["cplex", "scip", "gurobi"])
@pytest.mark.parametrize("kind", random_instances.KINDS)
def test_closed_roads_when_the_first_solution_uses_them(kind, solver):
    for seed in range(20):
        data, best = closed_at_random(kind, seed)
        methods = steinercut.from_dict(data).methods
        for method in methods[:1] if kind in ("streets", "time_windows") else methods[:2]:
            result = solve(data, method, solver, [*UNAIDED, "dynamic program"])
            assert_solves_to(result, best, (seed, method))


def test_branch_and_price_with_closed_roads():
    for seed in range(20):
        data, best = closed_at_random("ordered_tours", seed)
        assert_solves_to(solve(data, "branch-and-price"), best, seed)


@pytest.mark.parametrize("huge", [1e9, 1e15, 1e30])
def test_local_searches_end_among_closed_roads(huge):
    for seed in range(12):
        rng, size = random.Random(seed), 40
        costs = [[huge] * size for _ in range(size)]
        # The ring of short steps is the best tour, as every other step is longer than any of its.
        pairs = [(*rng.sample(range(size), 2), 1.1 + rng.random()) for _ in range(seed * 10)]
        pairs += [(v, (v + 1) % size, rng.random()) for v in range(size)]
        for u, v, cost in pairs:
            costs[u][v] = costs[v][u] = cost
        data = mid_size.reordered(rng, {"problem": "tsp", "costs": costs})
        assert_solves_to(solve(data), sum(cost for *_, cost in pairs[-size:]), seed)
        distances = _core.Distances(size, np.ravel(data["costs"]))
        start, none = distances.greedy_tour([], []), np.zeros(0, dtype=int)
        near = _core.Candidates(distances, False, 8)
        order = _core.improve_tour(near, start, none, none, 200, seed, NEVER)
        assert distances.length(order) <= distances.length(start) * (1 + 1e-12)


@pytest.mark.parametrize("method", ["two-index", "scf", "mcf"])
def test_a_closed_road_leaves_the_lp_bound_alone(method):
    data = steinercut.generate(nodes=20).to_dict()
    closed = data | {"edges": [*data["edges"], [0, 19, 1e30]]}
    plain, with_closed = (
        steinercut.lp_bound(steinercut.from_dict(d), method) for d in (data, closed)
    )
    assert with_closed == pytest.approx(plain)


def test_a_cost_that_a_model_file_cannot_hold_is_refused(tmp_path):
    data = {"problem": "stsp", "edges": [[0, 1, 1], [1, 2, 1e21]], "required": [0, 1]}
    with pytest.raises(steinercut.InputError, match=r"a cost of 1e\+21 cannot be written"):
        steinercut.export(steinercut.from_dict(data), "scf", tmp_path / "model.lp")
    assert not list(tmp_path.iterdir())
