"""Saying which streets to cover, and which stops are a choice."""

import json
import warnings

import geopandas
import networkx as nx
import pandas as pd
import pytest
import shapely
import steinercut
import towns
from steinercut import InputError, from_graph, read, solve
from steinercut.cli import main
from towns import at

ROADS = """id,u,v,cost,kind,lanes,oneway
a,1,2,10,main,2,no
b,2,3,20,side,1,yes
c,3,1,30,side,1,no
d,3,4,5,lane,,no
"""
RESIDENTIAL = {"highway": "residential"}


def streets(instance):
    """Return the steps that may cover each street."""
    data = instance.to_dict()
    lists = (item if isinstance(item, list) else [item] for item in data["required_edges"])
    steps = ([tuple(data["edges"][edge][:2]) for edge in own] for own in lists)
    return sorted((sorted(own, key=str) for own in steps), key=str)


def ends(instance):
    return sorted(tuple(sorted(own[0])) for own in streets(instance))


def test_a_two_way_street_counts_in_either_direction_unless_both_are_asked(file):
    either, both = (read(file(ROADS), cover="all", both_ways=flag) for flag in (False, True))
    assert streets(either) == [[(1, 2), (2, 1)], [(1, 3), (3, 1)], [(2, 3)], [(3, 4), (4, 3)]]
    assert streets(both) == sorted([step] for street in streets(either) for step in street)
    assert (solve(either).objective, solve(both).objective) == (70, 150)


def test_both_ways_makes_an_undirected_network_directed_and_keeps_its_keys():
    graph = nx.cycle_graph(3)
    graph.add_edge(0, 0)
    nx.set_edge_attributes(graph, 1, "weight")
    assert solve(from_graph(graph, cover="all")).objective == 4
    result = solve(from_graph(graph, cover="all", both_ways=True))
    assert sorted(result.routes[0].edge_keys) == sorted(2 * list(graph.edges))


def test_both_ways_applies_to_a_files_own_streets(file):
    data = {"problem": "stsp", "edges": [[1, 2, 1], [2, 3, 1]], "required_edges": [1]}
    assert streets(read(file(json.dumps(data)), both_ways=True)) == [[(2, 3)], [(3, 2)]]


@pytest.mark.parametrize(
    "listing",
    [
        "u,v\n2,1\n3,4\n",
        "From;To;Note\n1;2;x\n4;3;y\n",
        "1 2\n3 4\n",
        "edge_id\na\nd\n",
        "a\nd\n",
        "note,id\nx,a\ny,d\n",
        "kind\nMain\nlane\n",
        "position\n0\n6\n",
    ],
)
def test_a_table_of_edges(listing, file):
    assert ends(read(file(ROADS), cover=file(listing, "cover"))) == [(1, 2), (3, 4)]


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("kind=side", [(1, 3), (2, 3)]),
        ("Kind = main, LANE", [(1, 2), (3, 4)]),
        ("kind!=side,lane", [(1, 2)]),
        ("lanes>=2", [(1, 2)]),
        ("lanes=1.0", [(1, 3), (2, 3)]),
        ("lanes=", [(3, 4)]),
        ("oneway", [(2, 3)]),
        (["kind=side", "cost<25"], [(2, 3)]),
        ({"kind": ["main", "side"], "oneway": False}, [(1, 2), (1, 3)]),
        (lambda u, v, row: 4 in (u, v) and row["kind"] == "lane", [(3, 4)]),
    ],
)
def test_a_filter_on_attributes(where, expected, file):
    assert ends(read(file(ROADS), cover_where=where)) == expected


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"cover": "u,v\n1,2\n1,4\n"}, "cover, line 3: no street has the ends 1 and 4"),
        ({"cover": "id\na\nz\n"}, "cover, line 3: no street has the id 'z'"),
        ({"cover": "way\n7\n"}, "edges have no way ids"),
        ({"cover": "u,note\n1,x\n"}, "cover, line 1: expected polygons, the columns 'u' and 'v'"),
        ({"cover": "POLYGON ((0 0, 1 0, 1 1, 0 0))"}, "a polygon needs coordinates"),
        ({"cover": "POLYGON ((0 0, 1 0, 1 1, 0 0)"}, "cover, line 1: not a polygon"),
        ({"cover_where": "knid=side"}, "no edge has the attribute 'knid'; did you mean 'kind'"),
        ({"cover_where": "kind=alley"}, "no street to cover has 'kind=alley'"),
        ({"cover_where": "=side"}, "expected a condition"),
        ({"cover_where": "lanes>two"}, "'two' is not a number"),
        ({"both_ways": True, "required": [1]}, "needs streets to cover"),
        ({"cover_where": "oneway", "depots": [1]}, "does not apply to multi-depot"),
        ({"required_any": [1, 2]}, "a list of lists"),
        ({"stops_group": "site", "required": [1]}, "needs 'stops'"),
    ],
)
def test_errors_say_what_is_wrong_and_where(options, cause, file):
    if "cover" in options:
        options = {"cover": file(options["cover"], "cover")}
    with pytest.raises(InputError, match=cause):
        read(file(ROADS), **options)


def test_listed_streets_that_the_network_lacks_can_be_left_out(file):
    with pytest.warns(UserWarning, match="left out of the cover.*the ends 1 and 4"):
        instance = read(file(ROADS), cover=[(1, 2), (1, 4)], skip_unreachable=True)
    assert ends(instance) == [(1, 2)]


def test_parallel_streets_are_paired_by_way_and_two_carriageways_stay_two():
    town = towns.graph(towns.CORNERS, one_way=[[1, 2, 1]])
    nx.set_edge_attributes(town, True, "oneway")
    for u, v, way in ((2, 3, [7, 8]), (2, 3, 9), (3, 2, 9), (3, 2, [8, 7])):
        town.add_edge(u, v, length=100, osmid=way, oneway=False)
    assert from_graph(town, cover="all").to_dict()["required_edges"] == [0, 1, [2, 5], [3, 4]]
    for cover in ([8], [(2, 3, 0)], pd.DataFrame({"u": [3], "v": [2], "key": [1]})):
        assert from_graph(town, cover=cover).to_dict()["required_edges"] == [[2, 5]]


def test_a_street_with_a_row_for_each_direction_is_covered_once(file):
    table = "u,v,cost\n1,2,1\n2,1,1\n2,3,1\n3,2,1\n3,1,1\n1,3,1\n"
    with pytest.warns(UserWarning, match="listed in both directions"):
        assert solve(read(file(table), cover="all")).objective == 3
    assert solve(read(file(ROADS), cover="all", ignore_direction=True)).objective == 70


GRID = {(column, row): (column, row) for column in range(4) for row in range(4)}
# It has the middles of the streets round the first block, and those of a hole's are taken out.
DISTRICT = shapely.box(*at(0, 0), *at(1.2, 1.2)).difference(
    shapely.box(*at(0.9, 0.4), *at(1.1, 0.6))
)
IN_DISTRICT = [((0, 0), (0, 1)), ((0, 0), (1, 0)), ((0, 1), (1, 1))]


def grid():
    return towns.graph(GRID, two_way=list(nx.grid_2d_graph(4, 4).edges))


def in_district(instance):
    return ends(instance) == [tuple(map(str, street)) for street in IN_DISTRICT]


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "shp", "wkt", "json", "csv"])
def test_a_polygon_in_any_format_and_system(suffix, tmp_path):
    path, frame = tmp_path / f"area.{suffix}", geopandas.GeoSeries([DISTRICT], crs=4326)
    texts = {
        "wkt": DISTRICT.wkt.replace(", ", ",\n"),
        "json": shapely.to_geojson(shapely.MultiPolygon([DISTRICT])),
        "csv": f'name,WKT\nOld town,"{DISTRICT.wkt}"\n',
    }
    if suffix in texts:
        path.write_text(texts[suffix])
    else:
        frame.buffer(0).to_crs(32632).buffer(0.5).to_file(path)
    assert in_district(from_graph(grid(), cover=path))


def test_polygons_in_memory_and_one_that_misses():
    for cover in (DISTRICT, DISTRICT.wkt, geopandas.GeoSeries([DISTRICT], crs=4326)):
        assert in_district(from_graph(grid(), cover=cover))
    with pytest.raises(InputError, match=r"no street lies in the polygon.*longitude"):
        from_graph(grid(), cover=shapely.box(50, 7, 51, 8))


def test_ways_and_tags_of_openstreetmap_and_streets_for_residents(file):
    path = file(towns.block({"highway": "service", "access": "destination"}))
    for options in ({"cover_where": "highway=service"}, {"cover": file("way\n101\n", "ways")}):
        instance = read(path, u_turns="anywhere", **options)
        assert ends(instance) == [(1, 5), (2, 5)]
        assert solve(instance).objective == pytest.approx(200, rel=0.01)
    # The short way is closed to through traffic again, and the positions follow.
    instance = read(path, cover=[100])
    assert ends(instance) == [(1, 4), (2, 3), (3, 4)]
    assert solve(instance).objective == pytest.approx(600, rel=0.01)


def test_a_street_that_a_stop_splits_is_still_covered_whole(file):
    stops = [at(0.25, -0.1), at(0.5, -0.1)]
    instance = from_graph(towns.square(), cover=[(1, 2)], required=stops, snap="street")
    assert [len(street) for street in streets(instance)] == [2, 2, 2]
    assert all(there == back[::-1] for there, back in streets(instance))
    assert solve(instance).objective == 200
    data = from_graph(towns.square(), cover="all").to_dict() | {"required_edges": [[0, 5], 8]}
    options = {"required": stops, "snap": "street", "crs": 4326}
    with pytest.raises(InputError, match="8 is no"):
        read(file(json.dumps(data)), **options)
    # Either the whole of the split street, or the other one.
    instance = read(file(json.dumps(data | {"required_edges": [[0, 5]]})), **options)
    assert [street[1] for street in instance.to_dict()["required_edges"]] == [5, 5, 5]


def clipped(file):
    places = towns.BLOCK | {6: at(2, 0), 7: at(5, 5), 8: at(6, 5)}
    ways = [
        ([7, 8], RESIDENTIAL | {"name": "Far Lane"}),
        ([1, 5, 2, 3, 4, 1], RESIDENTIAL),
        ([2, 6], RESIDENTIAL | {"oneway": "yes"}),
    ]
    return file(towns.osm_xml(places, ways))


def test_streets_that_are_cut_off_are_named_or_skipped(file):
    with pytest.warns(UserWarning, match="2 of the 7 streets to cover are cut off"):
        assert solve(read(clipped(file), cover="all")).status == "infeasible"
    result = solve(read(clipped(file), cover="all", skip_unreachable=True))
    assert result.objective == pytest.approx(400, rel=0.01)
    assert [(street["node"], street["to_node"]) for street in result.skipped] == [(2, 6), (7, 8)]
    assert "2 of the streets to cover: 2 to 6, Far Lane" in result.summary()
    result = solve(read(clipped(file), cover="all", skip_unreachable=True, free_end=True))
    assert result.routes[0].nodes[-1] == 6 and len(result.skipped) == 1


def test_a_depot_by_position_moves_to_the_streets_to_cover(file):
    with warnings.catch_warnings(action="error"):
        instance = read(clipped(file), cover=[101], depot=at(2, 0))
    assert instance.to_dict()["depot"] == 2


def test_groups_of_stops_from_a_column_or_the_command(file, capsys):
    table = "name,node,site\nFront,4,mill\nBack,2,mill\nShop,1,\n"
    roads, stops = file(ROADS), file(table, "stops")
    assert read(roads, stops=stops).to_dict()["required"] == [4, 2, 1]
    instance = read(roads, stops=stops, stops_group="Site")
    assert (instance.to_dict()["required"], instance.to_dict()["required_any"]) == ([1], [[4, 2]])
    roles = {stop["name"]: stop["role"] for stop in solve(instance).stops if "columns" in stop}
    assert roles == {"Shop": "customer", "Back": "customer", "Front": "alternative"}
    groups = ["--required-any", "4", "2", "--required-any", "3,4"]
    assert main(["solve", str(roads), "--depot", "1", *groups, "--free-end", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == 30
    with pytest.raises(InputError, match="stops, line 3: node 9 is not in the network"):
        read(roads, stops=file(table.replace("2", "9"), "stops"), stops_group="site")


def test_a_group_is_skipped_only_if_all_of_it_is_cut_off(file):
    instance = read(clipped(file), depot=1, required_any=[[6, 3], [7, 8]], skip_unreachable=True)
    assert instance.to_dict()["required_any"] == [[6, 3]]
    assert [stop["node"] for stop in steinercut.solve(instance).skipped] == [7, 8]
