"""The legs between a fleet's stations, which are measured on a shrunk network."""

import random

import numpy as np
import pytest
from helpers import NEVER
from steinercut import _core

NODES = 30
ENDS = 4
# So many stations make it pay to replace every other node.
STATIONS = 400


def unbeaten_legs(arcs, source):
    """Return for each node all pairs of a cost and a time that no other path beats."""
    legs = [set() for _ in range(NODES)]
    pending = [(source, 0, 0)]
    while pending:
        node, cost, time = pending.pop(0)
        if any(c <= cost and t <= time for c, t in legs[node]):
            continue
        legs[node] = {(c, t) for c, t in legs[node] if c < cost or t < time} | {(cost, time)}
        pending += [(v, cost + c, time + t) for u, v, c, t in arcs if u == node]
    return legs


@pytest.mark.parametrize("way", [_core.Way.forwards, _core.Way.either])
def test_every_unbeaten_leg_can_be_traced(way):
    middle_legs = 0
    for seed in range(15):
        rng = random.Random(seed)
        edges = [[*rng.choices(range(NODES), k=2), *rng.choices(range(9), k=2)] for _ in range(80)]
        back = [[v, u, c, t] for u, v, c, t in edges if way == _core.Way.either]
        tails, heads, cost, time = np.transpose(edges)
        at = np.arange(STATIONS) % ENDS
        stations = at, np.arange(STATIONS), at, 0 * at, 0 * at
        streets = _core.StreetLegs(
            _core.Graph(NODES, tails, heads), cost, time, way, *stations, NEVER
        )
        table = streets.measure(True, 10**7, NEVER)
        assert table.is_complete
        for tail in range(ENDS):
            for head, legs in enumerate(unbeaten_legs(edges + back, tail)[:ENDS]):
                assert table.costs()[tail, head] == min(legs, default=[np.inf])[0]
                middle_legs += len(legs) > 2
                for leg in legs:
                    path, _ = streets.path(tail, head, *leg)
                    assert (cost[path].sum(), time[path].sum()) == leg
                    node = tail
                    for edge in path:
                        assert node == tails[edge] or (back and node == heads[edge])
                        node = tails[edge] + heads[edge] - node
                    assert node == head
    assert middle_legs > 10
