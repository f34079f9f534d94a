"""Branch-cut-and-price for fleets against enumeration, with each of its steps made to run."""

import math
import random
from collections import Counter

import fleets
import numpy as np
import pytest
import steinercut
from helpers import NEVER, assert_solves_to, constants, solve
from steinercut import InputError, _core
from steinercut.engines.routes.fleet.proof import (
    constraints,
    generation,
    narrowing,
    node_solver,
    setting,
    tree,
)
from steinercut.solvers import scip_lp

# Without these, only the LP finds plans, so that its bounds and its tree have work to do.
ALONE = ["listed routes", "local search"]
NO_CUTS = ["capacity cuts", "rank-1 cuts"]
FORGETFUL = constants(tree, _FIRST_NEIGHBOURS=0)
HEURISTICS_FIRST = constants(generation, _LIGHT_WORK=0)
# Arcs are then fixed in every round, however wide the gap.
EAGER = constants(narrowing, _WIDEST_GAP=math.inf, _FIX_AGAIN_AT=2)


def proven_steps(cases, without=(), tuning=None, **options):
    """Prove each case, and return in how many each step and family of cuts took part."""
    seen = Counter()
    for context, (data, best) in enumerate(cases):
        result = solve(data, without=[*ALONE, *without], tuning=tuning, **options)
        assert_solves_to(result, best, context)
        counts = result.stats["steps"] | result.stats["cuts"] | result.stats["phase_seconds"]
        counts["nodes below the root"] = result.stats["nodes"] > 1
        seen.update(name for name, count in counts.items() if count)
    return seen


def just_above(best):
    """Return a tuning under which only the optimum is better, so that most can be ruled out."""

    def prove(own, *more, original=tree.prove, **options):
        own.search.offer([], best + 1)
        original(own, *more, **options)

    return constants(tree, prove=prove)


def mixed(count):
    return (fleets.case(seed) for seed in range(count))


def crowded(count, *rules):
    return (fleets.crowded_case(seed, rules) for seed in range(count))


def test_every_mix_of_rules_is_proven_by_pricing():
    seen = proven_steps(mixed(250))
    assert seen["exact pricing"] > 150
    assert min(seen["capacity"], seen["arcs fixed"], seen["lists of routes"]) > 0


def test_every_mix_of_rules_is_proven_by_the_tree_alone():
    without = [*NO_CUTS, "enumeration", "growing neighbourhoods"]
    seen = proven_steps(mixed(150), without, FORGETFUL | HEURISTICS_FIRST)
    assert seen["heuristic pricing"] > 100
    for kind in ("on vehicles", "on who serves a job", "on edges", "against a false route"):
        assert seen[f"branchings {kind}"] > 0, kind


@pytest.mark.parametrize("rules", [(), ("symmetric",), ("windows",), ("prizes", "two kinds")])
def test_cuts_and_growing_neighbourhoods_keep_the_optimum(rules):
    seen = proven_steps(crowded(10, *rules), ["enumeration"], FORGETFUL)
    assert min(seen["rank-1"], seen["capacity"], seen["neighbourhoods grown"]) > 0


@pytest.mark.parametrize("rules", [(), ("symmetric",), ("windows",), ("prizes", "two kinds")])
def test_fixing_and_listing_keep_the_optimum_in_the_tree(rules):
    for without, step in ((["enumeration"], "arcs fixed"), ([], "lists of routes")):
        seen = Counter()
        for data, best in crowded(10, *rules):
            seen += proven_steps([(data, best)], [*NO_CUTS, *without], EAGER | just_above(best))
        assert min(seen[step], seen["nodes below the root"]) > 0


@pytest.mark.parametrize("rules", [(), ("symmetric",), ("windows",)])
def test_routes_that_are_listed_below_a_branch_hold_its_optimum(rules, monkeypatch):
    def below_the_root(own, node, *more):
        return narrowing.narrow(own, node, *more) if node.depth else node

    monkeypatch.setattr(node_solver, "narrow", below_the_root)
    assert proven_steps(crowded(10, *rules), NO_CUTS, EAGER)["lists of routes"] > 0


@pytest.mark.parametrize("without", [[], ["enumeration"]], ids=["listing", "fixing"])
def test_fixing_and_listing_keep_the_optimum_under_every_mix_of_rules(without):
    seen = Counter()
    for data, best in mixed(250):
        if best is not None:
            tuning = EAGER | FORGETFUL | just_above(best + 3)
            seen += proven_steps([(data, best)], [*NO_CUTS, *without], tuning)
    assert seen["arcs fixed"] > 20


def test_a_memory_of_legs_keeps_the_optimum():
    tuning = constants(setting, _LONG_ROUTE=-1) | constants(tree, _needs_ascent=lambda _: False)
    assert proven_steps(crowded(15), ["enumeration"], tuning)["rank-1"] > 0


def test_streets_are_proven_with_odd_cuts_and_corners():
    seen = proven_steps(map(fleets.street_case, range(25)), [*NO_CUTS, "enumeration"], FORGETFUL)
    assert min(seen["odd"], seen["branchings on corners"]) > 0


def test_loads_and_pairs_are_kept_once_the_lp_breaks_them():
    cases = (fleets.case(seed, 6, 9, ("measures", "pickups", "pairs")) for seed in range(40))
    seen = proven_steps(cases, tuning=constants(tree, _WORK_WITH_ALL_PAIRS=[(0, 0)]))
    assert min(seen["resources added"], seen["pairs added"]) > 5


def shipments(seed, count):
    """Each job is in one pair. A matrix breaks the triangle inequality, and so cannot nest."""
    rng = random.Random(seed)
    rules = {rule for rule in fleets.RULES if rng.random() < 0.25} - {"breaks", "prizes", "skills"}
    data = fleets.instance(seed, 2 * count, 9, rules - {"pairs", "measures"})
    for job in data["jobs"]:
        job["delivery"] = [rng.randint(0, 1)]
    return data | {"pairs": [[2 * at, 2 * at + 1, [rng.randint(0, 4)]] for at in range(count)]}


def test_labels_with_nested_pairs_find_the_cheapest_route():
    nested = []

    def price_at_random(own, pricer, *_, **__):
        pricer.keep_all_pairs()
        nested.append(pricer.nests_pairs)
        routes = pricer.all_routes(10**6, math.inf, NEVER)
        rng = np.random.default_rng(len(nested))
        for _ in range(20):
            legs = [rng.choice(own.home + 1, 2, replace=False).tolist() for _ in range(4)]
            rows = [constraints.legs_between(own, *ends, False) for ends in legs]
            prices = _core.Prices(own.fleet, rows, rng.normal(5, 12, own.job_count + len(rows)))
            priced = generation.EXACT.price(own, pricer, prices, 0)
            assert priced.least.min() <= prices.reduced_costs(routes).min(initial=0) + 1e-9
            found = prices.reduced_costs(priced.columns).min(initial=0)
            assert priced.least.min() == pytest.approx(found)

    for seed in range(150):
        solve(shipments(seed, 4), without=ALONE, tuning=constants(tree, prove=price_at_random))
    assert nested.count(True) > 40 and nested.count(False) > 10


def test_shipments_are_proven_with_nested_pairs():
    cases = [(data := shipments(seed, 3), fleets.optimum(data)) for seed in range(60)]
    without = [*NO_CUTS, "reduced-cost fixing"]
    assert proven_steps(cases, without, HEURISTICS_FIRST)["nested pairs"] > 15


def test_arcs_settle_the_direction_of_routes_whose_edges_are_whole():
    without = [*NO_CUTS, "enumeration", "growing neighbourhoods"]
    cases = (fleets.case(seed, 6, 9, ("pickups",)) for seed in range(30))
    assert proven_steps(cases, without, FORGETFUL)["branchings on arcs"] > 0


def test_the_ascent_gives_true_bounds():
    tuning = constants(tree, _LEAST_JOBS_FOR_ASCENT=0, _LEAST_ASCENT_ROUNDS=12)
    assert proven_steps([*mixed(80), *crowded(10)], tuning=tuning)["dual ascent"] > 60


def test_cuts_that_make_pricing_too_slow_are_taken_back():
    tuning = constants(node_solver, _TOO_MUCH_WORK=0)
    assert proven_steps(crowded(15), ["enumeration"], tuning)["rounds of cuts taken back"] > 0


def test_threads_share_the_tree_and_the_search_for_plans():
    assert proven_steps(crowded(15), NO_CUTS, threads=3)["branchings on edges"] > 0
    for data, best in crowded(10):
        assert_solves_to(solve(data, threads=2), best)


@pytest.mark.parametrize(
    ("tuning", "words"),
    [({"_MOST_BYTES_IN_TREE": 0}, "memory"), ({"_WORK_WITHOUT_LIMIT": 3e6}, "time limit")],
)
def test_a_spent_budget_loses_the_proof_but_neither_bound_nor_plan(tuning, words):
    unproven = 0
    for data, best in crowded(8):
        without = [*NO_CUTS, "listed routes", "library search"]
        result = solve(data, without=without, tuning=constants(setting, **tuning))
        assert 0 < result.bound <= best <= result.objective
        if result.status == "feasible":
            unproven += 1
            assert words in result.message
    assert unproven


def test_costs_that_are_no_whole_numbers_are_proven():
    for seed in range(10):
        data, best = fleets.crowded_case(seed, ())
        scaled = data | {"costs": [[cost / 7 for cost in row] for row in data["costs"]]}
        assert_solves_to(solve(scaled, without=ALONE), best / 7, seed)


@pytest.mark.parametrize("solver", ["scip", "cplex"])
def test_the_two_index_model_in_a_solvers_callbacks(solver):
    seen = Counter()
    rules = ("measures", "pickups", "windows", "breaks", "fees", "free ends", "pairs", "matrix")
    for seed in range(90):
        rng = random.Random(seed)
        data = fleets.instance(seed, rules=rng.sample(rules, seed % 4))
        del data["vehicles"][1:]
        result = solve(data, "two-index", solver, without=["local search"])
        assert_solves_to(result, fleets.optimum(data), seed)
        seen.update(name for name, count in result.stats["cuts"].items() if count)
    assert min(seen["capacity"], seen["precedence"], seen["false route"]) > 0


def test_one_vehicle_with_few_pairs_gets_the_two_index_model():
    cut = 0
    for seed in range(8):
        data = fleets.instance(seed, 11, 12, ("matrix",))
        data["jobs"] = [{"node": node} for node in range(1, 12)]
        data["vehicles"] = [{"start": 0}]
        data["pairs"] = [[job, job + 1 + seed % 2] for job in range(0, 9, 2)]
        result = solve(data, without=["local search"])
        assert_solves_to(result, fleets.best_order(data), seed)
        cut += result.stats["cuts"]["precedence"] > 0
    assert cut > 3


def test_the_two_index_model_names_what_it_cannot_take():
    data, _ = fleets.crowded_case(0, ("two kinds",))
    with pytest.raises(InputError, match="two-index cannot take several kinds of vehicle"):
        solve(data, "two-index")
    data, best = fleets.crowded_case(0, ())
    assert 0 < steinercut.lp_bound(steinercut.from_dict(data), "two-index") <= best


def test_one_vehicle_with_windows_has_its_orders_listed():
    for seed in range(5):
        day = steinercut.generate("time-windows", nodes=50, width=300, seed=seed).to_dict()
        jobs = [{"node": v, "windows": [ends], "service": s} for v, *ends, s in day["windows"]]
        vehicles = [{"start": day["depot"], "shift": [0, day["horizon"]]}]
        data = {"problem": "fleet", "edges": day["edges"], "jobs": jobs, "vehicles": vehicles}
        result = solve(data, without=["local search"])
        assert_solves_to(result, solve(day).objective, seed)
        assert len(jobs) > 9 and "labelling" in result.stats["phase_seconds"]
        assert "heuristic pricing" not in result.stats["phase_seconds"]


def test_columns_are_generated_on_an_unknown_version_of_scip(monkeypatch):
    monkeypatch.setattr(scip_lp, "declared_library", lambda: None)
    assert proven_steps([*mixed(40), *crowded(3)], ["enumeration"])["linear programs"] > 25
