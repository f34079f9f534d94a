"""Stops: their tables, their way onto the network, their names, and their clock times."""

import datetime
import json
import random

import geopandas as gpd
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pyproj
import pytest
import shapely
import steinercut
import towns
from steinercut import InputError, from_graph, read, solve
from steinercut.io.streets.earth import in_space
from steinercut.io.streets.index import SegmentIndex, nearest_points
from towns import CORNERS, at, graph, square


def customers(result, key="node"):
    return [stop[key] for stop in result.stops if stop["role"] == "customer"]


POINT = {"type": "Point", "coordinates": at(1, 1)}


@pytest.mark.parametrize(
    "table",
    [
        "stop_id,stop_name,stop_lat,stop_lon\n1,Mill,50.0009,7.0014\n",
        "id,Name,Lat (deg),Lon (deg)\n1,Mill,50.0009,7.0014\n",
        "Customer Name;GPS Latitude;GPS Longitude\nMill;50,0009;7,0014\n",
        "name,long name,pickupLat,pickupLng\nMill,Old Mill,50.0009,7.0014\n",
        "name,POINT_X,POINT_Y\nMill,7.0014,50.0009\n",
        "id,name,where\n1,Mill,POINT Z (7.0014 50.0009 3)\n",
        'name,"lat, lon"\nMill,"50.0009, 7.0014"\n',
        "name,lnglat\nMill,7.0014 50.0009\n",
        "osmid,name,lat,lon\n99,Mill,50.0009,7.0014\n",
        "node,name,lat,lon\n3,Mill,50,7\n",
        "node,name,lat,lon\n,Mill,50.0009,7.0014\n",
        "name,geom\nMill,SRID=3857;POINT(779392.3 6446431.7)\n".replace(",", "\t"),
        json.dumps({"type": "Feature", "properties": {"name": "Mill"}, "geometry": POINT}),
    ],
)
def test_positions_as_people_write_them(table, file):
    result = solve(from_graph(square(), depot=1, stops=file(table)))
    assert (customers(result), customers(result, "name")) == ([3], ["Mill"])


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("id,N,E\n1,50.0009,7.0014\n", "line 1: 'N' and 'E' may hold positions"),
        ('id,place\n1,"50.0009, 7.0014"\n', "line 1: 'place' may hold positions"),
        ("id,a,b\n1,50,7.001\n", "line 1: 'a' and 'b' may hold positions"),
        ("id,lat,lgn\n1,50,7\n", "line 1: 'lat' may hold positions"),
        ("from_lat,from_lon,to_lat,to_lon\n50,7,50,7\n", "could each be the longitude"),
        ("x,y\n7,50\n50.0009,7.0014\n", "line 3: .* longitude and latitude are swapped"),
        ("lon,lat\n50,170\n", "line 2: .* are they swapped"),
        ("x,y\n356700,5540500\n", "line 2: .* name its system with --stops-crs"),
        ("x,y\n1,2\n3,4\n", "all stops lie off the network"),
        ("name,lon,lat\nMill,7,\n", "line 2: the latitude is missing"),
        ("name,lon,lat\nMill,7,50\nPond,,\n", "line 3: the position is missing"),
        ('name,wkt\nMill,"LINESTRING (7 50, 7 51)"\n', "line 2: a stop must be one point"),
    ],
)
def test_doubtful_positions_are_refused(table, cause, file):
    with pytest.raises(InputError, match=cause):
        from_graph(square(), depot=1, stops=file(table))


def test_a_name_may_start_like_a_comment(file):
    stops = file("name,where\n# all, or none\n#12 High Street,POINT (7 50)\n")
    assert customers(solve(from_graph(square(), stops=stops)), "name") == ["#12 High Street"]


def test_an_id_beside_other_numbers_is_a_node(file):
    stops = file("id,kilos,litres\n3,1.250,0.125\n")
    assert customers(solve(from_graph(square(), depot=1, stops=stops))) == [3]


def test_a_table_in_another_system_needs_only_its_name(file):
    x, y = pyproj.Transformer.from_crs(4326, 25832, always_xy=True).transform(*at(1, 1))
    instance = from_graph(square(), stops=file(f"Easting,Northing\n{x},{y}\n"), stops_crs=25832)
    assert solve(instance).snaps == [
        {"longitude": 7.0014, "latitude": 50.0009, "node": 3, "metres": 0}
    ]
    assert from_graph(square(), required=[(x, y)], stops_crs=25832).to_dict()["required"] == [3]


def test_frames_and_points_are_stops():
    frame = pd.DataFrame(
        {"lon": [7.0014], "lat": [50.0009], "boxes": [4]}, pd.Index(["Mill"], name="name")
    )
    point = shapely.Point(at(1, 1))
    layer = gpd.GeoDataFrame(frame[["boxes"]], geometry=[point], crs=4326).to_crs(25832)
    for options in ({"stops": frame}, {"stops": layer}, {"required": layer}):
        (_, mill, _) = solve(from_graph(square(), depot=1, **options)).to_dict()["stops"]
        assert (mill["node"], mill["name"], mill["columns"]["boxes"]) == (3, "Mill", 4)
    for required in (
        point,
        [point],
        shapely.MultiPoint([point]),
        layer.geometry,
        np.array([at(1, 1)]),
    ):
        instance = from_graph(square(), depot=shapely.Point(at(0, 0)), required=required)
        assert solve(instance).routes[0].served == [3]


def test_a_stop_that_is_called_like_a_header_is_a_stop(file):
    path = file("u,v,cost\nDepot,Customer,5\nCustomer,Bad Ems,7\n")
    listed = read(path, stops=file("Depot\nCustomer\nBad Ems\n", "stops"))
    assert listed.to_dict()["required"] == ["Depot", "Customer", "Bad Ems"]
    with pytest.warns(UserWarning, match="'Customer', is taken for that node"):
        assert len(read(path, stops=file("Customer\nDepot\n", "stops")).to_dict()["required"]) == 2
    assert read(path, stops=file("node\nBad Ems\n", "stops")).to_dict()["required"] == ["Bad Ems"]


def test_names_reach_the_result_but_not_the_instances_hash(file):
    stops = file("node,name,phone\n2,Bakery,007\n2,Florist,\n3,School,1\n", "stops")
    instance = from_graph(square(), stops=stops, depot=1, end="School")
    assert instance.to_dict() == from_graph(square(), required=[2, 3], depot=1, end=3).to_dict()
    result = solve(instance)
    assert [(s["role"], s.get("name"), s["leg"], s["total"]) for s in result.stops] == [
        ("start", None, 0, 0),
        ("customer", "Bakery", 100, 100),
        ("customer", "Florist", 0, 100),
        ("customer", "School", 100, 200),
        ("end", "School", 0, 200),
    ]
    assert result.stops[1]["columns"] == {"phone": "007"}
    assert "Bakery, Florist, School" in result.summary()
    assert (
        steinercut.Result.from_dict(json.loads(json.dumps(result.to_dict()))).stops == result.stops
    )


def test_stops_at_one_node_each_have_their_own_prize_and_demand(file):
    stops = file("node,name,prize,demand\n2,a,300,2\n2,b,300,2\n2,c,500,3\n2,d,9,9\n", "stops")
    town = nx.Graph(square())
    instance = from_graph(town, stops=stops, depot=1, capacity=4)
    result = solve(instance)
    assert (result.objective, sorted(customers(result, "name"))) == (400, ["a", "b"])
    assert [(s["name"], s["node"]) for s in result.stops if s["role"] == "unserved"] == [
        ("c", 2),
        ("d", 2),
    ]
    assert result.routes[0].edge_keys == [(1, 2), (1, 2)]
    assert steinercut.check(steinercut.from_dict(instance.to_dict()), result.to_dict()) == 400
    assert solve(from_graph(town, stops=stops, depot=1, budget=200)).objective == 1109
    records = {"prizes": [[2, 300], [2, 500]], "demands": [[2, 1], [2, 9]], "capacity": 4}
    assert solve(from_graph(town, depot=1, **records)).objective == 100
    assert solve(from_graph(town, depot=1, prizes=[[2, 5], [2, 5]], budget=200)).objective == 5


LONG_STREET = {1: (0, 0), 2: (10, 0), 3: (0, 1), 4: (5, 1)}


def test_the_nearest_street_is_split_in_both_directions():
    town = graph(LONG_STREET, [[2, 1, 3, 4]])
    stops = [at(7, -0.2), at(5, 0.1), at(5, -0.1)]
    assert solve(from_graph(town, depot=1, required=stops[1:2])).routes[0].served == [4]
    instance = from_graph(town, depot=1, required=stops, snap="street")
    result, edges = solve(instance), instance.to_dict()["edges"]
    assert result.objective == pytest.approx(1400, abs=0.1)
    assert [snap["metres"] for snap in result.snaps] == [20, 10, 10]
    assert len(edges) == 10 and sum(edge[2] for edge in edges) == pytest.approx(3200, abs=1e-9)
    assert result.routes[0].edge_keys == [(1, 2, 0)] * 2 + [(2, 1, 0)] * 2


def test_a_split_follows_the_shape_and_keeps_a_street_one_way(tmp_path):
    town = graph(CORNERS, one_way=[[1, 2, 1]])
    bends = [at(0, 0), at(0, 1), at(1, 1), at(1, 0)]
    town.edges[1, 2, 0].update(length=300, geometry=shapely.LineString(bends))
    instance = from_graph(town, depot=1, end=at(0.5, 1.1), required=[], snap="street")
    assert solve(instance).objective == pytest.approx(150, abs=0.1)
    instance = from_graph(town, depot=1, required=[at(0.5, 1.1)], snap="street")
    steinercut.write(instance, solve(instance), tmp_path / "route.geojson")
    route = json.loads((tmp_path / "route.geojson").read_text())["features"][0]["geometry"]
    expected = np.array([*bends[:2], at(0.5, 1), *bends[2:], at(0, 0)])
    assert np.array(route["coordinates"]) == pytest.approx(expected, abs=1e-7)


def test_the_index_finds_what_a_full_search_does():
    rng = np.random.default_rng(0)
    # Around the date line, where longitudes jump.
    starts = in_space(rng.uniform((179.9, 60), (180.1, 60.1), (5000, 2)))
    ends, wanted = starts + rng.normal(0, 80, starts.shape), rng.random(5000) < 0.01
    index = SegmentIndex.of(starts, ends, np.zeros(len(starts)))
    for point in in_space(rng.uniform((179.8, 59.9), (180.2, 60.2), (100, 2))):
        distances, _ = nearest_points(starts, ends - starts, point)
        assert index.nearest(point[None])[0] == distances.argmin()
        among_wanted = np.where(wanted, distances, np.inf).argmin()
        assert index.only(wanted).nearest(point[None])[0] == among_wanted


def with_traps():
    """Node 5 cannot be left, 6 cannot be reached, 7 and 8 are an island, and 9 and 10 a far one."""
    places = {5: (0.4, -0.3), 6: (-0.3, 1), 7: (2, 0), 8: (2, 1), 9: (40, 0), 10: (40, 1)}
    return graph(CORNERS | places, [[1, 2, 3, 4, 1], [7, 8], [9, 10]], [[1, 5], [6, 4]])


@pytest.mark.parametrize("snap", ["node", "street"])
@pytest.mark.parametrize("depot", [3, at(1.9, 1), None])
def test_stops_snap_to_where_the_vehicle_can_get_and_return(depot, snap):
    stops = [at(0.4, -0.3), at(-0.3, 1), at(2, 0)]
    result = solve(from_graph(with_traps(), depot=depot, required=stops, snap=snap))
    assert result.objective == 400
    assert [snap["metres"] for snap in result.snaps][-3:] == pytest.approx(
        [50 if snap == "node" else 30, 30, 100], abs=0.2
    )


def test_stops_stay_where_they_are_if_a_route_joins_them():
    on_island = from_graph(with_traps(), required=[at(2, 0), at(2, 1)])
    assert solve(on_island).routes[0].served == [7, 8]
    one_way = from_graph(with_traps(), depot=at(-0.3, 1), end=at(0.4, -0.3), required=[at(1, 1)])
    assert solve(one_way).routes[0].nodes == [6, 4, 3, 2, 1, 5]
    two_towns = {"depots": [at(0, 0), at(40, 0)], "required": [at(1, 0), at(40, 1)]}
    assert solve(from_graph(nx.Graph(with_traps()), variant="CO", **two_towns)).objective == 400


@pytest.mark.parametrize("seed", range(30))
def test_positions_in_a_random_town_always_give_a_route(seed, file):
    rng = random.Random(seed)
    depot, end, *stops = (at(8 * rng.random(), 8 * rng.random()) for _ in range(8))
    options = {"snap": rng.choice(["node", "street"]), "end": rng.choice([None, end])}
    instance = read(file(towns.random_osm(seed)), depot=depot, required=stops, **options)
    assert solve(instance).status == "optimal"


def test_the_stop_that_is_cut_off_gets_the_blame(file):
    stops = file("node,name\n5,Trap\n2,Mill\n3,Pond\n", "stops")
    message = solve(from_graph(with_traps(), stops=stops)).message
    assert message.startswith("node 5 ('Trap') cannot be left for node 2 ('Mill'); --skip-")
    message = solve(from_graph(nx.Graph(with_traps()), required=[7, 2, 3])).message
    assert message.startswith("node 7 cannot be reached from node 2;")
    message = solve(from_graph(with_traps(), depot=1, required=[at(1, 1), at(40, 0)])).message
    assert message.startswith("node 9 cannot be reached from node 1")
    message = solve(from_graph(with_traps(), depot=5, required=[at(1, 1), at(0, 1)])).message
    assert message.startswith("depot 5 is cut off")


def test_skipping_routes_the_rest_and_lists_those_left_out(file):
    places = {"Mill": at(1, 1), "Isle": at(40, 0), "Sea": at(0, 90)}
    rows = "".join(f"{name},,{x},{y},1\n" for name, (x, y) in places.items())
    stops = file(f"name,node,lon,lat,prize\n{rows}Trap,5,,,1\n", "stops")
    result = solve(from_graph(with_traps(), depot=1, stops=stops, skip_unreachable=True))
    assert (result.objective, customers(result, "name")) == (400, ["Mill"])
    assert {stop["name"] for stop in result.skipped} == {"Isle", "Sea", "Trap"}
    assert "skipped    Sea, Isle, Trap" in result.summary()
    everything = solve(from_graph(with_traps(), required="all", skip_unreachable=True))
    assert [stop["node"] for stop in everything.skipped] == [5, 6, 7, 8, 9, 10]
    open_route = from_graph(with_traps(), depot=6, end=5, required="all", skip_unreachable=True)
    assert [stop["node"] for stop in solve(open_route).skipped] == [7, 8, 9, 10]
    with pytest.raises(InputError, match="if it is the depot that is cut off"):
        from_graph(with_traps(), depot=7, required=[1, 2], skip_unreachable=True)


TIMED = "u,v,cost,time\n1,2,5,5\n2,3,5,5\n"
DAY = {"depot": 1, "start": "08:00", "horizon": "18:00", "time_unit": "minutes"}


@pytest.mark.parametrize(
    ("cells", "options", "window"),
    [
        ("09:00,10:30,5", {}, [60, 150, 5]),
        ("9 am,1:30 PM,0:05", {}, [60, 330, 5]),
        ("07:00,08:30:30,", {}, [0, 30.5, 0]),
        ("2026-01-05 09:00:00,2026-01-05T10:00,0", {}, [60, 120, 0]),
        (",,", {}, [0, 600, 0]),
        ("60,90,5", {}, [60, 90, 5]),
        ("09:00,10:30,0:15", {"time_unit": "hours"}, [1, 2.5, 0.25]),
        ("23:00,01:00,0", {"start": "22:00", "horizon": "6:00"}, [60, 180, 0]),
        ("01:00,02:00,0", {"start": "22:00", "horizon": "6:00"}, [180, 240, 0]),
        ("01:00,,0", {"start": "22:00", "horizon": "6:00"}, [180, 480, 0]),
        ("21:00,,0", {"start": "22:00", "horizon": "6:00"}, [0, 480, 0]),
        ("25:00,26:00,0", {"start": datetime.time(22), "horizon": 480}, [180, 240, 0]),
    ],
)
def test_windows_take_clock_times(cells, options, window, file):
    stops = file(f"node,earliest,latest,service\n2,{cells}\n", "stops")
    assert read(file(TIMED), stops=stops, **DAY | options).to_dict()["windows"] == [[2, *window]]


@pytest.mark.parametrize(
    ("cells", "options", "cause"),
    [
        (
            "09:00,10:30",
            {"start": None, "horizon": 99},
            "line 2: 09:00 is a clock time; .* --start",
        ),
        ("09:00,10:30", {"time_unit": None}, "--time-unit seconds|minutes|hours"),
        ("09:00,10", {}, "line 2: .* mixes a clock time and a number"),
        ("09:00,10:75", {}, "line 2: the latest '10:75' is no clock time"),
        ("2026-01-05 09:00,2026-01-06 10:00", {}, "line 2: .* on 2026-01-05 and 2026-01-06"),
        ("06:00,07:00", {}, "line 2: the window closes at 07:00, before the route starts"),
        ("11:00,10:00", {}, "line 2: the window opens at 11:00, after it closes at 10:00"),
        ("09:00,10:30", {"start": "8"}, "the start '8' is no clock time"),
    ],
)
def test_doubtful_clock_times_are_refused(cells, options, cause, file):
    with pytest.raises(InputError, match=cause):
        read(
            file(TIMED), stops=file(f"node,earliest,latest\n2,{cells}\n", "stops"), **DAY | options
        )


def test_two_windows_at_one_node_come_back_as_clock_times(file, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["node", "name", "earliest", "latest", "service"])
    for name, hour in (("late", 15), ("early", 9)):
        stay = datetime.timedelta(minutes=10)
        book.active.append([3, name, datetime.time(hour), datetime.time(hour + 1), stay])
    book.save(tmp_path / "stops.xlsx")
    result = solve(read(file(TIMED), stops=tmp_path / "stops.xlsx", **DAY))
    assert (result.objective, customers(result), customers(result, "start")) == (
        20,
        [3, 3],
        ["09:00", "15:00"],
    )
    assert (result.stops[0]["start"], result.stops[-1]["arrival"]) == ("08:00", "15:20")
    assert "early: arrival 08:10, wait 0:50, start 09:00, end 09:10" in result.summary()
    by_mapping = read(file(TIMED), windows={3: ("9:00", datetime.time(10), 0)}, **DAY)
    assert by_mapping.to_dict()["windows"] == [[3, 60, 120, 0]]
