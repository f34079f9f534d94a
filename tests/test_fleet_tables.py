"""Fleets from tables of stops and of vehicles, from frames, and on a prepared network."""

import pandas as pd
import pytest
import steinercut
from helpers import ROOT
from steinercut import InputError

TOWN = ROOT / "instances" / "town"
NETWORK = "u,v,cost,time\nD,A,4,10\nA,B,3,10\nB,C,5,10\nC,D,6,10\n"
CLOCK = {"time": "time", "time_unit": "minutes"}


@pytest.fixture
def pose(file):
    def posed(stops="node\nA\n", vehicles=1, **options):
        table = file(vehicles, "vans.csv") if isinstance(vehicles, str) else vehicles
        given = {"depot": "D", "stops": file(stops, "stops.csv"), "vehicles": table} | options
        return steinercut.read(file(NETWORK, "net.csv"), **given)

    return posed


def test_a_number_of_vehicles_with_one_capacity(pose):
    instance = pose("node,demand\nA,4\nB,4\nC,4\n", 2, capacity=8)
    assert instance.to_dict()["vehicles"] == [{"start": "D", "count": 2, "capacity": 8}]
    assert steinercut.solve(instance).objective == 26


def test_each_depot_gets_the_vehicles(pose):
    kinds = pose(vehicles=2, depot=None, depots=["D", "B"]).to_dict()["vehicles"]
    assert [(kind["start"], kind["count"]) for kind in kinds] == [("D", 2), ("B", 2)]


def test_every_column_of_the_vehicles(pose):
    vans = (
        "Name;Count;Capacity (kg);capacity_m3;Start;End;Shift;Fee;Max cost;Skills;"
        "Break window;Break duration\n"
        "Van;any;800;4,5;A;free;08:00-12:00;30;90;cold, Lift;10:00-10:30;0:15\n"
        "Bike;;50;1;;;09:00-11:00;;;;;\n"
    )
    data = pose("node,demand_m3,demand_kg\nB,1,20\n", vans, **CLOCK).to_dict()
    assert data["jobs"] == [{"node": "B", "delivery": [1, 20]}]
    assert data["vehicles"] == [
        {"start": "A", "end": None, "count": None, "capacity": [4.5, 800], "shift": [0, 240]}
        | {"fee": 30, "max_cost": 90, "skills": ["cold", "lift"], "breaks": [[120, 150, 15]]}
        | {"name": "Van"},
        {"start": "D", "capacity": [1, 50], "shift": [60, 180], "name": "Bike"},
    ]


def test_every_column_of_the_stops(pose):
    stops = (
        "name,node,demand,pickup,prize,skills,service,window,after,carried\n"
        "Mill,A,2,1,,cold,5,08:00-09:00; 10:00-11:00,,\n"
        "Shop,B,,,40,,,,mill,3\n"
    )
    data = pose(stops, capacity=9, start="08:00", **CLOCK).to_dict()
    assert data["jobs"] == [
        {"node": "A", "name": "Mill", "delivery": 2, "pickup": 1, "skills": ["cold"]}
        | {"service": 5, "windows": [[0, 60], [120, 180]]},
        {"node": "B", "name": "Shop", "prize": 40},
    ]
    assert data["pairs"] == [[0, 1, 3]]


def test_further_windows_in_numbered_columns(pose):
    stops = "node,earliest,latest,earliest2,latest2\nA,0,5,30,40\nB,,,,\n"
    jobs = pose(stops, time="time").to_dict()["jobs"]
    assert [job.get("windows") for job in jobs] == [[[0, 5], [30, 40]], None]


def test_the_rows_of_a_group_are_one_job(pose):
    stops = "node,site,demand\nB,Mill,2\nC,Mill,\n"
    instance = pose(stops, stops_group="site", capacity=5)
    assert instance.to_dict()["jobs"] == [{"nodes": ["B", "C"], "delivery": 2}]
    assert steinercut.solve(instance).routes[0].served == ["C"]


def test_streets_to_serve_with_their_lengths_as_loads(pose):
    instance = pose(vehicles=3, cover="all", street_load="cost", capacity=11)
    streets = [job for job in instance.to_dict()["jobs"] if "edges" in job]
    assert [job["delivery"] for job in streets] == [4, 3, 5, 6]
    assert steinercut.solve(instance).objective == 32


@pytest.mark.parametrize(
    ("stops", "vans", "file_name", "line", "words"),
    [
        ("node\nA\n", "name,count\nVan,1\nBike,two\n", "vans", 3, "two"),
        ("node\nA\n", "name,count\nVan,1.5\n", "vans", 2, "count"),
        ("node,demand\nA,1\n", "name,capacity\nVan,-5\n", "vans", 2, "-5"),
        ("node\nA\n", "name,start\nVan,D\nBike,Z\n", "vans", 3, "Z"),
        ("node\nA\n", "name,break_duration\nVan,30\n", "vans", 2, "break_window"),
        ("node\nA\n", "name,count\n", "vans", 1, "no rows"),
        ("node\nA\n", "name,count\nVan,2\nTotal,2\n", "vans", 3, "is a sum"),
        ("node\nA\n", "name,count\nVan,2\nAs of May\n", "vans", 3, "stands alone"),
        ("node,demand\nA,1\nB,much\n", 1, "stops", 3, "much"),
        ("name,node,after\nMill,A,\nShop,B,Mil\n", 1, "stops", 3, "names no stops"),
        ("name,node,after\nMill,A,Mill\n", 1, "stops", 2, "is this stop"),
        ("node,carried\nA,3\n", 1, "stops", 2, "under 'after'"),
        ("node,earliest,latest\nA,9,5\n", 1, "stops", 2, "window|closes|before"),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_an_error_names_the_table_and_its_line(pose, stops, vans, file_name, line, words):
    with pytest.raises(InputError, match=words) as error:
        pose(stops, vans)
    assert (str(error.value.file).endswith(f"{file_name}.csv"), error.value.line) == (True, line)


@pytest.mark.parametrize(
    ("stops", "vans", "words"),
    [
        ("node\nA\n", "name,count,speed\nVan,1,50\n", "speed"),
        ("node,demand_kg\nA,1\n", "name,capacity_m3\nVan,1\n", "any amount fits"),
        ("node,weight\nA,1\n", 1, "may be a load"),
        ("node,priority\nA,1\n", 1, "--serve-what-fits"),
    ],
)
def test_what_is_not_used_is_named(pose, stops, vans, words):
    with pytest.warns(UserWarning) as caught:
        pose(stops, vans)
    assert any(words in str(warning.message) for warning in caught)


def test_frames_and_a_prepared_network_pose_what_the_files_do():
    files = {"stops": TOWN / "orders.csv", "vehicles": TOWN / "vans.csv"}
    expected = steinercut.read(TOWN / "town.osm", **files).to_dict()
    assert (len(expected["jobs"]), len(expected["vehicles"])) == (23, 2)
    network = steinercut.read_network(TOWN / "town.osm")
    frames = {key: pd.read_csv(path) for key, path in files.items()}
    assert network.pose(**files).to_dict() == expected
    assert network.pose(**frames).to_dict() == expected
