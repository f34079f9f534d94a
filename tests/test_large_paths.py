"""With their thresholds lowered, instances that can be enumerated take the paths of large ones."""

import random
from collections import Counter

import numpy as np
import pytest
import random_instances
from enumeration import optimum
from helpers import assert_solves_to, case, solve
from steinercut import _core
from steinercut.engines.circuits.settings import CircuitSettings
from steinercut.engines.cycles.settings import CycleSettings
from steinercut.engines.rings.model import RingSettings
from steinercut.engines.tours.block import BlockSettings
from steinercut.engines.tours.cuts import TourCutSettings
from steinercut.engines.tours.narrow import ProgramSettings
from steinercut.problems.depots.routes import walks_of
from steinercut.problems.depots.task import Task
from steinercut.problems.ordered.tours import OrderedSettings, Tours
from steinercut.problems.ring_star.search import RingStarSettings
from steinercut.problems.windows.solver import LabelSettings
from steinercut.solvers.cut_and_price import PoolSettings
from steinercut.solvers.sifting import SiftingSettings

# Nearly every column is priced in, and cuts leave the LP as soon as they may.
PRICED = (
    CycleSettings(
        first_neighbours=0,
        pool=PoolSettings(0, 0),
        many_columns_per_stop=0,
        narrow_below=1,
        lp_columns_per_stop=0,
    ),
    CircuitSettings(
        first_neighbours=0, pool=PoolSettings(0, 0), narrow_below=1, lp_columns_per_stop=0
    ),
    RingSettings(first_neighbours=1),
    SiftingSettings(
        pool=PoolSettings(0, 0),
        columns_per_round=2,
        rounds_per_rounding=2,
        enough_cuts=1,
        stale_below=1,
    ),
    PoolSettings(least_batch=0, least_share=0),
    TourCutSettings(oldest_slack=1),
)
BOUNDED = {"work_without_bounds": 0, "work_without_annealing": 0, "most_work": 1e30}
BOUNDED |= {"most_work_beside_closure": 1e30, "few_stops": 0}
SECOND_STAGE = ProgramSettings(**BOUNDED, first_tables=())
SMALL_TABLES = ProgramSettings(**BOUNDED, first_tables=(1, 2), second_tables=(3,), largest_table=8)
NO_PROGRAM = ProgramSettings(work_without_bounds=0, most_work=0)
ALWAYS_SPARSE = BlockSettings(most_nodes_per_stop=99)
WAYS = [
    *((kind, "priced", (NO_PROGRAM,)) for kind in random_instances.KINDS),
    *(
        (kind, name, (program, ALWAYS_SPARSE))
        for kind in ("stsp", "streets", "multi_depot", "location")
        for name, program in (("second stage", SECOND_STAGE), ("small tables", SMALL_TABLES))
    ),
    ("stsp", "near stops", (NO_PROGRAM, BlockSettings(most_stops_in_full=2, nearest_stops=1))),
    ("stsp", "rough", (BlockSettings(most_idle_work=0, most_rough_nodes_per_stop=0),)),
    ("ring_star", "projected", (RingStarSettings(1, stabilised_below=2, projected_below=2),)),
    ("ring_star", "plain", (RingStarSettings(1, stabilised_below=0, projected_below=0),)),
    ("time_windows", "few labels", (LabelSettings(first=1, second=1, for_an_order=1),)),
    ("ordered_tours", "many nodes", (OrderedSettings(most_design_nodes=0),)),
]


@pytest.mark.parametrize(("kind", "name", "tuning"), WAYS, ids=[f"{k}-{n}" for k, n, _ in WAYS])
def test_each_path_against_enumeration(kind, name, tuning):
    for seed in range(70):
        data, best = case(kind, seed)
        without = ["local search", "labelling", *["reductions"] * (seed % 2)]
        assert_solves_to(solve(data, without=without, tuning=tuning + PRICED), best, seed)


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
        result = solve(data, without=["local search", "reductions"], tuning=(program, *PRICED))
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
    tuning = (ProgramSettings(**BOUNDED, first_tables=(30, 10**4)), ALWAYS_SPARSE)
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
        tuning = (LabelSettings(first=2, second=5),)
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
    tuning = (ProgramSettings(**BOUNDED, first_tables=(1, 2, 5)),)
    assert_solves_to(
        solve(data, without=["local search", "reductions"], tuning=tuning), optimum(data)
    )


def test_a_route_that_passes_an_open_site_takes_over_its_route():
    graph, sites = _core.Graph(4, [0, 1, 1], [1, 2, 3]), np.array([0, 1])
    task = Task(graph, np.ones(3), np.array([2, 3]), sites, _core.DepotRule.located, np.zeros(2), 2)
    [(nodes, edges)] = walks_of(task, [np.array([0, 2]), np.array([1, 3])])
    assert (nodes.tolist(), edges.tolist()) == ([0, 1, 3, 1, 2, 1, 0], [0, 2, 2, 1, 1, 0])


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
