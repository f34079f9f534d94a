"""Streets to cover, turns, free ends and choices of stops."""

import json
import random

import pytest
import random_instances
import steinercut
import street_rules
from enumeration import optimum
from helpers import assert_solves_to, constants, solve
from steinercut import CheckError, InputError, from_dict
from steinercut.engines.groups import pipeline as groups
from steinercut.engines.sparse.covering import network as cover_network
from steinercut.engines.sparse.covering import proof as covering
from steinercut.engines.sparse.regions import pipeline as regions

ON_STREETS = constants(groups, MOST_GROUPS_PER_PART=0)
ON_CLOSURE = constants(groups, MOST_GROUPS_PER_PART=999)
ENGINES = {
    "auto": {},
    "streets": {"tuning": ON_STREETS},
    "streets in a tree": {"tuning": ON_STREETS | constants(covering, STAGES=())},
    "closure": {"tuning": ON_CLOSURE, "without": ["local search"]},
    "large": {
        "tuning": {
            **ON_CLOSURE,
            **constants(groups, MOST_OPTIONS=0, MOST_GROUPS_PER_JUNCTION=9),
            **constants(regions, LEAST_STOPS=2, LARGEST_SHARE=999),
        }
    },
}
# Two one-way rings that share node 0, and a dead end from node 2.
RINGS = [[0, 1, 1], [1, 2, 1], [2, 0, 1], [0, 3, 1], [3, 4, 1], [4, 0, 1], [2, 5, 1], [5, 2, 1]]


def rings(**keys):
    return {"problem": "stsp", "edges": RINGS, "directed": True, "depot": 0, **keys}


@pytest.mark.parametrize("engine", ENGINES)
def test_every_engine_finds_the_optimum(engine):
    first = 100 * list(ENGINES).index(engine)
    for seed in range(first, first + 100):
        data, best = street_rules.case(seed)
        solver = ("auto", "scip", "cplex")[seed % 3]
        assert_solves_to(solve(data, solver=solver, **ENGINES[engine]), best, seed)


@pytest.mark.parametrize("rules", [{}, {"end": 1}, {"u_turn_cost": 3}], ids=str)
def test_stops_on_thin_one_way_streets_are_solved_on_the_streets(rules, monkeypatch):
    proofs, prove = [], covering._Proof.solve
    monkeypatch.setattr(covering._Proof, "solve", lambda proof: proofs.append(1) or prove(proof))
    thin = constants(cover_network, THIN_STOP_COUNTS=range(2, 99), THIN_ARCS_PER_STOP=99)
    for seed in range(40):
        rng = random.Random(seed)
        data = random_instances.one_way(rng, random_instances.stsp(rng, 8))
        data |= {"depot": 0, **rules}
        best = solve(data).objective if "u_turn_cost" in rules else optimum(data)
        assert_solves_to(solve(data, tuning=thin), best, seed)
        if best is not None:
            hurried = solve(data, tuning=thin, time_limit=0)
            assert hurried.bound - 1e-9 <= best <= hurried.objective + 1e-9, seed
    assert len(proofs) > 5


def test_the_engines_agree_on_larger_instances():
    only_odd_cuts = constants(covering, ROUND_IN_TREE=covering.CoverRound(50))
    for seed in range(20):
        data = street_rules.instance(seed, 40, 30)
        best = solve(data, tuning=ON_CLOSURE).objective
        assert_solves_to(solve(data, tuning=ON_STREETS | only_odd_cuts), best, seed)


@pytest.mark.parametrize("engine", ["streets", "closure"])
def test_a_road_that_stands_for_no_road_changes_nothing(engine):
    for seed in range(30):
        data, best = street_rules.case(seed)
        rng = random.Random(seed)
        closed = [[*rng.sample(data["nodes"], 2), rng.choice([1e9, 1e15])] for _ in range(6)]
        if best is not None:
            wider = data | {"edges": data["edges"] + closed}
            assert_solves_to(solve(wider, **ENGINES[engine]), best, seed)


def test_a_stopped_solve_has_a_route_and_a_valid_bound():
    for seed in (0, 1, 2, 5, 6, 7):
        data = street_rules.instance(seed, 60, 50)
        data["turns"] = [turn for turn in data.get("turns", ()) if turn[2] is not None]
        best = solve(data).objective
        for limit in (0, 0.003, 0.02):
            result = solve(data, time_limit=limit)
            assert result.bound <= best <= result.objective, (seed, limit)


def test_rules_survive_saving_and_unused_ones_are_left_out():
    for seed in range(40):
        saved = from_dict(street_rules.instance(seed)).to_dict()
        assert from_dict(json.loads(json.dumps(saved))).to_dict() == saved
    unused = {"closed": True, "required_edges": [], "required_any": [], "turns": []}
    plain = from_dict(rings(required=[2])).to_dict()
    assert from_dict(rings(required=[2], u_turn_cost=0, **unused)).to_dict() == plain


def test_a_route_says_what_it_covers_and_serves():
    data = rings(
        required_edges=[6, [3, 5]], required_any=[[4, 3]], turns=[[2, 3, 9]], u_turn_cost=5
    )
    result = solve(data)
    (route,) = result.routes
    assert (result.objective, route.nodes) == (13, [0, 3, 4, 0, 1, 2, 5, 2, 0])
    assert (route.covered_at, route.served) == ([0, 5], [3])


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"required_edges": [6]}, r"misses street from 2 to 5 \(edge 6\)"),
        ({"required_any": [[3, 5]]}, "visits none of nodes 3, 5"),
        ({"turns": [[0, 1, None]]}, "forbidden turn 0 > 1 > 2"),
        ({"turns": [[0, 1, 4]]}, "worth 7, not 3"),
    ],
)
def test_the_check_sees_each_broken_rule(keys, cause):
    result = solve(rings(required=[2]))
    with pytest.raises(CheckError, match=cause):
        steinercut.check(from_dict(rings(required=[2], **keys)), result)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"edges": RINGS[:7], "required_edges": [6]}, "street from 2 to 5 (edge 6) cannot be left"),
        ({"nodes": [8, 9], "required_any": [[8, 9]]}, "any of nodes 8, 9 cannot be reached"),
        (
            {"required": [5], "turns": [[1, 6, None]]},
            "node 5 cannot be reached from node 0 without the forbidden turn 1 > 2 > 5",
        ),
        ({"required": [5], "turns": [[6, 7, None]]}, "node 5 cannot be left for node 0 without"),
        ({"required": [1, 3], "turns": [[2, 3, None], [5, 0, None]]}, "take in nodes 1, 3"),
        ({"end": 5, "turns": [[1, 6, None]]}, "node 5 cannot be reached from node 0 without"),
    ],
)
def test_a_rule_that_cannot_be_met_is_named(keys, words):
    result = solve(rings(**keys))
    assert result.status == "infeasible"
    assert words in result.message


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"required_edges": [0, 8]}, "required_edges[1]: 8 is no position in edges"),
        ({"required_edges": [-1]}, "-1 is no position"),
        ({"required_edges": [[0, True]]}, "True is no position"),
        ({"required_edges": [[]]}, "the list needs an edge"),
        ({"required_any": [1]}, "required_any[0]: expected a list"),
        ({"required_any": [[1, 7]]}, "node 7 is not in the network"),
        ({"turns": [[0, 2, 1]]}, "turns[0]: no turn joins the streets from 0 to 1"),
        ({"turns": [[0, 1, -1]]}, "the turn cost -1 is negative"),
        ({"turns": [[0, 1, 1], [0, 1, None]]}, "has two costs"),
        ({"turns": [[0, 1]]}, "expected [edge, next_edge, cost]"),
        ({"u_turn_cost": 1, "directed": False}, "needs a directed network"),
        ({"u_turn_cost": 1, "depot": None, "required": [1]}, "needs a depot"),
        ({"closed": False, "end": 1}, "either an end or a free end"),
    ],
)
def test_a_bad_rule_is_a_clear_error(keys, words):
    with pytest.raises(InputError) as error:
        from_dict(rings(**keys))
    assert words in str(error.value)


def test_a_published_method_says_which_rule_it_cannot_take():
    instance = from_dict(rings(required_edges=[0], closed=False, directed=False))
    with pytest.raises(InputError, match="scf cannot take a free end or streets to cover"):
        steinercut.solve(instance, method="scf")


def test_streets_that_all_run_both_ways_take_the_two_way_methods():
    for seed in range(10):
        edges, _ = street_rules.network(random.Random(seed), "symmetric", 9)
        data = {"problem": "stsp", "edges": edges, "required": [0, 3, 5, 8]}
        best = solve(data).objective
        for method in ("auto", "two-index"):
            assert_solves_to(solve(data | {"directed": True}, method), best, seed)
