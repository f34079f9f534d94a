from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from helpers import Point
from steinercut import separators as sep


@pytest.mark.parametrize("directed", [False, True])
def test_max_flow_gives_the_smallest_sides_of_a_minimum_cut(directed):
    for seed in range(100):
        p = Point(seed)
        flow = sep.MaxFlow(*p.graph, p.values, directed=directed)
        weight = {
            frozenset(s): p.values[(p.leaving if directed else p.crossing)(s)].sum()
            for s in p.sets()
        }
        for _ in range(3):
            source, *sinks = p.some_nodes(2, 3)
            cuts = {s: w for s, w in weight.items() if source in s and s.isdisjoint(sinks)}
            best = [s for s, w in cuts.items() if w < min(cuts.values()) + 1e-12]
            found = flow.solve(source, sinks)
            assert found.value == pytest.approx(min(cuts.values()))
            assert set(found.source_side) == frozenset.intersection(*best)
            assert set(found.sink_side) == set(range(p.n)) - frozenset.union(*best)


def test_max_flow_stops_at_its_threshold():
    flow = sep.MaxFlow(2, [0] * 5, [1] * 5, [1] * 5)
    early = flow.solve(0, 1, threshold=2)
    assert (early.value, early.source_side, early.sink_side) == (2, None, None)
    assert flow.solve(0, 1, threshold=6).value == 5


def test_gomory_hu_holds_a_minimum_cut_for_every_pair():
    for seed in range(150):
        p = Point(seed, nodes=(2, 12), edges=(1, 2))
        tree, flow = sep.gomory_hu(*p.graph, p.values), sep.MaxFlow(*p.graph, p.values)
        for u, v in combinations(range(p.n), 2):
            value, side = tree.minimum_cut(u, v)
            assert (u in side) != (v in side)
            assert value == pytest.approx(flow.solve(u, v).value)
            assert value == pytest.approx(p.values[p.crossing(side)].sum())


def test_components_follow_the_threshold():
    for seed in range(50):
        p = Point(seed)
        graph = nx.empty_graph(p.n)
        graph.add_edges_from(zip(p.tails[p.values > 0.25], p.heads[p.values > 0.25], strict=True))
        label = sep.components(*p.graph, p.values, threshold=0.25)
        assert [set(np.flatnonzero(label == k)) for k in range(label.max() + 1)] == list(
            nx.connected_components(graph)
        )


def test_minimum_odd_cut_matches_enumeration():
    for seed in range(150):
        p = Point(seed)
        odd = p.some_nodes(2)
        odd = set(odd[len(odd) % 2 :])
        value, side = sep.minimum_odd_cut(*p.graph, p.values, odd)
        assert len(odd.intersection(side)) % 2 == 1
        assert value == pytest.approx(p.values[p.crossing(side)].sum())
        assert value == pytest.approx(
            min(p.values[p.crossing(s)].sum() for s in p.sets() if len(s & odd) % 2)
        )


def test_threads_may_share_a_workspace_and_arrays():
    p = Point(1, nodes=(300, 300), edges=(3, 3))
    flow = sep.MaxFlow(*p.graph, p.values)

    def work(sink):
        return flow.solve(0, sink).value, sep.connectivity_cuts(*p.graph, p.values).indices.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(1, 100))) == list(map(work, range(1, 100)))


GOOD = {"n": 3, "tails": [0, 1], "heads": [1, 2], "values": [1.0, 0.5]}
CALLS = [
    sep.MaxFlow,
    sep.gomory_hu,
    sep.components,
    sep.connectivity_cuts,
    sep.directed_cuts,
    sep.cocircuit_cuts,
    lambda *a: sep.minimum_odd_cut(*a, [0, 1]),
    lambda *a: sep.demand_cuts(*a, [1, 1, 1], [0]),
    lambda *a: sep.dead_end_cuts(*a, [0], sets=True),
    lambda *a: sep.steiner_set_cuts(*a, [0, 0], [0]),
    lambda *a: sep.location_cuts(*a, [0], [1], [0.5]),
    lambda *a: sep.return_to_depot_cuts(*a, [0, 0], [0, 2]),
    lambda *a: sep.RingStarSeparator(*a[:3], [0], [1, 2], [1, 2]).subtour_cuts(a[3], [1, 1]),
]


@pytest.mark.parametrize(
    "change",
    [
        {"n": -1}, {"n": 2}, {"n": 2.5}, {"n": 10**12}, {"tails": [0]}, {"tails": [0, -1]},
        {"tails": [0, 2**32 + 1]}, {"tails": [0.5, 1]}, {"heads": [[1, 2]]}, {"heads": None},
        {"values": [1]}, {"values": [1, np.nan]}, {"values": [1, np.inf]}, {"values": [1, -0.1]},
        {"values": ["a", "b"]},
    ],
)  # fmt: skip
def test_malformed_arrays_raise_value_error(change):
    for call in CALLS:
        call(*GOOD.values())
        with pytest.raises(ValueError):
            call(*(GOOD | change).values())


def test_other_bad_arguments_raise_value_error():
    good = GOOD.values()
    for call in (
        lambda: sep.MaxFlow(*good).solve(1, [1, 2]),
        lambda: sep.MaxFlow(*good).solve(0, 3),
        lambda: sep.minimum_odd_cut(*good, [0]),
        lambda: sep.connectivity_cuts(*good, [5]),
        lambda: sep.connectivity_cuts(*good, tolerance=np.nan),
        lambda: sep.connectivity_cuts(*good).in_columns([0]),
        lambda: sep.cocircuit_cuts(2, [0], [1], [2]),
        lambda: sep.RingStarSeparator(3, [0], [1], [0], [1], [1]),
    ):
        with pytest.raises(ValueError):
            call()


def test_lp_noise_and_empty_graphs_are_fine():
    assert sep.connectivity_cuts(2, [0, 0], [1, 1], [-1e-9, 1]).violation.tolist() == [1]
    assert (
        len(sep.connectivity_cuts(0, [], [], [])) == len(sep.gomory_hu(0, [], [], []).parent) == 0
    )


def test_rows_come_in_the_callers_columns():
    cuts = sep.connectivity_cuts(2, [0, 0], [1, 1], [0.5, 0.5])
    assert list(cuts.in_columns([7, 3], [8, -1], signs=[1, -1])) == [([3, 7, 8], [1, 1, -1], 2)]
