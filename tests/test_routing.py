"""The form in which problems reach the engines, and the table that chooses among them."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import street_rules
from helpers import NEVER, assert_solves_to, solve
from steinercut import InputError, from_dict
from steinercut.base.lists import Lists
from steinercut.engines.table import ENGINES, engine_for
from steinercut.routing import Feature
from steinercut.routing.plan import Tracer

RING = [[0, 1, 1], [1, 2, 1], [2, 3, 1], [3, 0, 1]]
STSP = {"problem": "stsp", "edges": RING, "depot": 0, "required": [2]}
DEPOTS = {"problem": "multi-depot", "edges": RING, "depots": [0, 1], "variant": "CO"}
PRIZES = {"problem": "orienteering", "edges": RING, "depot": 0, "prizes": [[2, 1]], "budget": 9}
WINDOWS = {
    "problem": "time-windows",
    "edges": [[*edge, 1] for edge in RING],
    "depot": 0,
    "windows": [[2, 0, 9, 0]],
    "horizon": 9,
}
FLEET = {"problem": "fleet", "edges": RING, "jobs": [{"node": 2}], "vehicles": [{"start": 0}]}
ONE_WAY = {"directed": True}
TURNS = {"directed": True, "u_turn_cost": 1}


def routing_of(data):
    return from_dict(data)._routing()[0]


def test_each_engine_gets_its_routings():
    depots = DEPOTS | {"required": [2], "variant": "NO"}
    rows = [
        [STSP, STSP | {"required_any": [[3]]}, STSP | {"end": 1}],
        [STSP | ONE_WAY, STSP | ONE_WAY | {"end": 1}],
        [STSP | TURNS, STSP | {"closed": False, "required_edges": [1]}],
        [depots],
        [depots | ONE_WAY],
        [depots | TURNS],
        [PRIZES, PRIZES | ONE_WAY],
        [PRIZES | TURNS],
        [WINDOWS, WINDOWS | ONE_WAY, WINDOWS | TURNS],
        [FLEET, FLEET | ONE_WAY, FLEET | TURNS],
    ]
    for engine, instances in zip(ENGINES, rows, strict=True):
        for data in instances:
            assert engine_for(routing_of(data), ENGINES, "auto") is engine, data
            assert solve(data).status == "optimal"


def test_what_no_engine_takes_is_named():
    routing = routing_of(WINDOWS)
    routing = replace(routing, jobs=replace(routing.jobs, prize=np.ones(1)))
    assert routing.features == {Feature.WINDOWS, Feature.PRIZES}
    with pytest.raises(InputError, match=r"^auto cannot take (time windows|prizes)$"):
        engine_for(routing, ENGINES, "auto")


def test_a_trip_passes_its_own_depot_but_no_other():
    edges = [[2, 0, 1], [0, 3, 1], [2, 1, 0], [1, 3, 0], [2, 3, 9]]
    data = DEPOTS | {"edges": edges, "required": [2, 3]}
    routing = routing_of(data)
    trip = Tracer(routing).trip(0, np.arange(2), NEVER)
    assert (trip.cost, trip.edges.tolist()) == (4, [0, 0, 1, 1])
    assert Tracer(routing, barring=routing.depots[:0]).trip(0, np.arange(2), NEVER).cost == 2


def test_a_loop_is_a_round_trip_only_where_there_are_turns():
    data = DEPOTS | {"depots": [0], "required": [], "variant": "CA", "directed": True}
    data["edges"] = [*RING, [0, 0, 1]]
    assert solve(data).objective == 4
    assert solve(data | {"turns": [[0, 1, 1]]}).objective == 1


def test_jobs_that_share_streets_get_the_optimum():
    """Only then do midpoints have to tell the jobs of an arc apart."""
    for seed in range(40):
        rng = random.Random(seed)
        data = street_rules.instance(seed)
        shared = rng.sample(range(len(data["edges"])), 3)
        data["required_edges"] = list(map(list, combinations(shared, 2)))
        data.pop("required_any", None)
        assert_solves_to(solve(data), street_rules.optimum(data), seed)


def test_lists_behave_as_lists_of_lists_do():
    def plain(lists):
        return [items.tolist() for items in lists]

    for seed in range(100):
        rng = random.Random(seed)
        count = rng.randint(0, 5)
        one, other = (
            [rng.choices(range(6), k=rng.randint(0, 4)) for _ in range(count)] for _ in "ab"
        )
        lists = Lists.of(one)
        order = np.array(rng.choices(range(count), k=count), dtype=int)
        originals = np.array(rng.choices(range(6), k=8))
        assert plain(lists + Lists.of(other)) == one + other
        assert plain(lists.merged(Lists.of(other))) == [
            a + b for a, b in zip(one, other, strict=True)
        ]
        assert plain(lists.take(order)) == [one[at] for at in order]
        assert plain(lists.keeping(lists.items > 2)) == [[v for v in own if v > 2] for own in one]
        assert plain(lists.distinct()) == [sorted(set(own)) for own in one]
        assert lists.best(-lists.items).tolist() == [max(own) for own in one if own]
        assert lists.count(lists.items == 1).tolist() == [own.count(1) for own in one]
        copies = [[at for v in own for at in np.flatnonzero(originals == v)] for own in one]
        assert plain(lists.copies_in(originals)) == copies
