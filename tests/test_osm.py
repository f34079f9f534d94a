"""OpenStreetMap: the profiles' rules, and the forms that its files come in."""

import gzip
import random
import zlib
from itertools import pairwise
from xml.etree import ElementTree

import pytest
import towns
from steinercut import InputError, read, solve
from towns import BLOCK, at, block, osm_xml

ROAD = {"highway": "residential"}


def tags_of(text):
    return dict(word.split("=") for word in text.split())


def short_ways(path, profile):
    """Return ">" if the short way is open from 1 to 2, and "<" if it is open back."""
    data = read(path, profile=profile, required=[1, 2]).to_dict()
    steps = {(u, v) for u, v, _ in data["edges"]}
    steps |= set() if data.get("directed") else {(v, u) for u, v in steps}
    ways = {">": {(1, 5), (5, 2)}, "<": {(2, 5), (5, 1)}}
    return "".join(mark for mark, way in ways.items() if way <= steps) or "-"


@pytest.mark.parametrize(
    ("tags", "drive_bike_walk_all"),
    [
        ("highway=residential", ">< >< >< ><"),
        ("highway=footway", "- - >< ><"),
        ("highway=footway bicycle=yes", "- >< >< ><"),
        ("highway=footway access=yes", "- - >< ><"),
        ("highway=steps motor_vehicle=yes", "- - >< ><"),
        ("highway=cycleway", "- >< - ><"),
        ("highway=cycleway foot=designated", "- >< >< ><"),
        ("highway=track", "- >< >< ><"),
        ("highway=track motor_vehicle=yes", ">< >< >< ><"),
        ("highway=trunk motorroad=yes", ">< - - ><"),
        ("highway=service area=yes", "- - >< ><"),
        ("highway=service service=emergency_access", "- >< >< ><"),
        ("highway=service access=private", "- - - ><"),
        ("highway=service access=no foot=yes", "- - >< ><"),
        ("highway=service vehicle=no motorcar=yes", ">< - >< ><"),
        ("highway=service motor_vehicle=agricultural;forestry", "- >< >< ><"),
        ("highway=service motor_vehicle=destination", "- >< >< ><"),
        ("highway=primary bicycle=use_sidepath", ">< - >< ><"),
        ("highway=primary motor_vehicle:backward=no", "> >< >< ><"),
        ("highway=primary oneway=yes", "> > >< >"),
        ("highway=primary oneway=-1", "< < >< <"),
        ("highway=primary oneway=reversible", "- - >< ><"),
        ("highway=primary oneway=alternating", ">< >< >< ><"),
        ("highway=primary oneway=yes oneway:bicycle=no", "> >< >< >"),
        ("highway=primary oneway=yes cycleway:left=opposite_lane", "> >< >< >"),
        ("highway=primary junction=roundabout", "> > >< >"),
        ("highway=footway oneway:foot=yes", "- - > ><"),
        ("highway=motorway", "> - - >"),
        ("highway=motorway oneway=no", ">< - - ><"),
        ("highway=proposed", "- - - -"),
        ("highway=construction foot=yes", "- - - -"),
        ("highway=primary construction=yes", "- - - -"),
        ("highway=primary construction=minor", ">< >< >< ><"),
        ("railway=rail", "- - - -"),
    ],
)
def test_who_may_use_a_way(tags, drive_bike_walk_all, file):
    path = file(block(tags_of(tags)))
    found = [short_ways(path, profile) for profile in ("drive", "bike", "walk", "all")]
    assert found == drive_bike_walk_all.split()


@pytest.mark.parametrize(
    ("tags", "passing"),
    [
        ("barrier=bollard", "bike walk"),
        ("barrier=bollard motor_vehicle=yes", "drive bike walk"),
        ("barrier=gate", "drive bike walk"),
        ("barrier=gate locked=yes", ""),
        ("barrier=gate access=private foot=yes", "walk"),
        ("barrier=kerb kerb=lowered", "drive bike walk"),
        ("barrier=stile", "walk"),
        ("barrier=fence", ""),
    ],
)
def test_who_may_pass_a_barrier(tags, passing, file):
    path = file(block(ROAD, tags_of(tags)))
    found = [p for p in ("drive", "bike", "walk", "all") if short_ways(path, p) == "><"]
    assert found == [*passing.split(), "all"]


def test_a_street_can_be_driven_up_to_its_bollard_from_either_side(file):
    path = file(block(ROAD, {"barrier": "bollard"}))
    lengths = [
        solve(read(path, depot=1, required=[at(east, 0)], snap="street")).objective
        for east in (0.4, 0.6)
    ]
    assert lengths == pytest.approx([80, 680], abs=1)


def test_a_barrier_keeps_its_id_on_the_side_of_the_town(file):
    ways = [([6, 5, 1], ROAD), ([1, 2, 3, 4], ROAD)]
    path = file(osm_xml(BLOCK | {6: at(-1, 0)}, ways, {5: {"barrier": "block"}}))
    assert solve(read(path, depot=1, required=[5])).routes[0].nodes == [1, 5, 1]


def test_a_street_for_destinations_opens_for_a_stop_on_it_or_behind_it(file):
    local = ROAD | {"access": "destination"}
    ways = [([1, 4, 3, 2], ROAD), ([1, 5, 2], local), ([5, 6], ROAD)]
    path = file(osm_xml(BLOCK | {6: at(0.5, -1)}, ways))
    assert 5 not in solve(read(path, required=[1, 2])).routes[0].nodes
    assert solve(read(path, required=[1, 6])).routes[0].nodes == [1, 5, 6, 5, 1]
    result = solve(read(path, depot=1, required=[at(0.25, 0)], snap="street"))
    assert result.objective == pytest.approx(50, abs=1)


def may_go(profile, tags, forwards):
    """The rules for the tags of `towns.WAY_TAGS`, written apart from the product's."""
    kinds = {"residential", "tertiary", "service"}
    kinds |= {"drive": {"motorway"}, "bike": {"cycleway"}, "walk": {"footway", "steps"}}[profile]
    if tags.get("highway") not in kinds or tags.get("access") == "private":
        return False
    if profile == "walk" or (profile == "bike" and "oneway:bicycle" in tags):
        return True
    if profile == "drive" and "motor_vehicle" in tags:
        return False
    if tags.get("oneway") == "yes" or "junction" in tags or tags["highway"] == "motorway":
        return forwards
    return tags.get("oneway") != "-1" or not forwards


STOPPED_BY = {"drive": {"bollard", "stile", "wall"}, "bike": {"stile", "wall"}, "walk": {"wall"}}


@pytest.mark.parametrize("profile", STOPPED_BY)
@pytest.mark.parametrize("seed", range(6))
def test_routes_obey_the_raw_tags(seed, profile, file):
    text, rng = towns.random_osm(seed), random.Random(seed)
    root = ElementTree.fromstring(text)
    tags = {item: {t.get("k"): t.get("v") for t in item.iter("tag")} for item in root}
    barriers = {int(node.get("id")): tags[node].get("barrier") for node in root.iter("node")}
    steps = set()
    for way in root.iter("way"):
        for u, v in pairwise(int(node.get("ref")) for node in way.iter("nd")):
            steps |= {(u, v)} if may_go(profile, tags[way], True) else set()
            steps |= {(v, u)} if may_go(profile, tags[way], False) else set()
    stops = [at(8 * rng.random(), 8 * rng.random()) for _ in range(12)]
    instance = read(file(text), profile=profile, required=stops)
    result = solve(instance)
    nodes = result.routes[0].nodes
    assert result.status == "optimal" and len(nodes) > 20
    assert set(pairwise(nodes)) <= steps
    for before, node, after in zip(nodes, nodes[1:], nodes[2:], strict=False):
        assert barriers[node] not in STOPPED_BY[profile] or before == after
    packed = read(towns.as_pbf(file(text)), profile=profile, required=stops)
    assert packed.to_dict() == instance.to_dict()


def test_a_stop_by_id_off_the_roads_widens_the_default_profile_only(file):
    path = file(block({"highway": "steps"}))
    with pytest.warns(UserWarning, match="node 5 is on no street that a car may use"):
        assert solve(read(path, required=iter([1, 5]))).routes[0].nodes == [1, 5, 1]
    with pytest.raises(InputError, match="node 5 is on no street that the profile drive may use"):
        read(path, required=[1, 5], profile="drive")
    with pytest.raises(InputError, match="node 9 is not in the network"):
        read(path, required=[1, 9])
    result = solve(read(path, required=[1, 4, 5], profile="drive", skip_unreachable=True))
    assert [stop["node"] for stop in result.skipped] == [5]


def test_walking_is_two_way_so_every_problem_takes_it(file):
    path = file(block(ROAD | {"oneway": "yes"}))
    instance = read(path, profile="walk", depots=[1, 3], required=[5], variant="CO")
    assert solve(instance).objective == pytest.approx(100, abs=1)


@pytest.mark.parametrize(
    ("tags", "profile", "kilometres_an_hour"),
    [
        ("highway=residential", "drive", 30),
        ("highway=primary maxspeed=signals", "drive", 60),
        ("highway=residential maxspeed=20", "drive", 20),
        ("highway=residential maxspeed=20mph", "drive", 32.19),
        ("highway=residential maxspeed=50;40", "drive", 40),
        ("highway=residential maxspeed=DE:urban", "drive", 50),
        ("highway=primary maxspeed=DE:zone30", "drive", 30),
        ("highway=primary maxspeed=70 maxspeed:forward=50", "drive", 50),
        ("highway=primary maxspeed=70", "bike", 15),
        ("highway=primary maxspeed=70", "walk", 5),
    ],
)
def test_time_goes_by_speed_limits_or_else_by_class(tags, profile, kilometres_an_hour, file):
    options = {"profile": profile, "weight": "time", "depot": 1, "end": 2, "required": []}
    result = solve(read(file(block(tags_of(tags))), **options))
    assert (result.objective, result.unit) == (pytest.approx(360 / kilometres_an_hour, 0.002), "s")


def test_a_function_of_the_tags_may_be_the_weight(file):
    def avoiding_cobbles(u, v, tags):
        return None if tags.get("surface") == "set, = 100%" else tags["length"]

    path = file(block(ROAD | {"surface": "set, = 100%"}))
    assert solve(read(path, required=[1, 2], weight=avoiding_cobbles)).objective > 599


def test_clock_times_take_the_travel_times_from_the_map(file):
    stops = file("node,earliest,latest,service (min)\n3,8:30,9:00,5\n", "stops")
    options = {"depot": 1, "stops": stops, "start": "08:00", "horizon": "10:00", "profile": "walk"}
    for unit in (None, "minutes"):
        times = solve(read(file(block(ROAD)), time_unit=unit, **options)).stops[1]
        assert (times["arrival"], times["start"], times["end"]) == ("08:02:24", "08:30", "08:35")


PLAIN = block(ROAD)
NODES, WAYS = PLAIN.splitlines()[2:7], PLAIN.splitlines()[7:9]


@pytest.mark.parametrize(
    ("content", "metres"),
    [
        (PLAIN.replace(' version="0.6"', ""), 200),
        ("<osm>" + "".join(WAYS + NODES[::-1]) + "</osm>", 200),
        ("<osm>" + "".join(NODES + WAYS + NODES + WAYS) + "</osm>", 200),
        (PLAIN.replace('id="5"', 'id="-5"').replace('ref="5"', 'ref="-5"'), 200),
        (PLAIN.replace("</way>", '<center lat="50" lon="7"/></way>'), 200),
        (PLAIN.replace('<way id="101"', '<way id="101" action="delete"'), 600),
        (PLAIN.replace('<way id="101"', '<way id="101" visible="false"'), 600),
        (PLAIN.replace('<node id="5"', "<node action='delete' id=\"5\""), 600),
        (PLAIN.replace(NODES[4], ""), 600),
    ],
)
def test_files_of_editors_overpass_and_clippers(content, metres, file):
    assert solve(read(file(content), required=[1, 2])).objective == pytest.approx(metres, abs=1)


def test_positions_may_stand_in_the_ways(file):
    way = '<nd ref="1" lon="7" lat="50"/><nd ref="2" lon="7.0014" lat="50"/>'
    path = file(f'<osm><way id="1">{way}<tag k="highway" v="road"/></way></osm>')
    assert solve(read(path, required="all")).objective == pytest.approx(200, abs=1)


def test_damaged_and_inflated_pbf_files_are_refused(file):
    whole = towns.as_pbf(file(PLAIN)).read_bytes()
    assert solve(read(file(gzip.compress(whole)), required=[1, 2])).status == "optimal"
    blob = b"\x10\x80\x80\x80\x0f\x1a\x08" + zlib.compress(b"")
    header = b"\n\x07OSMData\x18" + bytes([len(blob)])
    claims_thirty_megabytes = len(header).to_bytes(4) + header + blob
    for content, cause in (
        (whole[:-9], "cut off"),
        (whole[:-9] + bytes(9), "not readable as OpenStreetMap PBF"),
        (whole + claims_thirty_megabytes, "unpacks to more"),
    ):
        with pytest.raises(InputError, match=cause):
            read(file(content), required=[1, 2])


def test_a_map_without_roads_and_a_wrong_profile_say_so(file):
    path = file(osm_xml(BLOCK, [([1, 2], {"highway": "path"})]))
    with pytest.raises(InputError, match="no street is open to the profile drive"):
        read(path, required=[at(0, 0)])
    with pytest.raises(InputError, match="unknown profile 'bikes'; did you mean 'bike'"):
        read(path, profile="bikes")
