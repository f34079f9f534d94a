"""Depots, location, prizes and time windows on directed networks."""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations

import mid_size
import pytest
import random_instances
import steinercut
from enumeration import optimum
from helpers import assert_solves_to, case, constants, solve
from steinercut.engines.arcs import proof
from steinercut.problems.network import network_of

FIRST_STAGE_ALONE = replace(proof.SCHEDULE, root=proof.SCHEDULE.root[:1])
BARE = constants(proof, FIRST_NEIGHBOURS=1, SCHEDULE=FIRST_STAGE_ALONE)

KINDS = ["multi_depot", "location", "orienteering", "profitable_tour", "time_windows"]
UNAIDED = ["labelling", "local search"]
# A ring road that is driven one way round.
RING = {"edges": [[0, 1, 1], [1, 2, 1], [2, 3, 1], [3, 0, 1]], "directed": True}


@cache
def one_way_case(kind, seed):
    data = random_instances.one_way(random.Random(seed), random_instances.instance(kind, seed))
    return data, optimum(data)


def is_folded(data):
    return not network_of(steinercut.from_dict(data)).has_one_way_streets


def with_dead_end(data):
    """Add a one-way street that no route can use, which keeps the network from being folded."""
    node, _, *amounts = data["edges"][0]
    return data | {"edges": [*data["edges"], [node, "dead end", *amounts]]}


@pytest.mark.parametrize("kind", KINDS)
def test_auto(kind):
    for seed in range(50):
        data, best = one_way_case(kind, seed)
        assert_solves_to(solve(data), best, seed)


@cache
def clustered_case(kind, directed, seed):
    """Streets between all nodes, which lie in clusters, so that the LP often leaves a gap."""
    rng = random.Random(seed)
    places = [(rng.randrange(4), rng.randrange(4)) for _ in range(10)]
    pairs = (permutations if directed else combinations)(range(10), 2)
    edges = [
        [u, v, round(10 * math.dist(places[u], places[v])) + rng.randint(5, 15)] for u, v in pairs
    ]
    customers = list(range(2, 10))
    prizes = {"depot": 0, "prizes": [[v, rng.randint(20, 60)] for v in customers]}
    own = {
        "multi_depot": {"depots": [0, 1], "required": customers, "variant": "CA"},
        "location": {"sites": [0, 1], "required": customers, "max_open": 2, "opening_costs": []},
        "orienteering": prizes | {"budget": 130},
        "profitable_tour": prizes
        | {"capacity": 20, "demands": [[v, rng.randint(2, 7)] for v in customers]},
    }
    data = {"problem": kind.replace("_", "-"), "edges": edges, "directed": directed} | own[kind]
    data["nodes"] = list(range(10))
    return data, optimum(data)


@pytest.mark.parametrize("solver", ["auto", "cplex", "scip", "gurobi"])
@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("kind", KINDS[:4])
def test_the_tree_alone_finds_the_optimum(kind, directed, solver):
    without = [*UNAIDED, "combs", "zero-half cuts", "dynamic program"]
    is_own_tree = solver == "auto" and kind in ("multi_depot", "location")
    in_tree = 0
    for seed in range(25):
        data, best = clustered_case(kind, directed, seed)
        result = solve(data, "auto", solver, without, tuning=BARE)
        assert_solves_to(result, best, seed)
        # A solver may end its tree at the first node, by cuts of its own.
        in_tree += result.stats["nodes"] > is_own_tree
    assert in_tree >= 2


@pytest.mark.parametrize("kind", KINDS)
def test_roads_that_are_as_good_as_closed(kind):
    for seed in range(15):
        data, _ = one_way_case(kind, seed)
        closed = [[v, u, 1e30, *time] for u, v, _, *time in data["edges"]]
        data = data | {"edges": data["edges"] + closed}
        assert_solves_to(solve(data, without=UNAIDED), optimum(data), seed)


@pytest.mark.parametrize("kind", KINDS[:4])
def test_a_solve_with_no_time_has_routes_and_a_bound(kind, monkeypatch):
    def out_of_time(*arguments):
        raise steinercut._core.OutOfTime

    for has_distances in (True, False):
        if not has_distances:
            monkeypatch.setattr(steinercut._core, "distance_table", out_of_time)
        for seed in range(40):
            data, best = one_way_case(kind, seed)
            result = solve(data, time_limit=0)
            assert (result.status == "infeasible") == (best is None), seed
            if best is not None:
                low, high = sorted([result.bound, result.objective])
                assert low - 1e-9 <= best <= high + 1e-9, seed


@pytest.mark.parametrize("kind", ["orienteering", "profitable-tour"])
def test_prizes_are_collected_with_no_time_for_distances(kind, monkeypatch):
    def out_of_time(*arguments):
        raise steinercut._core.OutOfTime

    monkeypatch.setattr(steinercut._core, "distance_table", out_of_time)
    instances = [mid_size.instance(random.Random(seed), kind, style)
                 for seed in range(5) for style in mid_size.STYLES]  # fmt: skip
    assert sum(solve(data).objective > 0 for data in instances) > len(instances) / 2


@pytest.mark.parametrize("kind", KINDS)
def test_a_symmetric_network_is_solved_as_a_two_way_one(kind):
    for seed in range(20):
        data, best = case(kind, seed)
        arcs = random_instances.both_ways(random.Random(seed), data)
        assert is_folded(arcs)
        assert_solves_to(solve(arcs), best, seed)
        if seed < 3:
            published = steinercut.from_dict(arcs).methods[1]
            assert_solves_to(solve(arcs, published), best, seed)


@pytest.mark.parametrize("kind", ["CA", "CO", "NO", "location", "orienteering", "profitable-tour"])
def test_the_one_way_engine_agrees_with_the_two_way_one(kind):
    rng = random.Random(kind)
    data = mid_size.instance(rng, kind, "whole")
    arcs = with_dead_end(random_instances.both_ways(rng, data))
    assert not is_folded(arcs)
    assert_solves_to(solve(arcs, without=UNAIDED, threads=2), solve(data).objective)


@pytest.mark.parametrize(
    ("back", "folded"),
    [
        ([[1, 0, 0.3, 5]], True),
        ([[1, 0, 0.1 + 0.2, 5]], True),
        ([[1, 0, 0.3, 5], [1, 0, 0.4, 5], [1, 1, 0, 0]], True),
        ([[1, 0, 0.3, 5], [1, 0, 0.4, 4]], False),
        ([[1, 0, 0.3000000001, 5]], False),
        ([[1, 0, 0.3, 6]], False),
        ([], False),
    ],
)
def test_what_counts_as_symmetric(back, folded):
    data = {"problem": "time-windows", "depot": 0, "windows": [], "horizon": 9, "directed": True}
    assert is_folded(data | {"edges": [[0, 1, 0.3, 5], *back]}) == folded


@pytest.mark.parametrize("kind", KINDS)
def test_published_methods_refuse_one_way_streets(kind):
    instance = steinercut.from_dict(with_dead_end(one_way_case(kind, 0)[0]))
    for method in instance.methods[1:]:
        for use in (steinercut.solve, steinercut.lp_bound):
            with pytest.raises(steinercut.InputError, match=f"{method} is for two-way streets"):
                use(instance, method=method)


def test_a_budget_may_pay_for_one_arc_many_times():
    spokes = range(2, 7)
    edges = [[0, 1, 100], *([1, v, 0] for v in spokes), *([v, 0, 0] for v in spokes)]
    data = {"problem": "orienteering", "edges": edges, "directed": True, "depot": 0}
    result = solve(data | {"prizes": [[v, 1] for v in spokes], "budget": 499})
    assert (result.objective, result.routes[0].edges.count(0)) == (4, 4)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            {"problem": "multi-depot", "variant": "CO", "depots": [0, 2], "required": [1]},
            "node 1 cannot be reached and left on a round trip from any depot that passes no other",
        ),
        (
            {"problem": "multi-depot", "variant": "CA", "depots": [0, 2], "required": []},
            "depots 0, 2 cannot have a route",
        ),
        (
            {"problem": "location", "sites": [0], "max_open": 1, "required": [1, "dead end"]},
            "node dead end cannot be reached and left on a round trip from any site",
        ),
        (
            {"problem": "location", "sites": [0, "dead end"], "max_open": 1}
            | {"required": [1, "dead end"]},
            "the customers lie in 2 separate parts",
        ),
        (
            {"problem": "time-windows", "depot": 0, "horizon": 9, "edges": [[0, 1, 1, 1]]}
            | {"windows": [["dead end", 0, 9, 0]]},
            "customer dead end cannot be left for depot 0",
        ),
    ],
)
def test_an_infeasible_instance_names_the_cause(data, message):
    result = solve(with_dead_end(RING | data))
    assert result.status == "infeasible"
    assert message in result.message
