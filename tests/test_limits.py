"""Time limits, licence limits, threads, memory and repeatability."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import random_instances
import steinercut
from helpers import ROOT, case, constants, python, solve
from steinercut import generate
from steinercut.engines.routes import relaxation, windows
from steinercut.engines.sparse.tours import block
from steinercut.solvers import adapter

SAMPLES = sorted((ROOT / "instances").glob("*.json"))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_stopped_solve_has_a_valid_bound(path):
    instance = steinercut.read(path)
    best = solve(instance).objective
    for method in set(instance.methods) - {"ts", "ts-reduced"}:
        for limit in (0, 0.003, 0.03, 0.2):
            result = steinercut.solve(instance, method=method, time_limit=limit)
            assert result.status in ("feasible", "optimal") or instance.problem == "time-windows"
            if result.objective is not None:
                low, high = sorted([result.bound, result.objective])
                assert low <= best <= high, (method, limit)


def test_wide_windows_stop_at_the_memory_limit_with_a_bound():
    instance = generate("time-windows", nodes=45, width=3500, seed=1)
    best = solve(instance).objective
    no_room = constants(relaxation, MOST_LABELS=10)
    for small in ({"MOST_LABELS_PER_LAYER": 3}, {"MOST_PATH_STEPS": 10}):
        result = solve(instance, tuning=constants(windows, FIRST_LABELS=3, **small) | no_room)
        assert (result.status, result.message) == ("feasible", "memory limit reached")
        assert 0 < result.bound <= best <= result.objective


def test_many_terminals_need_no_full_matrix():
    instance = generate(nodes=90, share=0.8)
    best = solve(instance).objective
    tuning = constants(block, MOST_STOPS_IN_FULL=5, NEAREST_STOPS=4)
    assert solve(instance, without=["dynamic program"], tuning=tuning).objective == best
    assert solve(instance, tuning=tuning).objective == best


def test_free_cplex_is_explained_and_auto_moves_on():
    if adapter("cplex").fits(10**4, 10**4):
        pytest.skip("CPLEX has a full licence")
    instance = generate(nodes=40, share=0.5)
    with pytest.raises(steinercut.SolverError, match="free edition of CPLEX stops at 1000"):
        solve(instance, "mcf", "cplex")
    assert solve(instance, "mcf").stats["solver"] == "scip"


@pytest.mark.parametrize("solver", ["cplex", "scip", "gurobi"])
def test_an_exception_in_a_callback_reaches_the_caller(solver, monkeypatch):
    monkeypatch.setattr(
        "steinercut.published.rodriguez_pereira.crossings.counted", lambda *_: 1 / 0
    )
    with pytest.raises(ZeroDivisionError):
        solve(generate(nodes=40), "two-index", solver, ["local search"])


def test_four_threads_at_once_give_the_same_routes():
    def routes(task):
        kind, seed, solver = task
        data = random_instances.instance(kind, seed)
        return solve(data, solver=solver, without=["local search", "dynamic program"]).routes

    tasks = [(k, s, v) for k in random_instances.KINDS for s in range(8) for v in ("cplex", "scip")]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(routes, tasks)) == list(map(routes, tasks))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_the_same_seed_gives_the_same_route(path):
    first, second = (steinercut.solve(steinercut.read(path), seed=5) for _ in range(2))
    assert first.routes == second.routes


@pytest.mark.parametrize("threads", [1, 4])
def test_a_thousand_solves_keep_memory_flat(threads):
    code = f"""
import resource, steinercut
from concurrent.futures import ThreadPoolExecutor
instance = steinercut.generate(nodes=25, share=0.6)
ways = [("auto", "auto"), ("scip", "two-index"), ("cplex", "two-index")]
def peak_after(count):
    with ThreadPoolExecutor({threads}) as pool:
        results = pool.map(lambda k: steinercut.solve(instance, *ways[k % 3]), range(count))
        values = {{result.objective for result in results}}
    assert len(values) == 1
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
before = peak_after(200)
print(peak_after(800) - before)
"""
    assert float(python(code)) < 25


@pytest.mark.parametrize("kind", random_instances.KINDS)
def test_with_no_time_even_for_shortest_paths_the_answer_is_still_true(kind, monkeypatch):
    monkeypatch.setattr("steinercut.base.run.GRACE_SECONDS", 0)
    for seed in range(60):
        data, best = case(kind, seed)
        result = solve(data, time_limit=0)
        if result.objective is None:
            assert result.status == "unknown" or best is None
            assert kind in ("time_windows", "ordered_tours") or result.status == "infeasible"
        else:
            low, high = sorted([result.bound, result.objective])
            assert low - 1e-9 <= best <= high + 1e-9, seed


def test_a_model_that_cannot_be_built_in_time_is_not_begun():
    result = solve(generate(nodes=3000, share=0.01), "ts", time_limit=60)
    assert result.status == "feasible"
    assert result.message == "the time limit is too short for a model of this size"
