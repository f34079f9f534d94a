"""One solve on several threads finds the optimum that it finds on one."""

import threading

import pytest
from helpers import assert_solves_to, case, constants, solve
from steinercut import generate
from steinercut.engines.arcs import proof
from steinercut.engines.arcs.background import Background
from steinercut.engines.routes import windows
from steinercut.engines.sparse.tours import narrow
from steinercut.problems.ordered import design

WEAK_ROOT = ["combs", "zero-half cuts", "labelling", "dynamic program"]


def course(result):
    """What would differ if any bound or cut had differed on the way."""
    return result.objective, result.stats["root_bound"], result.stats["cuts"], result.routes


def test_the_relaxation_of_windows_has_the_same_labels():
    one_stage = constants(windows, FIRST_LABELS=1, SECOND_LABELS=1, STAGES=((10, 3, 10**6),))
    relaxed = 0
    for seed in range(4):
        instance = generate("time-windows", nodes=90, width=1000, seed=seed)
        alone, shared = (solve(instance, tuning=one_stage, threads=count) for count in (1, 3))
        assert len(instance.to_dict()["windows"]) >= 24
        assert course(shared) == course(alone), seed
        relaxed += "relaxation" in shared.stats["phase_seconds"]
    assert relaxed > 1


@pytest.mark.parametrize("first_tables", [(3, 30), narrow.FIRST_TABLES])
def test_joins_side_by_side_keep_the_bound_true_when_tables_overflow(first_tables):
    tuning = constants(narrow, FIRST_TABLES=first_tables)
    for seed in range(4):
        instance = generate(nodes=300, share=0.67, seed=seed)
        best = solve(instance, without=["dynamic program"]).objective
        result = solve(instance, without=["local search"], tuning=tuning, threads=3)
        assert_solves_to(result, best, seed)
        assert "dynamic program" in result.stats["phase_seconds"]


@pytest.mark.parametrize(("alpha", "family"), [(5, "connectivity"), (9, "assignment")])
def test_a_ring_stars_flows_give_the_same_cuts(alpha, family):
    instance = generate("ring-star", nodes=85, depots=1, alpha=alpha, seed=1)
    alone, shared = (solve(instance, threads=count) for count in (1, 2))
    assert course(shared) == course(alone)
    assert shared.stats["cuts"][family] > 0


@pytest.fixture
def trees(monkeypatch):
    """Gets an item for each search in our own tree."""
    searches = []
    branch = proof.branch_on_listed_columns

    def noted(*parts):
        searches.append(parts)
        branch(*parts)

    monkeypatch.setattr(proof, "branch_on_listed_columns", noted)
    return searches


def test_our_tree_for_prizes_agrees_with_enumeration(trees):
    for kind in ("orienteering", "profitable_tour"):
        for seed in range(200):
            data, best = case(kind, seed)
            result = solve(data, without=[*WEAK_ROOT, "local search"], threads=2)
            assert_solves_to(result, best, (kind, seed))
    assert len(trees) > 5


@pytest.mark.parametrize("problem", ["orienteering", "profitable-tour", "multi-depot", "location"])
def test_rounding_beside_the_cuts_and_our_tree_keep_the_optimum(monkeypatch, trees, problem):
    rounding_threads = set()
    start = Background.start

    def noting_its_thread(background, job):
        cutting = threading.get_ident()

        def noted(deadline):
            rounding_threads.add(threading.get_ident() != cutting)
            job(deadline)

        start(background, noted)

    instances = [generate(problem, nodes=100, seed=seed) for seed in range(4)]
    optima = [solve(instance).objective for instance in instances]
    monkeypatch.setattr(Background, "start", noting_its_thread)
    trees.clear()
    for instance, best in zip(instances, optima, strict=True):
        assert_solves_to(solve(instance, without=WEAK_ROOT, threads=2), best)
    assert rounding_threads == {True}
    assert trees


def test_few_ordered_tours_get_our_tree_only_with_several_threads():
    trees = []
    search_designs = design.search_designs
    tuning = constants(
        design, LEAST_NODES_FOR_TREE=0, search_designs=lambda *p: trees.append(search_designs(*p))
    )
    instances = [generate("ordered-tours", nodes=9, tours=10, seed=seed) for seed in range(5)]
    optima = [solve(instance, tuning=tuning).objective for instance in instances]
    assert not trees
    for instance, best in zip(instances, optima, strict=True):
        assert_solves_to(solve(instance, without=["local search"], tuning=tuning, threads=2), best)
    assert trees
