"""Relations between problems and formulations, on instances too large to enumerate."""

import re
from functools import partial
from itertools import pairwise
from math import inf

import highspy
import pytest
import random_instances
import steinercut
from enumeration import optimum
from helpers import assert_solves_to, solve
from steinercut import generate, lp_bound
from steinercut.solvers import scip_pricing


@pytest.mark.parametrize("seed", range(6))
def test_all_ways_to_a_tour_agree(seed):
    instance = generate(nodes=150, share=[0.3, 0.7, 1][seed % 3], seed=seed)
    best = solve(instance).objective
    for without in (["dynamic program"], ["reductions", "local search"], ["combs", "annealing"]):
        assert_solves_to(solve(instance, without=without), best, without)


@pytest.mark.parametrize("seed", range(8))
def test_depot_variants_are_ordered_and_match_the_exact_model(seed):
    options = {"nodes": 60, "share": 0.5, "depots": 5, "seed": seed}
    instances = [generate("multi-depot", variant=v, **options) for v in ("CA", "CO", "NO")]
    instances += [generate("location", max_open=count, **options) for count in (5, 2)]
    ca, co, no, all_sites, two_sites = values = [solve(i).objective for i in instances]
    assert (ca or co) >= co >= no == all_sites <= two_sites
    assert [solve(i, without=["dynamic program"]).objective for i in instances] == values


@pytest.mark.parametrize("variant", ["CA", "CO", "NO"])
def test_one_depot_gives_the_steiner_tsp(variant):
    for seed in range(4):
        tour = generate(nodes=80, seed=seed).to_dict()
        data = {"problem": "multi-depot", "edges": tour["edges"], "required": tour["required"]}
        assert_solves_to(solve(data | {"depots": [0], "variant": variant}), solve(tour).objective)


def test_a_sum_that_no_routes_make_up_is_not_reported(monkeypatch):
    monkeypatch.setattr("steinercut.engines.sparse.depots.splitting.ATTEMPTS", 0)
    for seed in range(25):
        data = random_instances.instance("multi_depot", seed)
        for method in ("auto", "two-index"):
            assert_solves_to(solve(data, method, without=["local search"]), optimum(data), seed)


def test_nested_depot_sets():
    sets = [generate("multi-depot", nodes=50, depots=k).to_dict()["depots"] for k in (2, 4, 7)]
    sites = generate("location", nodes=50).to_dict()["sites"]
    assert sets == [sites[:2], sites[:4], sites[:7]]


@pytest.mark.parametrize("seed", range(4))
def test_lp_bounds_of_the_tour_formulations(seed):
    instance = generate(nodes=30, share=0.5, seed=seed)
    bound = {
        m: lp_bound(instance, m) for m in ("scf", "scf-strong", "mcf", "fleischmann", "two-index")
    }
    assert bound["scf"] < bound["scf-strong"] < bound["mcf"] <= solve(instance).objective + 1e-6
    assert bound["fleischmann"] == pytest.approx(bound["mcf"]) == bound["two-index"]


def assert_descends(*values):
    assert all(high >= low - 1e-6 for high, low in pairwise(values)), values


@pytest.mark.parametrize("seed", range(25))
def test_the_papers_order_of_bounds_for_tours(seed):
    data = random_instances.instance("stsp", seed, 7)
    best, bound = optimum(data), partial(lp_bound, steinercut.from_dict(data))
    assert_descends(inf if best is None else best, bound("mcf"), bound("scf-strong"), bound("scf"))
    assert_descends(bound("mcf"), bound("fleischmann"), bound("scf-strong"))
    assert_descends(bound("fleischmann"), bound("ts-reduced"), bound("ts"))


@pytest.mark.parametrize("seed", range(25))
def test_the_papers_order_of_bounds_for_orienteering(seed):
    data = random_instances.instance("orienteering", seed, 7)
    best, bound = optimum(data), partial(lp_bound, steinercut.from_dict(data))
    assert_descends(bound("scf"), bound("scf-strong"), best)
    assert_descends(bound("fleischmann"), bound("mcf"), best)
    assert_descends(bound("ts"), bound("ts-reduced"), best)


@pytest.mark.parametrize("seed", range(60))
def test_the_papers_order_of_bounds_for_the_profitable_tour(seed):
    data = random_instances.instance("profitable_tour", seed, 7)
    best, bound = optimum(data), partial(lp_bound, steinercut.from_dict(data))
    assert_descends(bound("scf"), bound("mcf"), best)
    assert_descends(bound("fleischmann"), bound("mcf"))
    assert_descends(bound("ts"), bound("ts-reduced"), best)


def test_the_capacity_rows_of_mcf_make_a_load_pay_for_its_way():
    data = {"problem": "profitable-tour", "edges": [[0, 1, 10], [1, 2, 0]], "depot": 0}
    data |= {"prizes": [[1, 26], [2, 26]], "demands": [[1, 5], [2, 5]], "capacity": 5}
    instance = steinercut.from_dict(data)
    bounds = [lp_bound(instance, method) for method in ("fleischmann", "scf", "mcf")]
    assert bounds == pytest.approx([16, 6, 6])


@pytest.mark.parametrize(
    ("problem", "method"),
    [
        ("multi-depot", "two-index"),
        ("location", "two-index"),
        ("ring-star", "two-index"),
        ("time-windows", "compact"),
    ],
)
def test_every_other_formulation_has_an_lp_bound(problem, method):
    instance = generate(problem, nodes=15)
    assert 0 < lp_bound(instance, method) <= solve(instance).objective + 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_cut_and_path_formulations_have_one_lp_bound(seed):
    instance = generate("ordered-tours", nodes=9, tours=6, seed=seed)
    assert lp_bound(instance, "cut") == pytest.approx(lp_bound(instance, "branch-and-price"))
    best = solve(instance).objective
    assert_solves_to(solve(instance, "cut"), best)
    assert_solves_to(solve(instance, "branch-and-price"), best)


def test_branch_and_price_branches_on_section_edges(monkeypatch):
    """Halves of a-b and c-d can cross in the free square pqsr, but whole paths cannot."""
    made, branching = [], scip_pricing._Branching
    monkeypatch.setattr(
        scip_pricing, "_Branching", lambda *parts: made.append(1) or branching(*parts)
    )
    free = ["ap", "pq", "qb", "ar", "rs", "sb", "cp", "pr", "rd", "cq", "qs", "sd", "bc", "da"]
    edges = [[u, v, 0] for u, v in free] + [["c", "d", 7], ["a", "b", 9]]
    data = {"problem": "ordered-tours", "edges": edges, "tours": [list("abcd")]}
    assert lp_bound(steinercut.from_dict(data), "branch-and-price") == 0
    assert_solves_to(solve(data, "branch-and-price"), 7)
    assert made


def test_farkas_pricing_finds_paths_longer_than_the_first_ones():
    data = {"problem": "ordered-tours", "edges": [[v, (v + 1) % 10, 1] for v in range(10)]}
    assert lp_bound(steinercut.from_dict(data | {"tours": [[0, 5]]}), "branch-and-price") == 10


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("kind", ["stsp", "orienteering", "profitable_tour", "time_windows"])
def test_highs_solves_every_exported_model(kind, suffix, tmp_path):
    path = tmp_path / f"model{suffix}"
    for seed in range(5):
        data = random_instances.instance(kind, seed, 4)
        instance, best = steinercut.from_dict(data), optimum(data)
        for method in set(instance.methods) - {"auto", "two-index", "fleischmann"} if best else ():
            steinercut.export(instance, method, path)
            highs = highspy.Highs()
            highs.silent()
            highs.setOptionValue("mip_rel_gap", 0.0)
            assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
            highs.run()
            assert highs.getObjectiveValue() == pytest.approx(best, abs=1e-5), (seed, method)
            names = [*highs.getLp().col_names_, *highs.getLp().row_names_]
            assert not [name for name in names if re.fullmatch(r"[a-z]?\d*", name)], method


@pytest.mark.parametrize(("far", "word"), [("Mill", "Mill"), ("x >= 1\nEnd", "node1")])
def test_exported_names_hold_the_labels_if_they_are_plain(far, word, tmp_path):
    data = {"problem": "stsp", "edges": [["Home", far, 3]], "depot": "Home", "required": [far]}
    steinercut.export(steinercut.from_dict(data), "scf", tmp_path / "model.lp")
    text = (tmp_path / "model.lp").read_text()
    assert f"balance_at_{word}:" in text and f"_to_{word} " in text and "x_0" in text


def test_a_formulation_with_separated_rows_is_not_exported(tmp_path):
    with pytest.raises(steinercut.InputError, match="exponentially many rows"):
        steinercut.export(generate(nodes=9), "fleischmann", tmp_path / "model.lp")


@pytest.mark.parametrize("method", ["scf", "scf-strong"])
def test_a_free_cycle_out_of_reach_earns_nothing(method):
    edges = [[0, 1, 1], [0, 2, 2], [2, 3, 0]]
    data = {"problem": "orienteering", "edges": edges, "depot": 0, "budget": 4}
    assert_solves_to(
        solve(data | {"prizes": [[1, 5], [3, 4]]}, method, without=["local search"]), 5
    )


def test_a_cycle_of_no_demand_must_still_be_reached():
    data = {
        "problem": "profitable-tour",
        "edges": [[0, 1, 9], [1, 2, 1]],
        "depot": 0,
        "capacity": 5,
    }
    assert_solves_to(solve(data | {"prizes": [[2, 10]], "demands": [[2, 0]]}, "scf"), 0)


@pytest.mark.parametrize("method", ["auto", "compact"])
def test_time_windows_may_cross_one_edge_four_times(method):
    edges = [
        ["depot", "left", 1, 1],
        ["depot", "gate", 10, 1],
        ["gate", "a", 1, 1],
        ["gate", "b", 1, 1],
    ]
    windows = [["a", 2, 2, 0], ["left", 5, 5, 0], ["b", 8, 8, 0]]
    data = {"problem": "time-windows", "edges": edges, "depot": "depot", "horizon": 10}
    result = solve(data | {"windows": windows}, method)
    assert (result.objective, result.routes[0].edges.count(1)) == (46, 4)


@pytest.mark.parametrize("method", ["auto", "compact"])
def test_the_quickest_path_replaces_the_cheapest_when_it_must(method):
    data = {
        "problem": "time-windows",
        "edges": [[0, 1, 1, 10], [0, 1, 5, 2]],
        "depot": 0,
        "horizon": 20,
    }
    route = solve(data | {"windows": [[1, 3, 4, 1]]}, method).routes[0]
    assert (route.edges, route.served_at) == ([1, 0], [1])
    assert route.times == [{"arrival": 2, "wait": 1, "start": 3, "end": 4}]
