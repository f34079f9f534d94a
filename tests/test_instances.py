"""Posing problems, refusing bad ones, naming why one is infeasible, and checking results."""

import copy
import json
import random

import networkx as nx
import numpy as np
import pytest
import random_instances
import samples
import scipy.sparse
import steinercut
from helpers import ROOT
from steinercut import CheckError, InputError, from_dict, from_graph, read, solve


def test_any_network_can_be_posed_as_any_network_problem(file):
    path = file(samples.STTSP)
    assert solve(read(path, depots=["1", "3"], required="2", variant="CA")).objective == 14
    assert solve(read(path, sites="1,3", max_open=2)).open == [1, 3]
    customers = file("Node;Prize;Demand;Earliest;Latest\n2;7,5;2;0;9\n3;20;3;10;20\n", "customers")
    assert solve(read(path, stops=customers, depot=1, budget=6)).objective == 7.5
    assert solve(read(path, stops=customers, depot=1, capacity=3)).objective == 6
    assert solve(read(path, prizes={3: 4}, depot=1, budget=14)).objective == 4
    with pytest.warns(UserWarning, match="costs are taken as times"):
        assert solve(read(path, stops=customers, depot=1, horizon=17)).objective == 14
    assert solve(read(path, tours=file("1 2\n3 1 2\n", "tours"))).objective == 16


def test_an_error_in_a_side_file_names_that_file(file):
    customers = file("node,prize\n2,1\n9,1\n", "customers")
    with pytest.raises(InputError, match="customers, line 3: node 9 is not in the network"):
        read(file(samples.STTSP), stops=customers, depot=1, budget=6)


def test_ring_stars_from_points_and_matrices(file):
    data = read(file(samples.TSP), alpha=3, depots=[2, 4]).to_dict()
    assert (data["ring_costs"][0], data["assignment_costs"][0]) == ([0, 9, 15, 12], [0, 21, 35, 28])
    assert data["depots"] == [2, 4]
    assert solve(read(file(samples.POINTS), problem="ring-star")).objective == 12
    ring, star = file(",a,b\na,0,1\nb,1,0\n", "ring"), file("0 9\n3 0\n", "star")
    assert solve(read(ring, assignment_costs=star)).routes[0].nodes == ["a", "b", "a"]
    for matrix, cause in (
        ("0,1\n1\n", "not square"),
        ("0,1\n2,0\n", "not symmetric"),
        ("0,-1\n-1,0\n", "negative"),
    ):
        with pytest.raises(InputError, match=rf"line \d: .*{cause}"):
            read(file(matrix), problem="ring-star")


def test_tours_derived_from_demands_are_seeded_and_feasible(file):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4), label_attribute="at")
    sections = {
        "NODES": [f"n{v} ( {x} {y} )" for v, (x, y) in grid.nodes(data="at")],
        "LINKS": [f"l ( n{u} n{v} ) 0 0 0 0 ( )" for u, v in grid.edges],
        "DEMANDS": [f"d ( n{v} n{15 - v} ) 1 1 UNLIMITED" for v in range(8)],
    }
    path = file(
        "".join(f"{name} (\n" + "\n".join(rows) + "\n)\n" for name, rows in sections.items())
    )
    first, again, other = (read(path, tour_count=8, tour_seed=seed) for seed in (1, 1, 2))
    assert first.to_dict() == again.to_dict() != other.to_dict()
    assert solve(first).status == "optimal"
    assert len(read(path, complete=True).to_dict()["edges"]) == 120


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_routes_index_the_users_own_graph(kind):
    graph = kind(nx.grid_2d_graph(3, 3))
    graph.add_edge((0, 0), frozenset("x"))
    graph.add_edge(frozenset("x"), (0, 0))
    nx.set_edge_attributes(graph, np.float32(1.5), "minutes")
    instance = from_graph(graph, weight="minutes", required=[frozenset("x"), (2, 2)], depot=(1, 1))
    result = solve(instance)
    route = result.routes[0]
    assert sum(graph.edges[key]["minutes"] for key in route.edge_keys) == result.objective == 15
    assert route.nodes[0] == (1, 1) and frozenset("x") in route.served
    written = json.loads(json.dumps([instance.to_dict(), result.to_dict()]))
    assert steinercut.check(from_dict(written[0]), written[1]) == steinercut.check(
        instance, written[1]
    )


def test_a_missing_weight_lists_the_attributes():
    with pytest.raises(InputError, match="no attribute 'weight': its attributes are km, name"):
        from_graph(nx.Graph([(0, 1, {"km": 1, "name": "High Street"})]), required=[0, 1])


def test_sparse_matrices_are_directed_unless_symmetric():
    one_way = scipy.sparse.csr_array([[0, 1, 0], [0, 0, 2], [9, 0, 0]])
    assert solve(from_graph(one_way, required=[0, 2])).objective == 12
    assert solve(from_graph(one_way + one_way.T, required=[0, 2])).objective == 6
    assert solve(from_graph(one_way, depot=0, prizes={2: 1}, budget=6)).objective == 0
    assert (
        solve(
            from_graph(one_way, depot=0, prizes={2: 1}, budget=6, ignore_direction=True)
        ).objective
        == 1
    )


def test_stops_snap_to_the_nearest_node(file):
    path = file(samples.GRAPHML)
    stops = file("name,lat,lon\nschool,50.01,7.0101\n", "stops")
    result = solve(read(path, stops=stops, depot=(7.0, 50.001), end="@7.01,50"))
    assert {snap["node"]: snap["metres"] for snap in result.snaps} == {
        "<b>": 7.1,
        5000000001: 111.2,
        "=1+1": 0,
    }
    assert "the farthest by 111 m" in result.summary()
    with pytest.warns(UserWarning, match="km from the nearest node"):
        read(path, depot=(7, 51), required=[])


LINE = {"edges": [[0, 1, 1], [1, 2, 1], [7, 12, 1]]}
TIMED = {
    "problem": "time-windows",
    "edges": [[0, 1, 1, 5], [0, 2, 1, 5]],
    "depot": 0,
    "horizon": 99,
}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            LINE | {"problem": "stsp", "required": [7, 12, 1], "depot": 0},
            "nodes 7, 12 cannot be reached from depot 0",
        ),
        (
            LINE | {"problem": "stsp", "required": [0, 2], "depot": 1, "directed": True},
            "node 0 cannot be reached from node 1; node 2 cannot be left",
        ),
        (
            LINE | {"problem": "multi-depot", "required": [], "depots": [0, 1], "variant": "CA"},
            "depot 0 cannot have a route",
        ),
        (
            LINE | {"problem": "location", "required": [2, 7], "sites": [0, 12], "max_open": 1},
            "2 separate parts",
        ),
        (
            LINE | {"problem": "ordered-tours", "tours": [[0, 2]]},
            "tour 0 has no cycle through its terminals 0, 2",
        ),
        (TIMED | {"windows": [[1, 0, 4, 0]]}, "customer 1 can never be reached in time"),
        (TIMED | {"windows": [[1, 0, 6, 0], [2, 0, 6, 0]]}, "customers 1, 2 cannot both be served"),
    ],
)
def test_infeasibility_has_its_cause(data, message):
    result = solve(from_dict(data))
    assert (result.status, result.objective, result.routes) == ("infeasible", None, [])
    assert message in result.message


JUNK = [None, -1, 1.5, 10**400, float("nan"), "x", True, [], {}, [[]], [None], [[0, 1]]]


def damaged(data, rng):
    data = node = copy.deepcopy(data)
    while True:
        key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not (node[key] and isinstance(node[key], list | dict)) or rng.random() < 0.3:
            node[key] = rng.choice(JUNK)
            return data
        node = node[key]


@pytest.mark.parametrize("kind", random_instances.KINDS)
def test_junk_anywhere_is_an_input_or_check_error(kind, request):
    refused = 0
    for seed in range(request.config.getoption("--fuzz")):
        rng, data = random.Random(seed), random_instances.instance(kind, seed % 7)
        try:
            if seed % 2:
                solve(from_dict(damaged(data, rng)))
            else:
                result = solve(from_dict(data)).to_dict() | {"stats": {}}
                steinercut.check(from_dict(data), damaged(result, rng))
        except (InputError, CheckError):
            refused += 1
    assert refused


@pytest.mark.parametrize("path", sorted((ROOT / "instances").glob("*.json")), ids=lambda p: p.stem)
def test_a_changed_result_fails_its_check(path):
    instance = read(path)
    good = solve(instance).to_dict()
    assert steinercut.check(instance, good) == good["objective"]
    shortened = copy.deepcopy(good)
    max(shortened["routes"], key=lambda route: len(route["nodes"]))["nodes"].pop(1)
    for bad in (
        shortened,
        good | {"objective": good["objective"] + 1},
        good | {"bound": 0},
        good | {"routes": []},
    ):
        with pytest.raises(CheckError):
            steinercut.check(instance, bad)


def test_generated_roads_are_seeded_sparse_and_plane():
    data = steinercut.generate(nodes=300, seed=4).to_dict()
    assert data == steinercut.generate(nodes=300, seed=4).to_dict()
    graph = nx.Graph([edge[:2] for edge in data["edges"]])
    assert nx.is_connected(graph) and nx.is_planar(graph)
    assert (len(graph), len(data["required"])) == (300, 100) and 1.25 < graph.size() / 300 <= 1.35
