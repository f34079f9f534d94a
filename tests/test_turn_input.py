"""Turns from tables and from OpenStreetMap's restrictions."""

import json
import random
import warnings
from itertools import product

import networkx as nx
import pytest
import towns
from steinercut import InputError, from_graph, read, solve
from towns import at

# A crossing at 5, with its arms joined by a ring.
PLACES = {5: at(1, 1), 1: at(0, 1), 2: at(1, 2), 3: at(2, 1), 4: at(1, 0)}
WEST, NORTH, EAST, SOUTH, RING = range(100, 105)
ROAD = {"highway": "residential"}
LEFT = (WEST, 5, NORTH)


def crossing(*relations, tags=(), ring=True):
    """A relation is its tags, and its from, via and to; `tags` are further ones by way."""
    lines = [[1, 5], [5, 2], [5, 3], [4, 5], *([[1, 2, 3, 4, 1]] if ring else [])]
    ways = [(line, ROAD | dict(tags).get(way, {})) for way, line in enumerate(lines, WEST)]
    text = ""
    for number, (given, members) in enumerate(relations, 1):
        text += f'<relation id="{number}">'
        for role, refs in zip(("from", "via", "to"), members, strict=True):
            for ref in refs if isinstance(refs, list) else [refs]:
                text += (
                    f'<member type="{"node" if ref < WEST else "way"}" ref="{ref}" role="{role}"/>'
                )
        for key, value in ({"type": "restriction"} | given).items():
            text += f'<tag k="{key}" v="{value}"/>'
        text += "</relation>\n"
    return towns.osm_xml(PLACES, ways).replace("</osm>", f"{text}</osm>")


def turns(instance):
    data = instance.to_dict()
    edges = data["edges"]
    return {(*edges[a][:2], edges[b][1]): cost for a, b, cost in data.get("turns", [])}


NO_LEFT = {"restriction": "no_left_turn"}
STRAIGHT = {"restriction": "only_straight_on"}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("tags", "members", "forbidden"),
    [
        (NO_LEFT, LEFT, [(1, 5, 2)]),
        (STRAIGHT, (WEST, 5, EAST), [(1, 5, 1), (1, 5, 2), (1, 5, 4)]),
        ({"restriction": "no_u_turn"}, (WEST, 5, WEST), [(1, 5, 1)]),
        ({"restriction": "no_u_turn"}, (RING, 2, RING), [(1, 2, 1), (3, 2, 3)]),
        ({"restriction": "no_entry"}, ([WEST, EAST], 5, NORTH), [(1, 5, 2), (3, 5, 2)]),
        ({"restriction": "no_exit"}, (WEST, 5, [NORTH, EAST]), [(1, 5, 2), (1, 5, 3)]),
        (NO_LEFT | {"except": "psv;bicycle"}, LEFT, [(1, 5, 2)]),
        (NO_LEFT | {"except": "psv; motorcar"}, LEFT, []),
        (NO_LEFT | {"hour_on": "7", "hour_off": "9"}, LEFT, [(1, 5, 2)]),
        ({"restriction:motorcar": "no_left_turn"}, LEFT, [(1, 5, 2)]),
        (NO_LEFT | {"restriction:motor_vehicle": "none"}, LEFT, []),
        ({"restriction:hgv": "no_left_turn"}, LEFT, []),
        (NO_LEFT | {"type": "restriction:motorcar"}, LEFT, [(1, 5, 2)]),
        (NO_LEFT | {"type": "restriction:bicycle"}, LEFT, []),
    ],
)
def test_restrictions_in_xml_and_pbf(tags, members, forbidden, file):
    path = file(crossing((tags, members)))
    for form in (path, towns.as_pbf(path)):
        assert turns(read(form, required=[1, 2])) == dict.fromkeys(forbidden)


def test_restrictions_that_cannot_be_used_are_counted_by_cause(file):
    text = crossing(
        (NO_LEFT, LEFT),
        (NO_LEFT, (EAST, [WEST, NORTH, SOUTH], RING)),
        (NO_LEFT, (WEST, 5, 999)),
        (NO_LEFT, (WEST, 3, NORTH)),
        (NO_LEFT, (RING, 2, NORTH)),
        ({"restriction:conditional": "no_left_turn @ (07:00-09:00)"}, LEFT),
        ({"restriction": "give_way"}, LEFT),
        (STRAIGHT, (NORTH, 5, SOUTH)),
        tags={SOUTH: {"oneway": "yes"}},
    )
    with pytest.warns(UserWarning, match="7 of 8 turn restrictions could not be used") as caught:
        assert turns(read(file(text), required=[1])) == {(1, 5, 2): None}
    assert "1 with a condition (relation 6)" in str(caught[0].message)
    assert "2 with members that do not meet (relations 2, 4)" in str(caught[0].message)
    assert str(caught[0].message).count("1 with") == 5


@pytest.mark.filterwarnings("error")
def test_restrictions_are_for_cars_and_can_be_switched_off(file):
    text = crossing((NO_LEFT, LEFT))
    path = file(text)
    assert read(path, required=[2, 1]).to_dict()["depot"] == 2
    for options in ({"ignore_turns": True}, {"ignore_direction": True}, {"profile": "bike"}):
        assert not {"turns", "depot"} & set(read(path, required=[1, 2], **options).to_dict())
    assert solve(read(path, required=[1, 2], ignore_direction=True), method="mcf").objective
    prizes = {"depot": 1, "prizes": {2: 1}, "budget": 900}
    assert turns(read(path, **prizes))
    assert not turns(read(path, ignore_turns=True, **prizes))
    deleted = text.replace('<relation id="1"', '<relation id="1" action="delete"')
    assert not turns(read(file(deleted), required=[1]))


def test_a_start_that_changes_the_problem_is_not_chosen_in_silence(file):
    path = file(crossing((NO_LEFT, LEFT)))
    for options in ({"required": [3, 1], "free_end": True}, {"required_any": [[3, 1]]}):
        with pytest.warns(UserWarning, match="the route starts at node 3"):
            assert read(path, **options).to_dict()["depot"] == 3
    assert solve(read(path, cover="all")).status == "optimal"


def test_a_stop_that_the_restrictions_cut_off(file):
    no_entry = ({"restriction": "no_entry"}, ([WEST, EAST, SOUTH], 5, NORTH))
    path = file(crossing(no_entry, ring=False))
    with pytest.warns(UserWarning, match="restrictions cut off 1 .*--ignore-turns"):
        assert solve(read(path, required=[1, 2, 3])).status == "infeasible"
    result = solve(read(path, required=[2, 1, 3], skip_unreachable=True))
    assert [stop["node"] for stop in result.skipped] == [2] and result.routes[0].nodes[0] == 1
    assert solve(read(path, required=[1, at(1, 1.9)])).snaps[0]["node"] == 5


def test_restrictions_follow_dropped_and_split_edges(file):
    path = file(crossing((NO_LEFT, LEFT), tags={RING: {"access": "destination"}}))
    instance = read(path, required=[at(0.7, 1), at(1, 1.3)], snap="street")
    ((before, via, after),) = turns(instance)
    assert [before, after] == instance.to_dict()["required"] and via == 5
    assert len(instance.to_dict()["edges"]) == 12


def test_the_turns_of_an_instance_follow_a_split_or_are_set_aside(file):
    saved = from_graph(towns.square(), depot=1, required=[3], turns=[(1, 2, 3, 7)]).to_dict()
    path = file(json.dumps(saved))
    instance = read(path, required=[at(0.5, 0)], snap="street", crs=4326)
    assert turns(instance) == {(instance.to_dict()["required"][0], 2, 3): 7}
    assert not turns(read(path, ignore_turns=True))
    assert turns(read(path, prizes={2: 1}, budget=9)) == {(1, 2, 3): 7}
    with pytest.warns(UserWarning, match="not applied"):
        assert not turns(read(path, ignore_direction=True))


ROADS = "id,u,v,cost\na,1,2,1\nb,2,3,1\nc,3,4,5\nd,4,1,5\n"


@pytest.mark.parametrize(
    "given",
    [
        "from,via,to,cost\n1,2,3,\n3,2,1,2.5\n",
        "Via;From;To;Penalty\n2;1;3;forbidden\n2;3;1;2,5\n",
        "from_edge,to_edge,cost\na,b,inf\nb,a,2.5\n",
        "from_position,to_position,via,cost\n0,1,2,no\n1,0,,2.5\n",
        [(1, 2, 3, None), (3, 2, 1, 2.5)],
        [(0, 1, None), (1, 0, 2.5)],
    ],
)
def test_turns_by_nodes_or_edges_on_two_way_streets(given, file):
    given = file(given, "turns") if isinstance(given, str) else given
    instance = read(file(ROADS), required=[1, 3], turns=given)
    assert turns(instance) == {(1, 2, 3): None, (3, 2, 1): 2.5}
    assert solve(instance).objective == 14.5


def test_turns_by_way_join_the_maps_own(file):
    table = file("from_way,to_way,cost\n100,101,4\n102,103,\n", "turns")
    path = file(crossing((NO_LEFT, LEFT), (NO_LEFT, (NORTH, 5, EAST))))
    expected = {(1, 5, 2): 4, (2, 5, 3): None, (3, 5, 4): None}
    assert turns(read(path, required=[1], turns=table)) == expected


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("from,via,to\n1,2,3\n1,2,4\n", "line 3: the network has no turn from 1 via 2 to 4"),
        ("from_edge,to_edge\na,c\n", "line 2: the network has no turn from id a to id c"),
        ("from,via,to,cost\n1,2,3,-1\n", "line 2: the turn's cost -1 is negative"),
        ("from,via,to,cost\n1,2,3,1\n1,2,3,2\n", "line 3: .* has two different costs"),
        ("from,via,to,seconds\n1,2,3,9\n", "line 1: no column is called 'cost', but 'seconds'"),
        ("from,to,cost\n1,2,3\n", "line 1: no column for the via node"),
        ("1,2,3,4\n", "line 1: expected a header"),
    ],
)
def test_errors_in_a_table_of_turns(table, cause, file):
    with pytest.raises(InputError, match=f"turns, {cause}"):
        read(file(ROADS), required=[1], turns=file(table, "turns"))


def test_a_u_turn_cost_on_two_way_streets(file):
    costs = [solve(read(file(ROADS), required=[1, 3], u_turn_cost=c)).objective for c in (0, 3, 50)]
    assert costs == [4, 7, 12]
    assert "directed" not in read(file(ROADS), required=[1, 3], u_turn_cost=0).to_dict()


@pytest.mark.parametrize("seed", range(40))
def test_what_is_not_skipped_has_a_route_and_streets_in_mutual_reach_go_together(seed):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(7, 13, seed, directed=True)
    nx.set_edge_attributes(graph, 1, "weight")
    every = [(u, v, w) for (u, v), (x, w) in product(graph.edges, repeat=2) if v == x]
    banned = rng.sample(every, len(every) // 4)
    options = rng.choice([{}, {"depot": 0}, {"depot": 0, "end": 1}, {"free_end": True}])
    options |= {"cover": "all", "both_ways": True, "turns": [(*turn, None) for turn in banned]}
    options |= {"required": rng.sample(range(7), 2), "skip_unreachable": True}
    options["required_any"] = [rng.sample(range(7), 2)]
    try:
        with warnings.catch_warnings(action="ignore"):
            instance = from_graph(graph, **options)
    except InputError as error:
        assert "nothing can be reached" in error.cause and "depot" in options
        return
    result = solve(instance)
    assert result.status == "optimal"
    moves = nx.DiGraph(((u, v), (v, w)) for u, v, w in set(every) - set(banned))
    skipped = {(s["node"], s["to_node"]) for s in result.skipped or () if "to_node" in s}
    for part in nx.strongly_connected_components(moves):
        assert part <= skipped or part.isdisjoint(skipped)
