"""Streets as other tools export them: directions, classes, levels, and ends that miss."""

import json
import random
import warnings

import networkx as nx
import numpy as np
import pytest
import towns
from steinercut import InputError, from_graph, read, solve
from steinercut.io.formats.edges import mending
from steinercut.io.streets.index import nearest_points
from towns import at

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SHORT = [(0, 0), (1, 0)]
LONG = [(1, 0), (1, 1), (0, 1), (0, 0)]


def lines(*features):
    """Return GeoJSON for pairs of points of the town's grid and properties."""
    listed = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": "LineString", "coordinates": [at(*point) for point in line]},
        }
        for line, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed})


def way(path, start, end, **options):
    """Return the length of the way between two points, in steps of the grid."""
    value = solve(read(path, depot=at(*start), end=at(*end), required=[], **options)).objective
    return value and round(value / 100.07, 1)


@pytest.fixture
def short_side(file):
    """Return the ways from one end of a block's short side to the other, and back."""

    def ways(short, long=None, **options):
        path = file(lines((SHORT, short), (LONG, long or {})))
        return way(path, *SHORT, **options), way(path, *SHORT[::-1], **options)

    return ways


ALONG, AGAINST, BOTH, CLOSED = (1, 3), (3, 1), (1, 1), (3, 3)
DIRECTIONS = [
    *(("oneway", value, None, ALONG) for value in (True, "True", "Y", "YES", 1, 1.0, "FT", "t")),
    ("oneway", -1, 0, AGAINST),
    ("oneway", "[False, True]", False, ALONG),
    ("ONEWAY", "TF", "", AGAINST),
    ("One_Way", "T", "B", AGAINST),
    ("trafdir", "FT", "TW", ALONG),
    ("TrafDir", "A", "T", AGAINST),
    ("DIR_TRAVEL", "F", "B", ALONG),
    ("directionality", "inOppositeDirection", "bothDirections", AGAINST),
    ("SENS", "Sens direct", "Double sens", ALONG),
    ("two_way", False, True, ALONG),
    ("DIR", -1, 0, AGAINST),
    ("direction", "One-way", "Two-way", ALONG),
    ("STREET_OP", "TF", "B", AGAINST),
    ("other_tags", '"lit"=>"yes","oneway"=>"-1"', None, AGAINST),
    ("tags", {"oneway": "yes"}, {}, ALONG),
    ("tags", '{"oneway":"yes"}', None, ALONG),
    ("oneway:bicycle", "yes", None, BOTH),
    ("len_unit", "FT", "FT", BOTH),
    ("PRE_DIR", "N", "S", BOTH),
]


@pytest.mark.parametrize("more", [{}, {"highway": "residential"}, {"HIGHWAY": "Residential"}])
@pytest.mark.parametrize(("title", "value", "usual", "expected"), DIRECTIONS)
def test_directions_with_and_without_a_profile(title, value, usual, expected, more, short_side):
    assert short_side(more | {title: value}, more | {title: usual}) == expected


def test_codes_of_ones_own(short_side):
    codes = {"CODE": 2}, {"CODE": 0}
    assert short_side(*codes) == BOTH
    for values in ("2=against, 0=both", ["2=against", "0=both"], {2: "against", 0: "both"}):
        assert short_side(*codes, direction_column="code", direction_values=values) == AGAINST
    letters = {"oneway": "T"}, {"oneway": "F"}
    assert short_side(*letters, direction_values="T=along,F=both") == ALONG


@pytest.mark.parametrize(
    ("short", "options", "cause"),
    [
        ({"trafdir": "X"}, {}, "feature 1: the trafdir value 'X' .* --direction-values"),
        ({"oneway": 2, "highway": "road"}, {}, "the oneway value '2'"),
        ({"a": 1}, {"direction_column": "b"}, "no column 'b' for the directions; .* are 'a'"),
        ({"a": 1}, {"direction_values": "1=along"}, "needs 'direction_column'"),
        ({"oneway": 1}, {"direction_values": "1=alone"}, "did you mean 'along'"),
        ({"oneway": 1}, {"direction_values": "along"}, "pairs such as 1=along"),
        ({"a": 1}, {"class_values": "1=open"}, "needs 'class_column'"),
        ({"a": 1}, {"level_columns": "a,a,a"}, "one for a whole line, or two"),
        ({"a": 1}, {"join_within": -1}, "join_within -1 is negative"),
    ],
)
def test_what_cannot_be_read_is_refused(short, options, cause, short_side):
    with pytest.raises(InputError, match=cause):
        short_side(short, **options)


@pytest.mark.parametrize(
    ("title", "value", "usual", "seems"),
    [
        ("direction", "NB", "SB", "one-way streets"),
        ("FLOW_CODE", 2, 1, "one-way streets"),
        ("ONEWAY_DIR", "E", None, "one-way streets"),
        ("rw_type", 6, 1, "road classes"),
        ("FUNC_CLASS", "A", "B", "road classes"),
        ("road_level", 1, 0, "bridges"),
        ("TF_Minutes", 3, 4, "costs against"),
    ],
)
def test_a_column_that_is_not_used_is_named(title, value, usual, seems, short_side):
    with pytest.warns(UserWarning, match=f"'{title}' may .*{seems}.* is not used"):
        assert short_side({title: value}, {title: usual}) == BOTH
    assert short_side({title: value}, {title: usual}, ignore_columns=title.lower()) == BOTH


@pytest.mark.parametrize(
    ("short", "options", "expected"),
    [
        ({"fclass": "steps", "oneway": "B"}, {}, CLOSED),
        ({"fclass": "steps", "oneway": "F"}, {"profile": "walk"}, BOTH),
        ({"fclass": "track_grade2"}, {"profile": "bike"}, BOTH),
        ({"fclass": "primary", "oneway": "T"}, {}, AGAINST),
        ({"highway": "motorway"}, {}, ALONG),
        ({"highway": "motorway", "oneway": False}, {}, BOTH),
        ({"class": "Motorway"}, {}, BOTH),
        ({"highway": "['residential', 'tertiary']"}, {}, BOTH),
        ({"highway": ["residential", "steps"]}, {}, CLOSED),
        ({"highway": "road", "other_tags": '"access"=>"private"'}, {}, CLOSED),
        ({"highway": "road", "other_tags": '"junction"=>"roundabout"'}, {}, ALONG),
        ({"highway": "road", "MOTOR_VEHI": "No"}, {}, CLOSED),
        ({"highway": "road", "oneway": 1, "oneway_bic": "no"}, {"profile": "bike"}, BOTH),
        ({"k": 6}, {"class_column": "k", "class_values": "6=footway"}, CLOSED),
        ({"k": 6}, {"class_column": "k", "class_values": {6: "closed"}}, CLOSED),
    ],
)
def test_road_classes(short, options, expected, short_side):
    assert short_side(short, {next(iter(short)): "residential"}, **options) == expected


def test_a_guess_at_road_classes_is_told(short_side):
    with pytest.warns(UserWarning, match="'MTFCC' is taken for road classes, and closes 1"):
        assert short_side({"MTFCC": "S1720"}, {"MTFCC": "S1400"}) == CLOSED
    with pytest.warns(UserWarning, match="unknown value 'Skyway' are taken as open"):
        assert short_side({"type": "Skyway"}, {"type": "Primary"}) == BOTH
    with pytest.warns(UserWarning, match="unknown value 'raceway' are taken as closed"):
        assert short_side({"highway": "raceway"}, {"highway": "primary"}) == CLOSED


def arcs(path, **options):
    data = read(path, required="all", **options).to_dict()
    assert data["directed"]
    return ", ".join(" ".join(map(str, edge)) for edge in sorted(data["edges"]))


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        ("source,target,cost,reverse_co\n1,2,5,-1\n2,3,4,6\n", {}, "1 2 5, 2 3 4, 3 2 6"),
        ("u,v,length,reverse_le\n1,2,5,7\n", {}, "1 2 5, 2 1 7"),
        ("u,v,FT_Min,TF_Min\n1,2,5,-1\n2,3,-1,6\n", {"weight": "FT_Min"}, "1 2 5, 3 2 6"),
        ("u,v,cost,reverse_cost,oneway\n1,2,5,5,yes\n", {}, "1 2 5"),
        ("u,v,cost,rcost,one_way,oneway\n1,2,5,6,2,NO\n", {}, "1 2 5, 2 1 6"),
        ("from_node_id,to_node_id,directed,length\n1,2,0,5\n2,3,1,4\n", {}, "1 2 5, 2 1 5, 2 3 4"),
        ("from_node_id,to_node_id,directed,dir_flag,length\n1,2,true,-1,5\n", {}, "1 2 5"),
        (
            "u,v,w,highway\n1,2,5,road\n2,3,1,road\n",
            {"profile": "drive", "directed": True},
            "1 2 5, 2 3 1",
        ),
    ],
)
def test_directions_between_named_nodes(table, options, expected, file):
    assert arcs(file(table), **options) == expected


def test_a_row_for_each_direction(file):
    table = "origin,destination,distance\nA,B,4\nB,A,9\nB,C,5\nC,B,5\n"
    with pytest.warns(UserWarning, match="each row is taken as one-way"):
        assert arcs(file(table)) == "A B 4, B A 9, B C 5, C B 5"
    assert solve(read(file(table), required=["A", "B"], ignore_direction=True)).objective == 8
    with pytest.warns(UserWarning, match="the 1 others may be one-way"):
        read(file(table + "C,A,1\n"), required="all")


def test_classes_between_named_nodes_need_a_profile(file):
    path = file("u,v,cost,highway\n1,2,1,steps\n1,2,5,primary\n")
    with pytest.warns(UserWarning, match="'highway', 1 edges are closed to cars"):
        assert solve(read(path, required="all")).objective == 2
    assert solve(read(path, required="all", profile="drive")).objective == 10


@pytest.mark.parametrize("saved", [False, True])
def test_a_graph_whose_attributes_disagree_with_it(saved, file):
    def value(graph, **options):
        options["required"] = [1, 2]
        text = "\n".join(nx.generate_graphml(graph))
        return solve(read(file(text), **options) if saved else from_graph(graph, **options))

    graph = nx.Graph([(1, 2, {"weight": 1, "oneway": True, "from": 2, "highway": "road"})])
    graph.add_edges_from([(2, 3), (3, 1)], weight=5, oneway=False, highway="road")
    with pytest.warns(UserWarning, match="'oneway' gives other directions than the graph has"):
        assert value(graph).objective == 2
    assert value(graph, direction_column="oneway").routes[0].nodes == [1, 3, 2, 1]
    assert value(graph, ignore_direction=True).objective == 2
    graph[1][2]["highway"] = "steps"
    assert value(graph, ignore_direction=True, profile="drive").objective == 20


def overpass(ground, south, north, split=True):
    """A bridge from south to north over a road. They also meet by the long way round."""
    crossing = [([(0, -1), (0, 0)], south), ([(0, 0), (0, 1)], north)]
    road = [([(-1, 0), (0, 0)], ground), ([(0, 0), (2, 0)], ground)]
    if not split:
        crossing, road = [([(0, -1), (0, 0), (0, 1)], south)], [([(-1, 0), (0, 0), (2, 0)], ground)]
    return lines(*road, *crossing, ([(2, 0), (2, 1), (0, 1)], ground))


@pytest.mark.parametrize(
    ("titles", "low", "high", "options"),
    [
        (("frm_lvl_co", "to_lvl_co"), 13, 17, {}),
        (("F_ZLEV", "T_ZLEV"), 0, 1, {}),
        (("F_ELEV", "T_ELEV"), 0, 1.0, {}),
        (("NodeLevelF", "NodeLevelT"), "M", "Q", {}),
        (("startGradeSeparation", "endGradeSeparation"), 0, 1, {}),
        (("a", "b"), "low", "high", {"level_columns": "a,b"}),
    ],
)
def test_levels_of_ends(titles, low, high, options, file):
    rows = [dict(zip(titles, ends, strict=True)) for ends in ((low, low), (low, high), (high, low))]
    assert way(file(overpass(*rows)), (-1, 0), (0, -1), **options) == 8
    assert way(file(overpass(*rows[:1] * 3)), (-1, 0), (0, -1), **options) == 2


@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize(
    ("ground", "bridge"),
    [
        ({"layer": 0}, {"layer": 1}),
        ({"bridge": "F"}, {"bridge": "T"}),
        ({}, {"other_tags": '"bridge"=>"yes"'}),
        ({"other_tags": '"layer"=>"-1"'}, {}),
    ],
)
def test_levels_of_whole_lines(ground, bridge, split, file):
    assert way(file(overpass(ground, bridge, bridge, split)), (-1, 0), (0, -1)) == 8


def test_two_bridges_that_land_at_a_junction_meet_its_streets(file):
    bridges = [([(x, -1), (0, 0)], {"layer": 1}) for x in (-1, 1)]
    path = file(lines(*bridges, ([(-1, 0), (0, 0), (1, 0)], {})))
    assert way(path, (-1, -1), (1, 0)) == 2.4


def test_levels_between_named_nodes(file):
    table = "u,v,cost,f_zlev,t_zlev\nW,X,1,0,0\nX,E,1,0,0\nS,X,1,0,1\nX,N,1,1,0\nN,E,5,0,0\n"
    with pytest.warns(UserWarning, match="pass above each other at 1 nodes"):
        assert solve(read(file(table), required=["W", "S"])).objective == 18


def side_street(gap, main=None):
    """It ends so many metres short of a long street, which has no point there."""
    ring = [(1, 1), (1, 3), (0, 3), (0, 0)]
    return lines(([(0, 0), (4, 0)], main or {}), ([(1, gap / 100), (1, 1)], {}), (ring, {}))


def test_a_street_that_ends_on_another_meets_it(file):
    assert way(file(side_street(0)), (0, 0), (1, 1)) == 2
    assert way(file(side_street(0, {"oneway": "-1"})), (1, 1), (0, 0)) == 2
    assert way(file(side_street(0, {"bridge": "yes"})), (0, 0), (1, 1), join_within=1) == 6


@pytest.mark.parametrize("gap", [0.8, -0.8])
def test_an_end_that_misses_is_joined_if_asked(gap, file):
    path = file(side_street(gap))
    with pytest.warns(UserWarning, match=r"1 lines end within 0\.8 m .* feature 2; --join-within"):
        assert way(path, (0, 0), (1, 1)) == 6
    assert way(path, (0, 0), (1, 1), join_within=0.5) == 6
    assert way(path, (0, 0), (1, 1), join_within=1) == 2


def test_a_town_drawn_by_a_shaky_hand(file):
    rng = random.Random(0)

    def shaken(point):
        return [value + rng.uniform(-0.005, 0.005) for value in point]

    streets = nx.grid_2d_graph(6, 6).edges
    path = file(lines(*((list(map(shaken, street)), {}) for street in streets)))
    data = read(path, required="all", join_within=2).to_dict()
    assert (len(data["required"]), len(data["edges"])) == (36, 60)
    with warnings.catch_warnings(record=True, action="always") as caught:
        read(path, required="all")
    assert all("--join-within" in str(doubt.message) for doubt in caught) and len(caught) == 2


def test_a_short_stub_is_no_gap(file):
    path = file(lines(([(0, 0), (1, 0), (2, 0)], {}), ([(1, 0), (1, 0.01)], {})))
    assert len(read(path, required="all").to_dict()["required"]) == 4


def test_the_grid_finds_every_near_pair():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        points, starts = rng.normal(0, 30, (2, 60, 2))
        along = rng.normal(0, 1, (60, 2)) * rng.choice([0, 1, 80], (60, 1))
        reach = rng.choice([0.5, 3, 20])
        found = {pair[:2] for pair in mending._pairs_within(points, starts, starts + along, reach)}
        near = np.array([nearest_points(starts, along, point)[0] <= reach for point in points])
        assert found == set(map(tuple, np.argwhere(near).tolist()))


def test_overpass_with_geometry_and_cut_short(file):
    text = towns.block({"highway": "residential"})
    relation = (
        '<relation id="1"><member type="way" ref="100" role="from">\n<nd lat="50" lon="7"/>'
        '</member><member type="node" ref="2" role="via"/><member type="way" ref="101" role="to">'
        '<nd/></member><tag k="type" v="restriction"/><tag k="restriction" v="no_right_turn"/>'
        "</relation></osm>"
    )
    assert read(file(text.replace("</osm>", relation)), depot=1, required=[2]).to_dict()["turns"]
    remark = "<remark> runtime error: Query timed out </remark></osm>"
    with pytest.raises(InputError, match=r"line 10: Overpass sent only a part .*timed out"):
        read(file(text.replace("</osm>", remark)), required=[1, 2])
