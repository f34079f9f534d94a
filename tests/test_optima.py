"""Every problem, method and solver against enumeration."""

import json

import pytest
import random_instances
import steinercut
from enumeration import optimum
from helpers import assert_solves_to, case, constants, solve
from steinercut.engines.sparse.tours import narrow

SOLVERS = ["cplex", "scip", "gurobi"]
# With its local search off, a method has to find the optimum by itself.
UNAIDED = ["labelling", "local search"]


def assert_right(kind, seeds, *size, **options):
    for seed in seeds:
        data, best = case(kind, seed, *size)
        assert_solves_to(solve(data, **options), best, seed)


@pytest.mark.parametrize("kind", random_instances.KINDS)
def test_auto(kind):
    assert_right(kind, range(120))


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("kind", random_instances.KINDS)
def test_auto_with_the_solver_doing_the_work(kind, solver):
    assert_right(kind, range(50), solver=solver, without=[*UNAIDED, "dynamic program"])


@pytest.mark.parametrize(
    ("kind", "without"),
    [
        ("stsp", ["reductions"]),
        ("stsp", ["reductions", "dynamic program", "closure"]),
        ("streets", ["reductions", "dynamic program", "reduced-cost fixing"]),
        ("multi_depot", ["reductions"]),
        ("location", ["reductions"]),
        ("ring_star", ["projection"]),
        ("ordered_tours", ["design cuts"]),
    ],
)
def test_auto_by_its_other_ways(kind, without):
    assert_right(kind, range(60), without=UNAIDED + without)


@pytest.mark.parametrize("kind", ["stsp", "multi_depot", "location"])
def test_dynamic_program_with_dual_bounds(kind):
    always = constants(narrow, WORK_WITHOUT_BOUNDS=0, WORK_WITHOUT_ANNEALING=0)
    assert_right(kind, range(120), without=[*UNAIDED, "reductions"], tuning=always)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("kind", "method"),
    [
        ("stsp", "two-index"),
        ("multi_depot", "two-index"),
        ("location", "two-index"),
        ("ring_star", "two-index"),
        ("ordered_tours", "cut"),
    ],
)
def test_published_branch_and_cut(kind, method, solver):
    assert_right(kind, range(50), method=method, solver=solver, without=UNAIDED)


@pytest.mark.parametrize("solver", ["cplex", "scip"])
@pytest.mark.parametrize("kind", ["stsp", "orienteering", "profitable_tour", "time_windows"])
def test_compact_formulations(kind, solver):
    for method in steinercut.from_dict(case(kind, 0)[0]).methods[1:]:
        staged = method in ("ts", "ts-reduced", "compact")
        assert_right(
            kind,
            range(8 if staged else 30),
            4 if staged else 7,
            method=method,
            solver=solver,
            without=UNAIDED,
        )


def test_branch_and_price():
    assert_right("ordered_tours", range(100), method="branch-and-price")


def test_cplex_callbacks_on_two_threads():
    for seed in range(3):
        instance = steinercut.generate(nodes=70, share=0.7, seed=seed)
        result = solve(instance, "two-index", "cplex", UNAIDED, threads=2)
        assert_solves_to(result, solve(instance).objective)


@pytest.mark.parametrize("kind", random_instances.KINDS)
def test_instances_and_results_survive_json(kind):
    for seed in range(10):
        instance = steinercut.from_dict(case(kind, seed)[0])
        again = steinercut.from_dict(json.loads(json.dumps(instance.to_dict())))
        assert again.to_dict() == instance.to_dict()
        result = steinercut.solve(instance).to_dict()
        assert steinercut.Result.from_dict(json.loads(json.dumps(result))).to_dict() == result
        if result["status"] == "optimal":
            assert steinercut.check(again, result) == result["objective"]


@pytest.mark.parametrize("factor", [1e-30, 1e-9, 2**-20, 10**12, 1e40, 3.141592653589793])
@pytest.mark.parametrize(
    ("method", "solver"), [("auto", "auto"), ("two-index", "cplex"), ("two-index", "scip")]
)
def test_any_scale_of_costs(factor, method, solver):
    for seed in range(15):
        data, best = case("stsp", seed)
        data = data | {"edges": [[u, v, cost * factor] for u, v, cost in data["edges"]]}
        result = solve(data, method, solver, UNAIDED)
        assert result.status == ("infeasible" if best is None else "optimal")
        assert best is None or result.objective / factor == pytest.approx(best, rel=1e-11)


@pytest.mark.parametrize("solver", ["cplex", "scip"])
@pytest.mark.parametrize(
    ("method", "without"), [("auto", []), ("auto", ["dynamic program"]), ("two-index", [])]
)
def test_small_differences_between_huge_costs(method, without, solver):
    for seed in range(25):
        data = random_instances.instance("stsp", seed, 10)
        data["edges"] = [
            [u, v, 10**11 + (7 * at + seed) % 5] for at, (u, v, _) in enumerate(data["edges"])
        ]
        assert solve(data, method, solver, UNAIDED + without).objective == optimum(data), seed


@pytest.mark.parametrize("solver", SOLVERS)
def test_costs_that_are_nearly_a_multiple_of_the_degree_rows(solver):
    for seed in range(150):
        data = random_instances.instance("tsp", seed)
        data["costs"] = [[10**10 * (1 + c % 2) + c % 5 for c in row] for row in data["costs"]]
        assert solve(data, solver=solver, without=UNAIDED).objective == optimum(data), seed


def test_whole_costs_near_the_precision_of_a_double_are_proven():
    edges = [[0, 1, 10**14], [1, 2, 10**14 + 1], [2, 3, 7], [3, 0, 10**14], [1, 3, 10**14 + 3]]
    result = solve({"problem": "stsp", "edges": edges, "required": [0, 1, 2, 3]})
    assert (result.status, result.objective) == ("optimal", 3 * 10**14 + 8)
