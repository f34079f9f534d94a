"""VROOM's requests and replies, CVRPLIB's solutions, `check`, and what a fleet's drivers get."""

import csv
import json

import pytest
import samples
import steinercut
from helpers import ROOT, command
from steinercut import InputError
from steinercut.io.output.vroom import polyline

TOWN = ROOT / "instances" / "town"
DEPOT, MILL, SHOP = [7.009994, 50.000829], [7.016742, 50.008303], [7.000487, 50.008707]


def request(**changes):
    return json.loads(samples.VROOM) | changes


def reply_to(given, *words):
    done = command("solve", *words, "--vroom", input=json.dumps(given))
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_a_request_from_standard_input_gets_vrooms_reply():
    reply = reply_to(request(), "-")
    assert (reply["code"], reply["summary"]["cost"], reply["summary"]["priority"]) == (0, 45, 5)
    assert [(job["id"], job["reason"]) for job in reply["unassigned"]] == [(11, "no room is left")]
    (route,) = reply["routes"]
    assert (route["vehicle"], route["delivery"], route["pickup"]) == (7, [3], [0])
    steps = [(own["type"], own["arrival"], own["duration"], own["load"]) for own in route["steps"]]
    assert steps == [("start", 0, 0, [3]), ("job", 20, 20, [0]), ("end", 105, 45, [0])]


def test_shipments_breaks_and_an_open_start():
    shipment = {"amount": [2], "pickup": {"id": 1, "location_index": 2}}
    shipment["delivery"] = {"id": 1, "location_index": 1, "time_windows": [[1100, 1200]]}
    rest = {"id": 9, "time_windows": [[1000, 1010]], "service": 30}
    van = {"id": 1, "end_index": 0, "capacity": [2], "time_window": [1000, 2000], "breaks": [rest]}
    (route,) = reply_to(request(jobs=[], shipments=[shipment], vehicles=[van]), "-")["routes"]
    steps = {step["type"]: step for step in route["steps"]}
    assert set(steps) == {"break", "pickup", "delivery", "end"}
    assert (route["cost"], steps["break"]["id"], steps["end"]["arrival"]) == (25, 9, 1110)
    assert (steps["pickup"]["load"], steps["delivery"]["waiting_time"]) == ([2], 55)


def test_a_request_on_a_map_gets_the_streets_geometry():
    jobs = [{"id": at, "location": place} for at, place in enumerate([MILL, SHOP])]
    given = {"vehicles": [{"id": 1, "start": DEPOT, "end": DEPOT}], "jobs": jobs}
    reply = reply_to(given, TOWN / "town.osm", "--request", "-", "--weight", "time")
    (route,) = reply["routes"]
    assert route["distance"] == reply["summary"]["distance"] > 2500
    assert route["cost"] == route["duration"]
    assert len(route["geometry"]) > 100
    assert "OpenStreetMap" in reply["attribution"]


def test_the_polyline_of_a_known_line():
    # The first step is 1 north and -1 east in the fifth decimal, and the second is 16 north.
    assert polyline([(-0.00001, 0.00001), (-0.00001, 0.00017)]) == "A@_@?"


@pytest.mark.parametrize(
    ("part", "field"),
    [
        ("jobs", {"setup": 30}),
        ("vehicles", {"max_tasks": 3}),
        ("vehicles", {"speed_factor": 0.8}),
        ("vehicles", {"steps": [{"type": "start"}]}),
    ],
)
def test_a_field_that_we_cannot_honour_is_refused_by_name(part, field, file):
    given = request()
    given[part][0] |= field
    with pytest.raises(InputError, match=f"cannot honour the field '{min(field)}'") as error:
        steinercut.read(file(json.dumps(given, indent=1)))
    assert error.value.line > 1


def test_check_takes_vrooms_reply_and_notices_a_broken_one(file):
    asked = file(samples.VROOM, "request.json")
    reply = reply_to(request(), "-")
    done = command("check", asked, file(json.dumps(reply)))
    assert "worth 45\nat most 0.0 % above the best possible" in done.stdout
    reply["routes"][0]["steps"].insert(1, {"type": "job", "id": 11})
    done = command("check", asked, file(json.dumps(reply)))
    assert (done.returncode, done.stdout[:7]) == (1, "invalid")


def test_solution_files_go_out_and_in(file, tmp_path):
    instance = file(samples.CVRP, "three.vrp")
    assert command("solve", instance, "-o", tmp_path / "best.sol").returncode == 0
    first, second, cost = (tmp_path / "best.sol").read_text().splitlines()
    assert (first, sorted(second.split()[2:]), cost) == ("Route #1: 1", ["2", "3"], "Cost 18")
    done = command("check", instance, file("Route #1: 1\nRoute #2: 2\nRoute #3: 3\nCost 24\n"))
    assert "worth 24\nat most 33.4 % above the best possible, by our bound of 18" in done.stdout
    for plan in ("Route #1: 1 2 3\n", "Route #1: 1\n", "Route #1: 1\nRoute #2: 2 3 9\n"):
        assert command("check", instance, file(plan)).stdout.startswith("invalid")


@pytest.fixture
def day(file):
    """Two vans of which one takes a break, and a job that is too heavy for both."""
    stops = "name,node,demand_kg,window,service\n<b>Mill,104,30,09:00-09:30,0:10\n"
    stops += "=Shop,810,40,09:00-09:05,0:10\nQuarry,300,900,,\n"
    vans = "name,capacity_kg,shift,break_window,break_duration\n"
    vans += "<i>Van,50,08:00-12:00,08:30-08:45,0:15\nBike,50,08:00-12:00,,\n"
    tables = {"stops": file(stops, "stops.csv"), "vehicles": file(vans, "vans.csv")}
    instance = steinercut.read(TOWN / "town.osm", depot=207, serve_what_fits=True, **tables)
    return instance, steinercut.solve(instance)


def test_the_stop_list_has_vehicles_times_breaks_loads_and_reasons(day, tmp_path):
    steinercut.write(*day, tmp_path / "plan.csv")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as table:
        rows = list(csv.DictReader(table))
    named = {row["name"]: row for row in rows}
    assert {row["vehicle"] for row in rows if row["role"] == "customer"} == {"<i>Van", "Bike"}
    assert sorted(row["aboard_kg"] for row in rows if row["role"] == "start") == ["30", "40"]
    assert (named["'=Shop"]["start"], named["'=Shop"]["aboard_kg"]) == ("09:00", "0")
    assert (named["Break"]["start"], named["Break"]["end"]) == ("08:30", "08:45")
    assert named["Quarry"]["reason"] == "too heavy for any vehicle"


def test_each_vehicle_has_its_sheet(day, tmp_path):
    steinercut.write(*day, tmp_path / "plan.sheet.html")
    text = (tmp_path / "plan.sheet.html").read_text()
    for words in ("route 1 of 2: &lt;i&gt;Van", "route 2 of 2: Bike", "Break", "wait", "aboard kg"):
        assert words in text
    assert "too heavy for any vehicle" in text
    assert "<b>Mill" not in text


@pytest.mark.parametrize("suffix", [".geojson", ".gpx", ".html", ".json"])
def test_the_other_outputs_have_every_job(day, suffix, tmp_path):
    steinercut.write(*day, tmp_path / f"plan{suffix}")
    text = (tmp_path / f"plan{suffix}").read_text()
    assert all(name in text for name in ("Mill", "Shop", "Quarry"))


def test_a_plan_without_a_proof_says_how_far_it_may_be_from_the_best():
    result = steinercut.solve(steinercut.generate("fleet", nodes=300), time_limit=0.5)
    excess = 100 * (result.objective / result.bound - 1)
    stated = float(result.summary().split("at most ")[1].split(" % above the best possible")[0])
    assert excess <= stated < excess + 0.1


@pytest.mark.parametrize(
    "options",
    [{"depots": 2, "width": 300}, {"cover": 0.2, "one_way": 0.3}, {"turns": 0.3, "capacity": 25}],
)
def test_generated_fleets_have_a_plan(options):
    for seed in range(3):
        instance = steinercut.generate("fleet", nodes=18, seed=seed, **options)
        assert steinercut.solve(instance).status == "optimal"
