"""Networks as people keep them: tables with directions, lines, projections, frames and TNTP."""

import json
import math
import zipfile

import geopandas as gpd
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pyproj
import pytest
import samples
import scipy.sparse
import shapely
import steinercut
import towns
from steinercut import InputError, from_graph, read, solve
from towns import at


def edges_of(instance):
    data = instance.to_dict()
    return sorted(map(tuple, data["edges"])), data.get("directed", False)


@pytest.mark.parametrize(
    ("table", "options", "edges", "directed"),
    [
        ("u,v,cost,oneway\n1,2,3,no\n2,3,4,\n", {}, "1 2 3, 2 3 4", False),
        ("u,v,cost,One-Way\n1,2,3,yes\n2,3,4,0\n", {}, "1 2 3, 2 3 4, 3 2 4", True),
        ("u,v,from,to,cost,oneway\n1,2,2,1,3,True\n", {}, "2 1 3", True),
        ("u,v,cost,oneway\n1,2,3,-1\n", {}, "2 1 3", True),
        ("u,v,cost,oneway\n1,2,3,t\n2,3,4,f\n", {}, "1 2 3, 2 3 4, 3 2 4", True),
        ("u,v,cost,oneway\n1,2,3,F\n2,3,4,T\n3,4,5,B\n", {}, "1 2 3, 3 2 4, 3 4 5, 4 3 5", True),
        ("u,v,cost,oneway\n1,2,3,FT\n2,3,4,N\n", {}, "1 2 3", True),
        ("u,v,w,oneway\n1,2,3,False\n2,1,4,False\n2,3,5,True\n", {}, "1 2 3, 2 1 4, 2 3 5", True),
        ("u,v,cost,oneway\n1,2,3,perhaps\n", {"ignore_direction": True}, "1 2 3", False),
        ("source,target,cost,reverse_cost\n1,2,3,4\n2,3,-1,5\n", {}, "1 2 3, 2 1 4, 3 2 5", True),
        ("source,target,cost,reverse_cost\n1,2,3,3\n2,3,-1,-1\n", {}, "1 2 3", False),
        ("u,v,cost,reverse_cost\n1,2,-1,4\n", {"ignore_direction": True}, "1 2 4", False),
        ("u,v,cost,reverse_cost,m\n1,2,-1,4,9\n", {"weight": "m"}, "2 1 9", True),
        ("u,v,cost,rcost,s,reverse_s\n1,2,1,1,8,9\n", {"weight": "s"}, "1 2 8, 2 1 9", True),
        ("u,v,Length (m)\n1,2,3\n2,3,inf\n", {}, "1 2 3", False),
        ("u,v,cost\n1,2.0,3\n2,3.0,4\n", {}, "1 2 3, 2 3 4", False),
    ],
)
def test_directions_in_edge_tables(table, options, edges, directed, file):
    expected = [tuple(map(int, edge.split())) for edge in edges.split(",")]
    assert edges_of(read(file(table), required="all", **options)) == (expected, directed)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("u,v,cost,oneway\n1,2,3,perhaps\n", "line 2: the oneway value 'perhaps' is not yes, no"),
        ("u,v,cost,oneway\n1,2,3,T\n2,3,4,F\n", "line 1: .* false and true, or forwards and back"),
        ("u,v,cost,reverse_cost\n1,2,3,\n", "line 2: the reverse cost is missing"),
        ("u,v,cost,oneway\n1,2,-3,yes\n", "line 2: the cost -3 is negative"),
    ],
)
def test_doubtful_directions_are_refused(table, cause, file):
    with pytest.raises(InputError, match=cause):
        read(file(table), required="all")


def test_labels_with_decimals_stay_apart_unless_all_are_whole(file):
    data = read(file("u,v,cost\n2,2.0,1\n2.0,2.5,1\n"), required="all").to_dict()
    assert data["required"] == [2, "2.0", "2.5"]
    assert solve(read(file("u,v,cost\n1.0,2.0,1\n"), required=["1", 2])).objective == 2


def test_labels_that_look_alike_and_garbled_text_get_a_warning(file):
    with pytest.warns(UserWarning, match=r"'Bad\\xa0Ems' and 'Bad Ems' look alike"):
        read(file("u,v,cost\n1,Bad Ems,1\nBad\xa0Ems,2,1\n"), required="all")
    with pytest.warns(UserWarning, match="save the file as UTF-8"):
        read(file("u,v,cost\n1,Москва,1\n".encode("cp1251")), required="all")


def test_a_hidden_sheet_is_passed_over(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1, 2, 99])
    book.create_sheet().append([1, 2, 5])
    book.active = 1
    book.worksheets[0].sheet_state = "hidden"
    book.save(tmp_path / "roads.xlsx")
    assert solve(read(tmp_path / "roads.xlsx", required="all")).objective == 10


@pytest.mark.parametrize(("encoding", "name"), [("ISO-8859-2", "Łódź"), ("Shift_JIS", "東京")])
def test_xml_is_read_in_the_encoding_that_it_declares(encoding, name, file):
    text = samples.GRAPHML.replace("utf-8", encoding).replace("=1+1", name)
    assert name in read(file(text.encode(encoding)), required="all").to_dict()["required"]


def test_graphml_of_igraph_has_weights_and_names(file):
    graph = nx.Graph([("n0", "n1", {"weight": 2}), ("n1", "n2", {"weight": math.inf})])
    nx.set_node_attributes(graph, {"n0": "Mill", "n1": "Pond"}, "name")
    result = solve(read(file("\n".join(nx.generate_graphml(graph))), required=["Mill", "Pond"]))
    assert [stop["name"] for stop in result.stops] == ["Mill", "Mill", "Pond", "Mill"]
    assert (result.objective, result.routes[0].served) == (4, ["n0", "n1"])


def test_tntp_zones_are_no_short_cuts(file):
    assert solve(read(file(samples.TNTP), required=[2, 3])).objective == 20
    assert solve(read(file(samples.TNTP), required=[1, 2], weight="time")).objective == 1


def streets(crs="EPSG:4326"):
    """A block whose south side is one-way, and whose east side goes on past a junction."""
    lines = [[(0, 0), (1, 0)], [(1, -1), (1, 0), (1, 1)], [(1, 1), (0, 1), (0, 0)]]
    shapes = [shapely.LineString([at(*point) for point in line]) for line in lines]
    known = {"oneway": ["yes", None, "no"], "source": "survey", "toll": [8, 4, 2]}
    return gpd.GeoDataFrame(known, geometry=shapes, crs=4326).to_crs(crs)


ROUND_THE_BLOCK = {"required": [at(0, 0), at(1, 0)]}


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:4258", "EPSG:25832", "EPSG:3857"])
@pytest.mark.parametrize("name", ["a.geojson", "a.gpkg", "a.shp", "a.zip", "a.csv", "frame"])
def test_lines_are_measured_in_metres_on_the_earth(name, crs, tmp_path):
    frame, path, options = streets(crs), tmp_path / name, dict(ROUND_THE_BLOCK)
    if name == "a.csv":
        frame.to_csv(path)
        options["crs"] = crs
    elif name == "a.zip":
        frame.to_file(tmp_path / "a.shp")
        with zipfile.ZipFile(path, "w") as archive:
            for part in set(tmp_path.iterdir()) - {path}:
                archive.write(part, f"roads/{part.name}")
    elif name != "frame":
        frame.to_file(path)
    instance = from_graph(frame, **options) if name == "frame" else read(path, **options)
    result = solve(instance)
    assert (result.objective, result.unit) == (pytest.approx(400, abs=1), "m")
    corners = [at(0, 0), at(1, 0), at(1, 1), at(0, 1), at(0, 0)]
    assert route_on_map(instance, tmp_path) == pytest.approx(np.array(corners), abs=1e-6)


def route_on_map(instance, folder):
    steinercut.write(instance, solve(instance), folder / "route.geojson")
    route = json.loads((folder / "route.geojson").read_text())["features"][0]
    return np.array(route["geometry"]["coordinates"])


def test_a_column_of_lines_is_shared_out_among_their_parts():
    result = solve(from_graph(streets(), weight="toll", **ROUND_THE_BLOCK))
    assert (result.objective, result.routes[0].edge_keys) == (8, [(2,), (1,), (1,), (2,)])


def test_lines_with_the_tags_of_openstreetmap_get_its_rules():
    frame = streets().assign(highway=["residential", "footway", "residential"])
    assert solve(from_graph(frame, profile="walk", **ROUND_THE_BLOCK)).objective < 201
    options = {"depot": at(0, 0), "end": at(1, 1), "required": []}
    assert solve(from_graph(frame, **options)).routes[0].edge_keys == [(2,)]


def test_lines_that_name_their_nodes_keep_them(tmp_path):
    frame = streets().assign(u=[7, 9, 7], v=[8, 6, 6], key=0, length=[1, 2, 3])
    instance = from_graph(frame.set_index(["u", "v", "key"]), required=[7, at(1, 1)])
    assert solve(instance).routes[0].edge_keys == [(7, 6, 0)] * 2
    assert route_on_map(instance, tmp_path)[:3] == pytest.approx(
        np.array([at(0, 0), at(0, 1), at(1, 1)])
    )


def test_columns_that_do_not_fit_the_lines_are_no_nodes():
    with pytest.warns(UserWarning, match="'source' and 'to' do not name the lines' ends"):
        instance = from_graph(streets().assign(to="town"), **ROUND_THE_BLOCK)
    assert solve(instance).objective == pytest.approx(400, abs=1)


def test_layers_are_chosen_by_their_geometry_or_by_name(tmp_path):
    path = tmp_path / "town.gpkg"
    streets().to_file(path, layer="roads")
    points = gpd.GeoSeries(map(shapely.Point, ROUND_THE_BLOCK["required"]), crs=4326)
    points.to_crs(25832).to_file(path, layer="shops")
    assert solve(read(path, stops=path)).objective == pytest.approx(400, abs=1)
    streets().assign(oneway="no").to_file(path, layer="paths")
    with pytest.raises(InputError, match="'roads', 'paths'; choose one with --layer"):
        read(path, stops=path)
    assert solve(read(path, stops=path, layer="paths")).objective == pytest.approx(200, abs=1)


def test_faults_of_layers_and_lines_are_named(tmp_path, file):
    streets().assign(cost=[1, -1, 1]).to_file(tmp_path / "a.shp")
    with pytest.raises(InputError, match=r"a.shp, feature 2: the cost -1 is negative"):
        read(tmp_path / "a.shp", required="all")
    (tmp_path / "a.shp").write_bytes((tmp_path / "a.shp").read_bytes()[:-20])
    with pytest.raises(InputError, match=r"a\.shp is cut off"):
        read(tmp_path / "a.shp", required="all")
    (tmp_path / "a.dbf").unlink()
    with pytest.raises(InputError, match=r"needs its a\.dbf"):
        read(tmp_path / "a.shp", required="all")
    with pytest.raises(InputError, match="not a readable GeoPackage"):
        read(file(b"SQLite format 3\0" + bytes(200)), required="all")
    in_metres = streets("EPSG:25832").set_crs(None, allow_override=True).to_json()
    with pytest.raises(InputError, match="do not fit 'EPSG:4326'; name the system with --crs"):
        read(file(in_metres), required="all")
    apart = gpd.GeoSeries([shapely.LineString([at(0, y), at(1, y)]) for y in range(3)], crs=4326)
    with pytest.warns(UserWarning, match="3 separate networks"):
        from_graph(apart, required="all")


def projected(crs, name=None):
    graph = towns.square(crs=name or crs)
    transformer = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    for _, known in graph.nodes(data=True):
        known["x"], known["y"] = transformer.transform(known["x"], known["y"])
    return graph


# Its origin is in the town, so that its metres could be degrees.
LOCAL = "+proj=tmerc +lon_0=7.0007 +lat_0=50.00045 +datum=WGS84"


@pytest.mark.parametrize(
    ("crs", "name"),
    [
        ("EPSG:32632", None),
        ("EPSG:32632", pyproj.CRS(32632).to_wkt()),
        ("EPSG:32632", "{'units': 'm', 'datum': 'WGS84', 'proj': 'utm', 'zone': 32}"),
        ("EPSG:4269", None),
        ("EPSG:31466", pyproj.CRS(31466)),
        (LOCAL, None),
    ],
)
def test_any_system_takes_stops_in_degrees_or_its_own_and_maps_in_degrees(crs, name, tmp_path):
    graph = projected(crs, name)
    own = (graph.nodes[2]["x"], graph.nodes[2]["y"])
    in_degrees = gpd.GeoSeries([shapely.Point(at(0, 0))], crs=4326)
    instance = from_graph(graph, depot=in_degrees, required=[own])
    line = np.array([at(0, 0), at(1, 0), at(0, 0)])
    assert route_on_map(instance, tmp_path) == pytest.approx(line, abs=1e-6)
    assert instance.to_dict()["coordinates"][0] == [1, graph.nodes[1]["x"], graph.nodes[1]["y"]]


def test_degrees_of_another_datum_are_converted_and_a_stops_are_not(tmp_path):
    graph = projected("+proj=longlat +ellps=bessel +towgs84=598,74,418")
    line = route_on_map(from_graph(graph, required=[at(0, 0), at(1, 0)]), tmp_path)
    assert line == pytest.approx(np.array([at(0, 0), at(1, 0), at(0, 0)]), abs=1e-6)


def test_longitudes_beside_a_layout_or_a_projection_are_what_maps_get(tmp_path):
    for graph in (projected("EPSG:32632"), projected(LOCAL)):
        shape = [(graph.nodes[node]["x"], graph.nodes[node]["y"]) for node in (1, 4, 3, 2)]
        graph.edges[1, 2, 0]["geometry"] = shapely.LineString(shape)
        for node, corner in towns.CORNERS.items():
            graph.nodes[node].update(zip(("lon", "lat"), at(*corner), strict=True))
        corners = [(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)]
        if graph.graph["crs"] == LOCAL:
            del graph.graph["crs"], corners[1:3]
        instance = from_graph(graph, weight="length", required=[1, at(1, 0)])
        line = np.array([at(*corner) for corner in corners])
        assert route_on_map(instance, tmp_path) == pytest.approx(line, abs=1e-6)


def test_metres_with_no_system_are_not_taken_for_degrees(tmp_path):
    graph = projected(LOCAL)
    del graph.graph["crs"]
    with pytest.raises(InputError, match="are not; name the system with --crs"):
        route_on_map(from_graph(graph, weight="length", required=[1, 2]), tmp_path)
    named = from_graph(graph, weight="length", required=[1, 2], crs=LOCAL)
    assert route_on_map(named, tmp_path)[0] == pytest.approx(at(0, 0))
    with pytest.raises(InputError, match="the coordinate system 'UTM' is unknown"):
        from_graph(graph, crs="UTM")


def test_a_frame_of_edges_keeps_its_labels_and_its_index():
    frame = pd.DataFrame({"from": ["7", (0, 1)], "to": [(0, 1), 2.0], "km": [1.5, 2]}, ["a", "b"])
    route = solve(from_graph(frame, weight="km", required=["7", 2])).routes[0]
    assert (route.nodes[:3], route.edge_keys[:2]) == (["7", (0, 1), 2], [("a",), ("b",)])
    doubled = from_graph(frame, weight=lambda u, v, row: 2 * row["km"], required="all")
    assert solve(doubled).objective == 14
    with pytest.raises(InputError, match="row 2: the cost is missing"):
        from_graph(frame.assign(km=[1, None]), weight="km", required="all")


def test_ids_of_numpy_and_pandas_are_nodes(file):
    path, ids = file(samples.CSV), np.array([1, 3])
    for required in (ids, ids.astype(float), ids.astype(str), pd.Series(ids), pd.Index(ids)):
        result = solve(read(path, required=required, depot=np.int32(1)))
        assert json.loads(json.dumps(result.to_dict()))["routes"][0]["served"] == [1, 3]
    for prizes in (pd.Series({3: 4}), np.array([[3, 4]]), pd.DataFrame({"v": [3], "p": [4]})):
        assert solve(read(path, prizes=prizes, depot=np.array(1), budget=14)).objective == 4


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_functions_and_infinite_weights_mean_what_they_do_in_networkx(kind):
    graph = kind(nx.cycle_graph(5))
    nx.set_edge_attributes(graph, 1, "weight")

    def uphill(u, v, data):
        weight = (
            min(d["weight"] for d in data.values()) if graph.is_multigraph() else data["weight"]
        )
        return None if {u, v} == {0, 1} else weight + 10 * (v > u)

    theirs = sum(nx.shortest_path_length(graph, *ends, uphill) for ends in ((0, 1), (1, 0)))
    assert solve(from_graph(graph, weight=uphill, required=[0, 1])).objective == theirs == 48
    by_name = from_graph(graph, weight=lambda u, v, d: d.get("weight", 9), required=[0, 1])
    assert solve(by_name).objective == 2
    for u, v, data in graph.edges(data=True):
        data["weight"] = math.inf if {u, v} == {0, 1} else 1
    route = solve(from_graph(graph, required=[0, 1])).routes[0]
    assert [graph.edges[key]["weight"] for key in route.edge_keys] == [1] * 8


def test_an_infinite_entry_of_a_sparse_matrix_is_no_edge():
    matrix = scipy.sparse.csr_array([[0, math.inf], [math.inf, 0]])
    assert solve(from_graph(matrix, required=[0, 1])).status == "infeasible"
