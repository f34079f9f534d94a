"""Turns in the depot, prize and time-window problems."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest
import steinercut
import turning
from helpers import assert_solves_to, constants, solve
from steinercut import CheckError, InputError, _core
from steinercut.engines.arcs import sample
from steinercut.engines.arcs.depots import open_sites
from steinercut.engines.arcs.depots import turning as turning_closure
from steinercut.engines.routes import windows
from steinercut.network import legs

ON_ARCS = turning.KINDS[:-1]


@pytest.mark.parametrize("kind", turning.KINDS)
def test_against_all_walks(kind):
    changed = 0
    for seed in range(80):
        data, best = turning.case(kind, seed)
        result = solve(data)
        assert_solves_to(result, best, seed)
        changed += solve(data | {"turns": [], "u_turn_cost": 0}).objective != result.objective
    assert changed > 10


@pytest.mark.parametrize("kind", ON_ARCS)
def test_the_model_without_a_local_search(kind):
    with_lp = 0
    for seed in range(60):
        data, best = turning.case(kind, seed, 9, 7)
        solver = ("auto", "auto", "scip", "cplex")[seed % 4]
        result = solve(data, solver=solver, without=["local search", "labelling"])
        assert_solves_to(result, best, seed)
        with_lp += result.stats["solver"] is not None
    assert with_lp > 15


def test_time_windows_with_few_labels(monkeypatch):
    few = constants(windows, FIRST_LABELS=1, SECOND_LABELS=1, LABELS_FOR_AN_ORDER=1)
    # With no bound from a tour, the relaxation has to close the gap.
    monkeypatch.setattr(windows.WindowSolver, "_ignore_windows", lambda solver: None)
    relaxed = 0
    for seed in range(80):
        data, best = turning.case("time-windows", seed, 9, 7)
        result = solve(data, tuning=few)
        assert_solves_to(result, best, seed)
        relaxed += "relaxation" in str(result.stats)
    assert relaxed > 3


def test_time_windows_take_their_bound_from_the_tour_with_turns(monkeypatch):
    tours, find = [], windows.WindowSolver._turning_tour
    monkeypatch.setattr(
        windows.WindowSolver, "_turning_tour", lambda *given: tours.append(1) or find(*given)
    )
    few = constants(windows, FIRST_LABELS=1, SECOND_LABELS=1)
    for seed in range(80):
        data, best = turning.case("time-windows", seed, 9, 7)
        assert_solves_to(solve(data, tuning=few), best, seed)
    assert len(tours) > 5


@pytest.mark.parametrize("kind", ["CA", "CO", "NO", "location"])
def test_routes_when_there_is_no_time_for_distances(kind, monkeypatch):
    def too_late(*arguments):
        raise _core.OutOfTime

    monkeypatch.setattr(turning_closure, "measure", too_late)
    statuses = Counter(solve(turning.instance(kind, seed)).status for seed in range(80))
    assert statuses["feasible"] > 10


def test_sites_that_are_in_the_way(monkeypatch):
    splits, split = [], open_sites._cases_of
    monkeypatch.setattr(open_sites, "_cases_of", lambda *case: splits.append(1) or split(*case))
    for seed in range(150):
        data = turning.instance("location", seed)
        data |= {"sites": [0, 1, 2, 3], "max_open": 4}
        data["opening_costs"] = [[site, 0] for site in range(4)]
        assert_solves_to(solve(data), turning.optimum(data), seed)
    assert len(splits) > 5


@pytest.mark.parametrize("kind", ON_ARCS)
def test_merged_places_give_true_bounds_and_allowed_routes(kind):
    merged = constants(legs, MOST_PLACES=0) | constants(sample, LEAST_PAIRS=0, NEAREST=1)
    gaps = 0
    for seed in range(60):
        data, best = turning.case(kind, seed, 9, 7)
        result = solve(data, tuning=merged)
        if result.status in ("optimal", "infeasible"):
            assert_solves_to(result, best, seed)
            continue
        gaps += 1
        assert "turns at so many stops" in result.message
        sign = -1 if "prizes" in data else 1
        assert best is None or sign * result.bound <= sign * best + 1e-9, seed
    assert gaps > 3


@pytest.mark.parametrize("kind", ["orienteering", "profitable-tour", "time-windows"])
def test_several_stops_at_one_node_change_no_turn(kind, tmp_path):
    shared = 0
    for seed in range(40):
        data, best = turning.case(kind, seed)
        key = "windows" if kind == "time-windows" else "prizes"
        if not data[key]:
            continue
        # A further stop that takes no time and has no prize leaves the optimum as it is.
        node, *rest = random.Random(seed).choice(data[key])
        further = [[node, *rest[:2], 0] if key == "windows" else [node, 0]] * (1 + seed % 2)
        titles = "node,earliest,latest,service" if key == "windows" else "node,prize,demand"
        demand = dict(data.get("demands", ()))
        rows = [row if key == "windows" else [*row, demand.get(row[0], 0)] for row in data[key]]
        rows += [row if key == "windows" else [*row, 0] for row in further]
        (tmp_path / "stops.csv").write_text(
            "\n".join([titles, *(",".join(map(repr, row)) for row in rows)])
        )
        (tmp_path / "streets.json").write_text(json.dumps(data))
        posed = steinercut.read(tmp_path / "streets.json", stops=tmp_path / "stops.csv")
        shared += bool(posed._source.stand_ins)
        assert_solves_to(solve(posed), best, seed)
    assert shared > 20


@pytest.mark.parametrize(
    "problem",
    [
        {"required": [2, 3], "depots": [1], "variant": "CO"},
        {"required": [2, 3], "sites": [1]},
        {"prizes": {2: 5, 3: 9}, "depot": 1, "budget": 5000},
        {"windows": {2: (0, 150, 0), 3: (0, 5000, 0)}, "depot": 1, "horizon": 9000},
    ],
    ids=["depots", "location", "prizes", "windows"],
)
@pytest.mark.filterwarnings("ignore:.*no travel times")
def test_the_restrictions_of_a_map_hold(problem, tmp_path):
    (tmp_path / "map.osm").write_text(turning.MAP)
    instance = steinercut.read(tmp_path / "map.osm", **problem)
    result = steinercut.solve(instance)
    (route,) = result.routes
    assert (1, 2, 3) not in zip(route.nodes, route.nodes[1:], route.nodes[2:], strict=False)

    edge = {(u, v): at for at, (u, v, *_) in enumerate(instance.to_dict()["edges"])}
    edges = [edge[step] for step in ((1, 2), (2, 3), (3, 4), (4, 1))]
    banned = replace(route, nodes=[1, 2, 3, 4, 1], edges=edges)
    with pytest.raises(CheckError, match="forbidden turn 1 > 2 > 3"):
        steinercut.check(instance, replace(result, routes=[banned]))


def test_the_published_methods_refuse_turns():
    with pytest.raises(InputError, match="two-index cannot take turns"):
        solve(turning.instance("CO", 1), "two-index")
