"""OpenStreetMap: the profiles' rules, and the forms that its files come in."""

import gzip
import zlib

import networkx as nx
import pytest
import towns
from steinercut import InputError, from_graph, read, solve
from towns import BLOCK, at, block, osm_xml

ROAD = {"highway": "residential"}


def tags_of(text):
    return dict(word.split("=") for word in text.split())


def short_ways(path, profile, **options):
    """Return ">" if the short way is open from 1 to 2, and "<" if it is open back."""
    data = read(path, profile=profile, required=[1, 2], **options).to_dict()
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
        ("highway=primary proposed=yes", ">< >< >< ><"),
        ("highway=primary impassable=yes", "- - - ><"),
        ("highway=primary smoothness=impassable", "- - >< ><"),
        ("highway=track access=yes", ">< >< >< ><"),
        ("highway=track access=yes tracktype=grade5", "- >< >< ><"),
        ("highway=footway bicycle=dismount", "- >< >< ><"),
        ("highway=primary oneway=yes cycleway:left=lane cycleway:left:oneway=-1", "> >< >< >"),
        ("highway=primary oneway=yes cycleway:right=lane cycleway:right:oneway=yes", "> > >< >"),
        ("highway=primary oneway=yes cycleway:left=separate cycleway:left:oneway=no", "> > >< >"),
        ("route=ferry", ">< >< >< ><"),
        ("route=ferry foot=yes", "- - >< ><"),
        ("route=ferry foot=yes bicycle=yes", "- >< >< ><"),
        ("route=ferry foot=yes motor_vehicle=yes", ">< >< >< ><"),
        ("route=shuttle_train motorcar=yes bicycle=no foot=no", ">< - - ><"),
        ("route=bus", "- - - -"),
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
        ("barrier=kerb kerb=rolled", "drive bike walk"),
        ("barrier=kerb kerb=raised", "bike walk"),
        ("barrier=kerb highway=crossing bicycle=no", "drive bike walk"),
        ("barrier=bollard access=yes", "drive bike walk"),
        ("barrier=bollard bollard=rising", "bike walk"),
        ("barrier=lift_gate access=destination", ""),
        ("motor_vehicle=no", "bike walk"),
        ("access=no foot=yes", "walk"),
        ("maxheight=2", "drive bike walk"),
    ],
)
def test_who_may_pass_a_barrier(tags, passing, file):
    path = file(block(ROAD, tags_of(tags)))
    found = [p for p in ("drive", "bike", "walk", "all") if short_ways(path, p) == "><"]
    assert found == [*passing.split(), "all"]


@pytest.mark.parametrize(
    ("tags", "options", "is_open"),
    [
        ({}, {}, True),
        ({"hgv": "no"}, {}, False),
        ({"hgv": "no"}, {"vehicle_weight": 3.5}, True),
        ({"goods": "no"}, {"vehicle_weight": 3.5}, False),
        ({"motorcar": "no"}, {}, False),
        ({"motor_vehicle": "no", "hgv": "yes"}, {}, True),
        ({"motor_vehicle": "no", "motorcar": "yes"}, {}, False),
        ({"maxheight": "3.8"}, {}, False),
        ({"maxheight": "3.8"}, {"vehicle_height": 3.8}, True),
        ({"maxheight": "13'6\""}, {}, True),
        ({"maxheight": "13'"}, {}, False),
        ({"maxheight": "default"}, {}, True),
        ({"maxheight:physical": "3,5 m"}, {}, False),
        ({"maxwidth": "2.3"}, {}, False),
        ({"maxlength": "10"}, {}, False),
        ({"maxweight": "7.5"}, {}, False),
        ({"maxweight": "7500 kg"}, {"vehicle_weight": 7}, True),
        ({"maxweight": "19 st"}, {}, False),
        ({"maxweight": "7.5", "maxweight:hgv": "none"}, {}, True),
        ({"maxweight": "2"}, {"profile": "drive"}, True),
        ({"maxweight": "2"}, {"profile": "drive", "vehicle_weight": 2.5}, False),
    ],
)
def test_what_a_lorry_may_pass(tags, options, is_open, file):
    for text in (block(ROAD | tags), block(ROAD, tags)):
        assert (short_ways(file(text), **{"profile": "truck"} | options) == "><") == is_open


def test_a_weight_limit_with_an_exception_opens_for_a_stop(file):
    limit = {"maxweight": "7.5", "maxweight:conditional": "none @ destination"}
    path = file(block(ROAD | limit))
    assert short_ways(path, "truck") == "-"
    with pytest.warns(UserWarning, match="maxweight:conditional"):
        assert solve(read(path, profile="truck", required=[1, 5])).routes[0].nodes == [1, 5, 1]


@pytest.mark.parametrize(
    ("avoid", "text"),
    [
        ("tolls", block(ROAD | {"toll": "yes"})),
        ("tolls", block(ROAD, {"barrier": "toll_booth"})),
        ("ferries", block({"route": "ferry"})),
        ("motorways", block({"highway": "motorway", "oneway": "no"})),
    ],
)
def test_what_is_avoided_is_never_used(avoid, text, file):
    others = {"tolls", "ferries", "motorways"} - {avoid}
    assert short_ways(file(text), "drive", avoid=",".join(others)) == "><"
    assert short_ways(file(text), "drive", avoid=[avoid]) == "-"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"avoid": "toll"}, "cannot avoid 'toll'; did you mean 'tolls'"),
        ({"vehicle_height": 380}, "height is in metres"),
        ({"vehicle_weight": 0}, "weight is in tonnes"),
        ({"vehicle_width": 1, "profile": "bike"}, "needs the profile drive or truck"),
    ],
)
def test_a_vehicle_that_makes_no_sense_is_refused(options, cause, file):
    with pytest.raises(InputError, match=cause):
        read(file(block(ROAD)), required=[1, 2], **options)


def test_a_graph_has_the_same_rules_for_lorries():
    town = towns.square()
    nx.set_edge_attributes(town, "residential", "highway")
    town.edges[1, 2, 0]["maxheight"] = town.edges[2, 1, 0]["maxheight"] = "3.5"
    options = {"depot": 1, "end": 2, "required": []}
    assert solve(from_graph(town, vehicle_height=3, **options)).objective == 100
    assert solve(from_graph(town, profile="truck", **options)).objective == 300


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


@pytest.mark.filterwarnings("ignore")
def test_pbf_and_xml_give_the_same_instance(file):
    path = file(towns.random_osm(0))
    options = {"cover": "all", "skip_unreachable": True, "profile": "truck"}
    assert read(towns.as_pbf(path), **options).to_dict() == read(path, **options).to_dict()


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
        ("highway=primary maxspeed=RU:urban", "drive", 60),
        ("highway=primary maxspeed=DE:rural", "drive", 100),
        ("highway=primary maxspeed=GB:nsl_single", "drive", 96.56),
        ("highway=primary maxspeed=GB:zone20", "drive", 32.19),
        ("highway=primary maxspeed:type=CH:rural", "drive", 80),
        ("highway=primary zone:maxspeed=DE:30", "drive", 30),
        ("highway=primary maxspeed=100", "truck", 80),
        ("highway=primary maxspeed=100 maxspeed:hgv=60", "truck", 60),
        ("highway=primary bicycle=dismount", "bike", 5),
        ("route=ferry duration=PT30S", "drive", 12),
        ("route=ferry duration=0:00:45", "walk", 8),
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


def test_merged_classes_as_python_2_wrote_them():
    town = towns.square()
    nx.set_edge_attributes(town, "[u'primary', u'residential']", "highway")
    assert solve(from_graph(town, profile="drive", required=[1, 2])).objective == 200
