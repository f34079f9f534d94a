"""With their thresholds lowered, instances that can be enumerated take the paths of large ones."""

import random
from collections import Counter

import numpy as np
import pytest
import random_instances
from enumeration import optimum
from helpers import assert_solves_to, case, constants, solve
from steinercut import _core, from_dict
from steinercut.base.run import Run
from steinercut.engines.arcs import proof
from steinercut.engines.arcs.depots.rings import plan_of
from steinercut.engines.arcs.ring_star import model as ring_model
from steinercut.engines.routes import windows
from steinercut.engines.sparse.tours import block, block_proof, narrow, walk_bound
from steinercut.problems.ordered import design
from steinercut.problems.ring_star import assignments
from steinercut.problems.ring_star import pipeline as ring_star
from steinercut.published.gabrel.tours import Tours
from steinercut.solvers import cut_and_price, root, sifting

# Nearly every column is priced in, and cuts leave the LP as soon as they may.
PRICED = {
    **constants(proof, FIRST_NEIGHBOURS=0, NARROW_BELOW=1, LP_COLUMNS_PER_STOP=0),
    **constants(ring_model, FIRST_NEIGHBOURS=1),
    **constants(sifting, COLUMNS_PER_ROUND=2, ENOUGH_CUTS=1, STALE_BELOW=1),
    **constants(root, ROUNDS_PER_ROUNDING=2),
    **constants(cut_and_price, SMALL_BATCH=(0, 0), LARGE_BATCH=(0, 0)),
    **constants(walk_bound, OLDEST_SLACK=1),
}
BOUNDED = constants(
    narrow,
    WORK_WITHOUT_BOUNDS=0,
    WORK_WITHOUT_ANNEALING=0,
    MOST_WORK=1e30,
    MOST_WORK_BESIDE_CLOSURE=1e30,
    FEW_STOPS=0,
)
SECOND_STAGE = BOUNDED | constants(narrow, FIRST_TABLES=())
SMALL_TABLES = BOUNDED | constants(narrow, FIRST_TABLES=(1, 2), SECOND_TABLES=(3,), LARGEST_TABLE=8)
NO_PROGRAM = constants(narrow, WORK_WITHOUT_BOUNDS=0, MOST_WORK=0)
ALWAYS_SPARSE = constants(block_proof, MOST_NODES_PER_STOP=99)


def rings_below(share):
    stabilised = constants(assignments, FIRST_HOSTS=1, STABILISED_BELOW=share)
    return stabilised | constants(ring_star, PROJECTED_BELOW=share)


WAYS = [
    *((kind, "priced", NO_PROGRAM) for kind in random_instances.KINDS),
    *(
        (kind, name, program | ALWAYS_SPARSE)
        for kind in ("stsp", "streets", "multi_depot", "location")
        for name, program in (("second stage", SECOND_STAGE), ("small tables", SMALL_TABLES))
    ),
    ("stsp", "near stops", NO_PROGRAM | constants(block, MOST_STOPS_IN_FULL=2, NEAREST_STOPS=1)),
    ("stsp", "rough", constants(block, MOST_IDLE_WORK=0, MOST_ROUGH_NODES_PER_STOP=0)),
    ("ring_star", "projected", rings_below(2)),
    ("ring_star", "plain", rings_below(0)),
    (
        "time_windows",
        "few labels",
        constants(windows, FIRST_LABELS=1, SECOND_LABELS=1, LABELS_FOR_AN_ORDER=1),
    ),
    ("ordered_tours", "many nodes", constants(design, MOST_DESIGN_NODES=0)),
]


@pytest.mark.parametrize(("kind", "name", "tuning"), WAYS, ids=[f"{k}-{n}" for k, n, _ in WAYS])
def test_each_path_against_enumeration(kind, name, tuning):
    for seed in range(70):
        data, best = case(kind, seed)
        without = ["local search", "labelling", *["reductions"] * (seed % 2)]
        assert_solves_to(solve(data, without=without, tuning=tuning | PRICED), best, seed)


def prism(seed):
    """Two costly odd rings joined by cheap paths: half of each ring edge fools connectivity."""
    rng = random.Random(seed)
    teeth = rng.choice([3, 3, 5])
    edges = []
    for at in range(teeth):
        after = (at + 1) % teeth
        edges.append([at, after, rng.randint(20, 24)])
        edges.append([teeth + at, teeth + after, rng.randint(20, 24)])
        edges.append([at, 2 * teeth + at, rng.randint(5, 9)])
        edges.append([2 * teeth + at, teeth + at, rng.randint(5, 9)])
    nodes = list(range(3 * teeth))
    required = nodes if teeth == 3 else nodes[: 2 * teeth]
    return {"problem": "stsp", "edges": edges, "nodes": nodes, "required": required, "depot": 0}


@pytest.mark.parametrize(
    "program", [SECOND_STAGE, SMALL_TABLES], ids=["second stage", "small tables"]
)
def test_bounds_with_combs(program):
    cuts = Counter()
    for seed in range(40):
        data = prism(seed)
        result = solve(data, without=["local search", "reductions"], tuning=program | PRICED)
        assert_solves_to(result, optimum(data), seed)
        cuts.update(result.stats["cuts"])
    assert cuts["comb"] > 10


@pytest.mark.parametrize("kind", ["stsp", "multi_depot"])
def test_the_program_on_boundaries_that_need_a_second_word_of_labels(kind, monkeypatch):
    widths, run_program = [], _core.narrow_tour

    def watched(graph, cost, rules, plan, *rest):
        widths.append(plan.width)
        return run_program(graph, cost, rules, plan, *rest)

    monkeypatch.setattr(_core, "narrow_tour", watched)
    # All edges stay, even those on no shortest path.
    monkeypatch.setattr(_core, "keep_shortest_path_edges", lambda net, _: _core.simplified(net))
    tuning = BOUNDED | constants(narrow, FIRST_TABLES=(30, 10**4)) | ALWAYS_SPARSE
    for seed in range(12):
        rng = random.Random(seed)
        edges = [
            [u, v, rng.randint(10, 40)] for u in range(24) for v in range(u) if rng.random() < 0.6
        ]
        data = {"problem": "stsp", "edges": edges, "nodes": list(range(24)), "depot": 0}
        data["required"] = rng.sample(range(24), 9)
        if kind == "multi_depot":
            del data["depot"]
            data |= {"problem": "multi-depot", "depots": [0, 1], "variant": "CA"}
        result = solve(data, without=["local search", "reductions"], tuning=tuning)
        assert_solves_to(result, optimum(data), seed)
    assert np.median(widths) > 12


def test_time_windows_with_more_stops_than_a_byte_has_bits():
    for seed in range(8):
        rng = random.Random(seed)
        data = random_instances.time_windows(rng, 10)
        data["edges"] = [[u, v, cost, 2 + time] for u, v, cost, time in data["edges"]]
        opens = {node: rng.randint(0, 120) for node in range(1, 10)}
        data["windows"] = [[node, at, at + 30, 0] for node, at in opens.items()]
        data["horizon"] = 170
        tuning = constants(windows, FIRST_LABELS=2, SECOND_LABELS=5)
        assert_solves_to(solve(data, tuning=tuning), optimum(data), seed)


def test_a_tree_on_the_network_itself_rounds_its_points():
    for seed in range(20):
        data = prism(seed)
        without = ["reductions", "dynamic program", "closure", "combs", "local search"]
        assert_solves_to(solve(data, solver="scip", without=without), optimum(data), seed)


@pytest.mark.parametrize("seed", range(10))
def test_the_program_when_all_states_tie(seed):
    data = random_instances.instance("location", seed, 12)
    data["edges"] = [[u, v, 1] for u in range(12) for v in range(u) if (u * v + seed) % 3]
    data |= {"max_open": len(data["sites"]), "opening_costs": []}
    tuning = BOUNDED | constants(narrow, FIRST_TABLES=(1, 2, 5))
    assert_solves_to(
        solve(data, without=["local search", "reductions"], tuning=tuning), optimum(data)
    )


def test_a_route_that_passes_an_open_site_takes_over_its_route():
    data = {"problem": "location", "edges": [[0, 1, 1], [1, 2, 1], [1, 3, 1]], "max_open": 2}
    routing, _ = from_dict(data | {"required": [2, 3], "sites": [0, 1]})._routing()
    [trip] = plan_of(routing, [np.array([0, 2]), np.array([1, 3])], Run())
    assert trip.nodes.tolist() == [0, 1, 3, 1, 2, 1, 0]
    assert trip.edges.tolist() == [0, 2, 2, 1, 1, 0]


def test_a_tour_that_no_heuristic_routes_is_left_to_the_solver(monkeypatch):
    monkeypatch.setattr(Tours, "route", lambda tours, length: [length[:0]] * len(tours.tour))
    for seed in range(25):
        data, best = case("ordered_tours", seed)
        assert_solves_to(solve(data), best, seed)


def test_two_stops_of_which_neither_leads_to_the_other():
    edges = [[0, 1, 1], [0, 2, 1], [1, 3, 1], [2, 3, 1]]
    data = {"problem": "stsp", "edges": edges, "directed": True, "depot": 0, "end": 3}
    result = solve(data | {"required": [1, 2]})
    assert result.status == "infeasible" and "can be reached from the other" in result.message
