"""Instances on which a solve could fail to end, or ignore its time limit."""

import random
import re

import mid_size
import networkx as nx
import numpy as np
import pytest
import random_instances
from enumeration import optimum
from helpers import NEVER, assert_solves_to, constants, solve
from steinercut import _core
from steinercut.base.lists import Lists
from steinercut.engines.obstacles.windows import JointWindows
from steinercut.engines.routes import windows
from steinercut.network.streets import Streets
from steinercut.routing.search import OrderSearch


def star(windows, horizon):
    """Each customer is 5 from the depot, and so 10 from each other."""
    edges = [[0, node, 5, 5] for node in range(1, len(windows) + 1)]
    records = [[node, *window] for node, window in enumerate(windows, 1)]
    data = {"problem": "time-windows", "edges": edges, "depot": 0}
    return data | {"windows": records, "horizon": horizon}


@pytest.mark.parametrize("method", ["auto", "compact"])
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (star([(0, 99, 0), (20, 25, 0), (22, 28, 0)], 99), "customers 2, 3 cannot both be served"),
        (star([(0, 340, 1.5)] * 30, 340), "the horizon is too short: .* at least 345$"),
        (star([(0, 500, 0), *[(50, 75, 0)] * 4], 500), "windows of customers 2, 3, 4, 5 leave"),
    ],
)
def test_windows_that_cannot_be_met_are_named(data, cause, method):
    result = solve(data, method)
    assert result.status == "infeasible"
    assert re.search(cause, result.message)


def test_no_cause_is_named_where_there_is_a_route(monkeypatch):
    """Without first routes, the causes are sought on every instance."""
    monkeypatch.setattr("steinercut.engines.routes.windows.WindowSolver.start", lambda self: None)
    named = 0
    for seed in range(300):
        data = random_instances.instance("time_windows", seed)
        data["horizon"] = data["horizon"] * random.Random(seed).randint(6, 10) // 10
        result = solve(data)
        assert_solves_to(result, optimum(data), seed)
        named += any(word in (result.message or "") for word in ("both", "short", "little"))
    assert named >= 5


def test_the_relaxation_proves_that_there_is_no_route(monkeypatch):
    monkeypatch.setattr(JointWindows, "check", lambda *_: None)
    few = constants(windows, FIRST_LABELS=1, SECOND_LABELS=1, MOST_LABELS_PER_LAYER=1)
    result = solve(star([(0, 200, 0)] * 7, 65), tuning=few)
    assert result.status == "infeasible"
    assert "relaxation" in result.stats["phase_seconds"]


CORNERS = (0, 25, 435, 840, 865)


def zones_in_a_grid(side, zones):
    streets = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).to_directed()
    edges = [[u, v, 1 + (u + 2 * v) % 3] for u, v in streets.edges]
    return {"problem": "stsp", "edges": edges, "directed": True, "required_any": zones}


def test_a_stopped_solve_without_a_depot_tries_one_root(monkeypatch):
    tried, start = [], OrderSearch.offer_first_order
    monkeypatch.setattr(OrderSearch, "offer_first_order", lambda s: tried.append(start(s)))
    zones = [[*range(corner, corner + 5), *range(corner + 30, corner + 35)] for corner in CORNERS]
    result = solve(zones_in_a_grid(30, zones), time_limit=0)
    assert (result.status, len(tried)) == ("feasible", 1)
    assert 0 < result.bound < result.objective


def test_the_bounds_on_roots_keep_the_optimum():
    for seed in range(40):
        rng = random.Random(seed)
        data = zones_in_a_grid(5, [rng.sample(range(25), 3) for _ in range(rng.randint(1, 4))])
        data["edges"] = rng.sample(data["edges"], 55)
        data["nodes"] = list(range(25))
        by_root = (solve(data | {"depot": root}).objective for root in data["required_any"][0])
        best = min((value for value in by_root if value is not None), default=None)
        assert_solves_to(solve(data), best, seed)


def test_after_the_deadline_an_order_still_becomes_a_walk():
    graph = _core.Graph(4, [0, 0, 1, 2], [1, 2, 3, 3])
    streets = Streets.of(graph, np.array([1.0, 2, 9, 1]), directed=True)
    stops = Lists.of([[0], [1, 2], [3]])
    assert streets.choose_places(stops, NEVER)[1] == 3
    assert streets.choose_places(stops, _core.Deadline(0))[1] == 10


@pytest.mark.parametrize("kind", ["one-way", "closed", "CA", "NO", "location"])
@pytest.mark.parametrize(("style", "huge"), [("real", 1e9), ("real", 1e15), ("cents", 1e12)])
def test_a_huge_cost_that_every_route_needs(kind, style, huge):
    """The limit only ends the test if the solve stalls."""
    needed = 0
    for seed in range(6):
        rng = random.Random(seed)
        data = mid_size.instance(rng, kind, style)
        dear = {frozenset(edge[:2]) for edge in data["edges"] if rng.random() < 0.25}

        def with_cost(cost, edges=data["edges"], dear=dear):
            return [[u, v, cost if frozenset((u, v)) in dear else own] for u, v, own in edges]

        # A cost that is merely large gives the same route, and shows what it costs otherwise.
        large = solve(data | {"edges": with_cost(10**6)})
        result = solve(data | {"edges": with_cost(huge)}, time_limit=30)
        assert result.status == large.status, seed
        if large.objective is not None:
            crossings, rest = divmod(large.objective, 10**6)
            assert result.objective == pytest.approx(crossings * huge + rest, rel=1e-11)
            needed += crossings > 0
    assert needed
