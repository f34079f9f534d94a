"""Stops, matrices and workbooks as other tools export them, and what we write for those tools."""

import csv
import json
import re
import zipfile
from io import StringIO

import networkx as nx
import openpyxl
import pytest
import steinercut
import towns
from steinercut import InputError, from_graph, read, solve
from steinercut.io.output.spreadsheet import csv_text

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

RING = "u,v,cost,time\nD,A,10,10\nA,B,10,10\nB,D,10,10\n"
SHIFT = {"time_unit": "minutes", "start": "08:00", "horizon": "18:00"}


@pytest.fixture
def posed(file):
    def pose(stops, **options):
        return read(file(RING, "net.csv"), depot="D", stops=file(stops), **options)

    return pose


@pytest.mark.parametrize(
    ("stops", "options", "window"),
    [
        ("node,tw_start,tw_end,service_min\nA,09:00,10:00,20", {}, [60, 120, 20]),
        ("node,Slot From,Slot To,dwell_s\nA,09:00,10:00,90", {}, [60, 120, 1.5]),
        ("node,TimeWindowStart1,TimeWindowEnd1,ServiceTime\nA,9 AM,1 PM,5", {}, [60, 300, 5]),
        ("node,time_window\nA,09:00-10:00", {}, [60, 120, 0]),
        ("node,Delivery slot\nA,9am to 1pm", {}, [60, 300, 0]),
        ("node,window\nA,2026-05-04 09:00 \u2013 2026-05-04 10:00", {}, [60, 120, 0]),
        ("node,window\nA,30-90", {}, [30, 90, 0]),
        ("node,deadline\nA,10:00", {}, [0, 120, 0]),
        ("node,service\nA,1.5 h", {}, [0, 600, 90]),
        ("node,service\nA,10", {}, [0, 600, 10]),
        ("node,open,close\nA,10:00,00:00", {}, [120, 960, 0]),
        ("node,open,close\nA,10:00,02:00", {}, [120, 1080, 0]),
        ("node,open,close\nA,00:00,00:00", {}, [0, 960, 0]),
        (
            "node,a,b,c\nA,09:00,10:00,5",
            {"window_columns": "a,b", "service_column": "c"},
            [60, 120, 5],
        ),
        ("node,when\nA,09:00-10:00", {"window_columns": ["when"]}, [60, 120, 0]),
    ],
)
def test_windows_and_service_times(stops, options, window, posed):
    assert posed(stops, **SHIFT, **options).to_dict()["windows"] == [["A", *window]]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("08:00-10:00 14:00-16:00", "a stop can have one window"),
        ("8-12", "may be hours of the day"),
        ("12:00-09:00", "opens at 12:00, after it closes"),
        ("09:00", "is not like 08:00-12:00"),
    ],
)
def test_windows_that_cannot_be_read(cell, cause, posed):
    with pytest.raises(InputError, match=f"line 2: .*{cause}"):
        posed(f"node,slot\nA,{cell}", **SHIFT)


@pytest.mark.parametrize(
    ("stops", "options", "titles"),
    [
        ("node,tw_start,tw_end\nA,09:00,10:00", {}, "'tw_start', 'tw_end'"),
        ("node,service_min,phone\nA,5,123", {}, "'service_min'"),
        ("node,wann\nA,09:00-10:00", {}, "'wann'"),
        ("node,open,close,open2\nA,09:00,10:00,14:00", SHIFT, "'open2'"),
    ],
)
def test_times_that_are_not_applied_are_named(stops, options, titles, posed):
    with pytest.warns(UserWarning, match=f"service times in {titles} of the stops are not applied"):
        posed(stops, **options)
    posed(stops, **options, ignore_columns=titles.replace("'", ""))


def test_times_in_a_table_of_places_are_named(file):
    with pytest.warns(UserWarning, match="service times in 'due' of the stops are not applied"):
        read(file("name,lon,lat,due\nA,7.1,50.1,09:00\nB,7.2,50.2,10:00\n"))


def test_other_columns_are_no_times(posed):
    assert posed("node,service,to,service_id\nA,express,Mr Smith,7").problem == "stsp"
    with pytest.warns(UserWarning, match="no column of windows or service times that we know"):
        posed("node,a,b\nA,1,2", horizon=99)
    with pytest.warns(UserWarning, match="'service_min' names a unit, but the travel times"):
        posed("node,service_min\nA,1", horizon=99)


def test_windows_need_no_horizon(posed):
    clock = {"time_unit": "minutes", "start": "08:00"}
    route = solve(posed("node,open,close\nA,20:00,\nB,,08:30", **clock)).routes[0]
    assert (route.served, route.times[1]["start"]) == (["B", "A"], 720)
    assert solve(posed("node,earliest\nA,1000\nB,5", time="time")).objective == 30


def test_a_depot_that_is_listed_again(file):
    with pytest.warns(UserWarning, match="3 of the depots are at node 'D', and count as one"):
        read(file(RING), depots=["D"] * 3, required=["A"], variant="CO")


GPX = """<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">
<wpt lon="{}" lat="{}"><name>Baker</name><desc>Ring twice</desc></wpt></gpx>"""
KML = """<kml><Document><Folder><Placemark><name>Baker</name><ExtendedData>
<Data name="desc"><value>Ring twice</value></Data></ExtendedData>
<Point><coordinates> {}, {},0 </coordinates></Point></Placemark></Folder></Document></kml>"""


@pytest.mark.parametrize("form", ["gpx", "route", "kml", "kmz"])
def test_stops_in_gpx_and_kml(form, file):
    text = (KML if form.startswith("k") else GPX).format(*towns.at(1, 1))
    if form == "route":
        text = text.replace("<wpt", "<rte><rtept").replace("</wpt>", "</rtept></rte>")
    path = file(text)
    if form == "kmz":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("doc.kml", text)
    stop = solve(from_graph(towns.square(), depot=1, stops=path)).stops[1]
    assert (stop["node"], stop["name"], stop["columns"]) == (3, "Baker", {"desc": "Ring twice"})


def test_streets_in_kml(file):
    line = (
        "<Placemark><LineString><coordinates>7,50 7.0014,50</coordinates></LineString></Placemark>"
    )
    path = file(KML.format(7, 50).replace("<Folder>", f"<Folder>{line}"))
    with pytest.warns(UserWarning, match="1 other objects of the KML file"):
        assert solve(read(path, required="all")).objective == pytest.approx(200, abs=1)
    with pytest.raises(InputError, match="line 2: the lon 'east' is not a number"):
        read(file(GPX.format("east", 50)))


SECONDS = [[0, 240, 180], [540, 0, None], [480, 120, 0]]
METRES = [[0, 6300, 5600], [2850, 0, None], [2200, 3600, 0]]
PAIRS = [(i, j, SECONDS[i][j], METRES[i][j]) for i in range(3) for j in range(3)]
VALHALLA = [
    {"from_index": i, "to_index": j, "time": time, "distance": metres and metres / 1000}
    for i, j, time, metres in PAIRS
]
GOOGLE = [
    {"status": "OK", "duration": {"value": time}, "distance": {"value": metres}}
    if time is not None
    else {"status": "ZERO_RESULTS"}
    for _, _, time, metres in PAIRS
]
ROUTES = [
    {"originIndex": i, "destinationIndex": j, "duration": f"{time}s", "distanceMeters": metres}
    if time is not None
    else {"originIndex": i, "destinationIndex": j, "condition": "ROUTE_NOT_FOUND"}
    for i, j, time, metres in PAIRS
]
REPLIES = {
    "graphhopper": {"times": SECONDS, "distances": METRES},
    "valhalla": {"sources_to_targets": [VALHALLA[:3], VALHALLA[3:6], VALHALLA[6:]]},
    "valhalla, flat": {"sources_to_targets": VALHALLA[::-1], "units": "kilometers"},
    "google": {
        "origin_addresses": list("ABC"),
        "rows": [{"elements": GOOGLE[at : at + 3]} for at in (0, 3, 6)],
    },
    "routes": [{key: value for key, value in cell.items() if value} for cell in ROUTES[::-1]],
}


@pytest.mark.parametrize("service", REPLIES)
def test_replies_of_routing_services(service, file):
    path = file(json.dumps(REPLIES[service]))
    by_time, by_length = (solve(read(path, weight=weight)) for weight in ("time", "distance"))
    assert (by_time.objective, by_time.unit) == (840, "s")
    assert (by_length.objective, by_length.unit) in ((12050, "m"), (12.05, "km"))


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ({"durations": [[0, -0.3], [1, 0]]}, "duration -0.3 from place 0 to place 1, .* write 0"),
        ({"sources_to_targets": VALHALLA[:6]}, "6 of the 9 pairs"),
        ({"sources_to_targets": [[1]]}, "not the whole reply"),
        ({"origin_addresses": [], "status": "REQUEST_DENIED"}, "Google answered 'REQUEST_DENIED'"),
        (REPLIES["google"] | {"destination_addresses": list("XYZ")}, "not the destinations"),
    ],
)
def test_replies_that_hold_no_matrix(reply, cause, file):
    with pytest.raises(InputError, match=cause):
        read(file(json.dumps(reply)))


@pytest.mark.parametrize("marker", [2**31 - 1, 2**32 - 1, 2**63 - 1, 99999, 1e9, 3.4028235e38])
def test_a_number_that_stands_for_no_route(marker, file):
    path = file(",A,B,C\nA,0,4,X\nB,9,0,X\nC,X,X,0\n".replace("X", str(marker)))
    with pytest.warns(
        UserWarning, match=re.escape(f"4 cells hold {marker}, which is taken for no")
    ):
        assert solve(read(path, skip_unreachable=True)).objective == 13
    with pytest.warns(UserWarning, match="taken for a cost; .* --skip-unreachable"):
        assert solve(read(path)).objective > marker


def test_zeros_are_doubted_unless_two_places_are_one(file):
    with pytest.warns(UserWarning, match="4 zeros off the diagonal"):
        read(file("0,7,0,6\n7,0,8,0\n0,8,0,90\n6,0,90,0\n"), problem="tsp")
    read(file("0,0,5\n0,0,5\n5,5,0\n"), problem="tsp")


@pytest.mark.parametrize("title", ["[Draft] Roads", "{Survey of May}", "[1] Roads", "[2026]"])
def test_a_title_that_begins_like_json(title, file):
    assert solve(read(file(f"{title}\nu,v,cost\n1,2,4\n"), required="all")).objective == 8


def workbook(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


EDGES = [["u", "v", "cost"], [1, 2, 4], [2, 3, 5]]


@pytest.mark.parametrize(
    "notes",
    [
        {"Sheet1": [["Roads of the county, as surveyed in May"], ["Version", 2], ["By", "us"]]},
        {"Columns": [["u", "first node"], ["v", "second node"], ["cost", "metres"]]},
        {"READ ME": [["Roads"], ["Survey"], ["May"]]},
    ],
)
def test_a_workbook_that_begins_with_a_read_me(notes, tmp_path):
    roads = workbook(tmp_path / "roads.xlsx", notes | {"Roads": EDGES})
    stops = workbook(tmp_path / "stops.xlsx", notes | {"Today": [["node"], [1], [2]]})
    assert solve(read(roads, stops=stops)).objective == 8


def test_sheets_are_chosen_by_name(tmp_path):
    path = workbook(tmp_path / "all.xlsx", {"Roads": EDGES, "Stops": [["node"], [2], [3]]})
    assert solve(read(path, layer="Roads", stops=path, stops_layer="Stops")).objective == 10
    with pytest.warns(UserWarning, match="'Roads' is read, and not the sheet 'Stops'; --layer"):
        read(path, required="all")
    with pytest.raises(InputError, match="there is no sheet 'Road'"):
        read(path, layer="Road")


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_text_stays_text_with_any_separator(separator):
    names = ["a;=1+1;", 'b;"=2"', "c; @SUM(1)", "d\t+3", "e\n=4", "f;;-5+5", " =6", "-7"]
    text = csv_text([name, name, 1] for name in names)
    for row in csv.reader(StringIO(text, newline=""), delimiter=separator):
        assert not [cell for cell in row if cell.strip()[:1] in tuple("=+-@") and cell != "-7"]
    assert csv_text([["a;b", "-7"]]) == "a;b,-7\r\n"


def test_a_route_across_the_date_line(tmp_path):
    graph = nx.Graph([("west", "east", {"length": 1})], crs="epsg:4326")
    nx.set_node_attributes(
        graph, {"west": {"x": 179.99, "y": -16}, "east": {"x": -179.97, "y": -17}}
    )
    instance = from_graph(graph, depot="west", end="east", required=[])
    result = solve(instance)

    def written(name):
        steinercut.write(instance, result, tmp_path / name)
        return (tmp_path / name).read_text()

    geometry = json.loads(written("a.geojson"))["features"][0]["geometry"]
    crossing = pytest.approx(-16.25)
    assert geometry["type"] == "MultiLineString"
    assert geometry["coordinates"] == [
        [[179.99, -16], [180, crossing]],
        [[-180, crossing], [-179.97, -17]],
    ]
    segments = written("a.gpx").split("<trkseg>")[1:]
    longitudes = [re.findall(r'lon="(.*?)"', segment) for segment in segments]
    assert longitudes == [["179.9900000", "179.9999999"], ["-180.0000000", "-179.9700000"]]
    assert re.search(r"-16\.0, ?179\.99, ?-17\.0, ?180\.03", written("a.html"))
