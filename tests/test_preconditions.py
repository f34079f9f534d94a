"""The core on twins, loops, zero costs, isolated nodes and repeated stops."""

import random

import numpy as np
import pytest
import random_instances
from enumeration import distances
from helpers import NEVER, assert_solves_to, solve
from steinercut import _core

PATH = _core.Graph(3, [0, 1], [1, 2])


def untidy(seed):
    """Return a network of several parts, its graph and costs, and stops with repeats."""
    rng = random.Random(seed)
    size = rng.randint(5, 25)
    data = random_instances.network(rng, "stsp", size)
    data["edges"] += [[v, u, rng.choice([0, 1, 9]) * c] for u, v, c in data["edges"][::3]]
    data["edges"] = [edge for edge in data["edges"] if rng.random() < 0.8] + [[0, 0, 1]]
    tails, heads, cost = np.array(data["edges"], dtype=float).T
    return data, _core.Graph(size, tails, heads), cost, np.array(rng.choices(range(size), k=6))


def bypassed(network, deadline):
    return _core.bypass_steiner_nodes(_core.simplified(network), 0, deadline)


@pytest.mark.parametrize("reduction", [bypassed, _core.keep_shortest_path_edges])
def test_a_reduction_keeps_every_terminal_and_distance(reduction):
    for seed in range(300):
        data, graph, cost, stops = untidy(seed)
        whole = _core.Network(graph, cost, np.isin(data["nodes"], stops))
        kept = reduction(whole, NEVER)
        nodes = [kept.original.tolist().index(stop) for stop in stops]
        table = _core.distance_table(kept.graph, kept.cost, _core.Way.either, nodes, NEVER).ravel()
        expected = np.array(distances(data), dtype=float)[np.ix_(stops, stops)]
        assert table == pytest.approx(expected.ravel()), seed


def test_one_way_distances_and_strong_components():
    for seed in range(100):
        data, graph, cost, stops = untidy(seed)
        far = np.array(distances(data | {"directed": True}), dtype=float)
        table = _core.distance_table(graph, cost, _core.Way.forwards, stops, NEVER).ravel()
        assert table == pytest.approx(far[np.ix_(stops, stops)].ravel())
        part, reaches = _core.strong_components(graph), np.isfinite(far)
        assert ((part[:, None] == part) == (reaches & reaches.T)).all()
        assert (part[graph.tails] <= part[graph.heads]).all()


@pytest.mark.parametrize("twin", [[5, 6, 50], [6, 5, 50], [5, 6, 1]])
def test_a_twin_on_a_long_ring(twin):
    edges = [[node, (node + 1) % 260, 1] for node in range(260)] + [twin]
    prizes = [[node, 1] for node in range(5, 260, 5)]
    data = {"problem": "orienteering", "edges": edges, "depot": 0, "prizes": prizes, "budget": 260}
    assert_solves_to(solve(data), 51)


def test_an_argument_that_breaks_a_precondition_is_refused():
    network = _core.Network(PATH, [1, 1], [True] * 3)
    apart = _core.Network(_core.Graph(3, [0], [1]), [1], [True] * 3)
    one_way = _core.Distances(2, [0, 1, 2, 0])
    with pytest.raises(TypeError):
        _core.bypass_steiner_nodes(network, 0, NEVER)
    with pytest.raises(TypeError):
        _core.decompose(PATH, [True] * 3, 1, 0, NEVER)
    for call, cause in [
        (lambda: _core.LooplessGraph(_core.Graph(1, [0], [0])), "has a loop"),
        (lambda: _core.Network(PATH, [1, -1], [True] * 3), "negative"),
        (lambda: _core.shortest_distances(network, [0, 0], 2, NEVER), "listed twice"),
        (lambda: _core.spanning_tour(apart), "not connected"),
        (lambda: _core.reduce(apart, False, NEVER), "not connected"),
        (lambda: _core.Candidates(one_way, False, 8), "not symmetric"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
