"""What the driver gets: the sheet, and distance, duration and attribution in every output."""

import csv
import html
import json
import math
import pickle
import re
from xml.etree import ElementTree

import networkx as nx
import pytest
import steinercut
import towns
from matplotlib.figure import Figure
from steinercut import Result, from_graph, read, solve
from steinercut.result.words import headline
from towns import at, block, osm_xml

ROAD = {"highway": "residential"}


def named(name, **more):
    return ROAD | {"name": name} | more


def written(instance, path):
    steinercut.write(instance, solve(instance), path)
    return path.read_text(encoding="utf-8-sig")


def directions(text, tmp_path, **options):
    (tmp_path / "map.osm").write_text(text)
    page = written(read(tmp_path / "map.osm", **options), tmp_path / "route.sheet.html")
    found = re.findall(r'<tr class="direction"><td></td><td colspan="4">(.*?)</td>', page)
    return [html.unescape(re.sub("<span.*>(.*)</span>", r" [\1]", one)) for one in found]


def test_directions_go_by_street_name(tmp_path):
    places = {1: at(0, 0), 2: at(0, 1), 3: at(0, 2), 4: at(-2, 2), 5: at(-2, 3), 6: at(-2, 4)}
    places |= {7: at(1, 1), 8: at(0, 3), 9: at(-1, 4)}
    ways = [([1, 2, 3, 8], named("High Street")), ([2, 7], named("Side Street"))]
    ways += [([3, 4, 5], named("Mill Road")), ([5, 6], named("Mill Bridge")), ([6, 9], ROAD)]
    assert directions(osm_xml(places, ways), tmp_path, depot=1, required=[9], end=5) == [
        "head north along High Street, 200 m",
        # The bend in Mill Road is no junction.
        "left into Mill Road, 300 m",
        "straight on into Mill Bridge, 100 m",
        "right into an unnamed street, 100 m",
        "turn round, and go back along an unnamed street, 100 m",
        "left into Mill Bridge, 100 m",
    ]


def test_a_fork_a_ferry_and_a_street_that_turns_off(tmp_path):
    places = {1: at(0, 0), 2: at(0, 1), 3: at(-0.2, 2), 4: at(0.2, 2), 5: at(0.2, 3)}
    places |= {6: at(1.2, 2), 7: at(4.2, 2)}
    ways = [([1, 2], named("A")), ([2, 3], named("B")), ([2, 4, 6], named("C")), ([4, 5], ROAD)]
    ways.append(([6, 7], {"route": "ferry", "name": "Elsa"}))
    assert directions(osm_xml(places, ways), tmp_path, depot=1, required=[], end=7)[1:] == [
        "keep right into C, 102 m",
        "right to stay on C, 100 m",
        "take the ferry Elsa, 300 m",
    ]


def roundabout():
    """The arms 11 to 14 lie south, east, north and west. The east one has a low bridge."""
    places = {}
    for node in range(1, 5):
        east, north = math.sin(math.pi * (node - 1) / 2), -math.cos(math.pi * (node - 1) / 2)
        places |= {node: at(0.2 * east, 0.2 * north), node + 10: at(1.2 * east, 1.2 * north)}
    ring = ROAD | {"junction": "roundabout"}
    ways = [([1, 2, 3], ring), ([3, 4, 1], ring), ([11, 1], named("South Road"))]
    ways += [([2, 12], named("East Road", maxheight="3")), ([4, 14], named("West Road"))]
    return osm_xml(places, [*ways, ([13, 3], named("North Road", oneway="yes"))])


@pytest.mark.parametrize("profile", ["drive", "truck"])
def test_a_roundabout_is_one_step(profile, tmp_path):
    options = {"depot": 11, "end": 14, "required": [], "profile": profile}
    assert directions(roundabout(), tmp_path, **options) == [
        "head north along South Road, 100 m",
        "at the roundabout, take the 2nd exit into West Road, 185 m",
    ]


def test_the_stretches_to_cover_are_marked(tmp_path):
    places = {node: at(node, 0) for node in range(1, 4)}
    ways = [([1, 2], named("Long Lane")), ([2, 3], named("Long Lane"))]
    assert directions(osm_xml(places, ways), tmp_path, depot=1, cover=[101]) == [
        "head east along Long Lane, 100 m",
        "continue along Long Lane, 100 m [cover]",
        "turn round, and go back along Long Lane, 200 m",
    ]


def test_the_sheet_has_the_stops_own_columns_and_the_clock(file, tmp_path):
    hostile = "<script>alert(1)</script>"
    rows = (
        f"name,lon,lat,earliest,latest,service,<i>note\n{hostile},{{}},{{}},9:00,10:00,300,a & b\n"
    )
    stops = file(rows.format(*at(0.25, -0.05)), "stops")
    path = file(block(named(hostile)))
    instance = read(path, depot=1, stops=stops, start="08:00", kerb_side=True)
    page = written(instance, tmp_path / "sheet.html")
    assert "<script" not in page and "<i><i>" not in page
    words = html.unescape(re.sub(r"<[^>]*>", "|", page))
    for text in ("arrive 08:00", "start 09:00", "leave 09:05", "a & b", f"{hostile}, on the right"):
        assert text in words
    assert "Open Database License" in words


def test_the_depots_own_row_is_no_stop_on_the_way_back(file):
    rows = "name,lon,lat,earliest,latest,service\nYard,{},{},8:03,,\nMill,{},{},8:00,8:02,300\n"
    stops = file(rows.format(*at(0, 0), *at(1, 0)), "stops")
    result = solve(
        read(file(block(named("High Street"))), depot="Yard", stops=stops, start="08:00")
    )
    (route,) = result.routes
    assert route.served_at[-1] == len(route.nodes) - 1
    assert [stop["role"] for stop in result.stops] == ["start", "customer", "end"]


def test_each_route_has_a_section_and_any_problem_a_sheet(file, tmp_path):
    instance = read(file(block(ROAD)), depots=[1, 3], required=[5, 4], variant="CA")
    assert written(instance, tmp_path / "two.sheet.html").count("<section>") == 2
    for problem in steinercut.problems.PROBLEMS:
        instance = steinercut.generate(problem, nodes=10, seed=1)
        assert 'class="stop"' in written(instance, tmp_path / "any.sheet.html")
    cut_off = steinercut.from_dict(
        {"problem": "stsp", "edges": [[1, 2, 1], [3, 4, 1]], "required": [1, 3]}
    )
    assert "no route exists" in written(cut_off, tmp_path / "none.sheet.html")


@pytest.mark.parametrize("weight", ["length", "time"])
def test_every_output_has_distance_duration_and_attribution(weight, file, tmp_path):
    instance = read(file(block(ROAD)), depot=1, required=[2], weight=weight, u_turn_cost=7)
    result = solve(instance)
    assert (result.metres, result.seconds, result.penalties) == (200.1, 24.0, {"turns": 7})
    assert Result.from_dict(json.loads(json.dumps(result.to_dict()))).to_dict() == result.to_dict()
    texts = {
        suffix: written(instance, tmp_path / f"route.{suffix}")
        for suffix in ("json", "csv", "geojson", "gpx", "html", "sheet.html")
    }
    plot = steinercut.plot(instance, result, Figure().subplots())
    texts["plot"] = " ".join([plot.get_title(), *(text.get_text() for text in plot.texts)])
    texts["summary"] = result.summary()
    for kind, text in texts.items():
        assert "OpenStreetMap contributors" in text and "ODbL" in text, kind
        assert not re.search(r"\b(207 m|31 s)\b", text), kind
    for kind in ("gpx", "html", "sheet.html", "plot", "summary"):
        assert "200 m" in texts[kind] and "24 s" in texts[kind], kind
    last = list(csv.DictReader(texts["csv"].splitlines()))[-1]
    assert (last["total_metres"], last["total_seconds"], last["leg_turns"]) == (
        "200.1",
        "24.0",
        "7",
    )
    line = json.loads(texts["geojson"])["features"][0]["properties"]
    assert (line["metres"], line["seconds"]) == (200.1, 24.0)
    assert "odbl" in ElementTree.fromstring(texts["gpx"]).find(".//{*}copyright/{*}license").text


def test_the_cost_of_opening_a_site_is_no_distance(file):
    result = solve(read(file(block(ROAD)), sites=[1], required=[2], opening_costs={1: 5000}))
    assert (result.metres, result.penalties) == (200.1, {"opening": 5000})
    assert "km" not in result.summary() + headline(result)


def test_a_graph_of_osmnx_has_both_measures_and_the_attribution():
    town = towns.square()
    for key, value in (("osmid", 7), ("highway", "residential"), ("maxspeed", "36")):
        nx.set_edge_attributes(town, value, key)
    result = solve(from_graph(town, required=[1, 2]))
    assert (result.metres, result.seconds) == (200, 20) and "ODbL" in result.credit
    nx.set_edge_attributes(town, 12.5, "travel_time")
    for weight in ("length", "travel_time"):
        result = solve(from_graph(town, required=[1, 2], weight=weight))
        assert (result.metres, result.seconds) == (200, 25)
    assert solve(from_graph(towns.square(), required=[1, 2])).credit is None


def test_a_matrix_reply_has_both_measures(file):
    reply = {"code": "Ok", "durations": [[0, 10], [20, 0]], "distances": [[0, 300], [400, 0]]}
    result = solve(read(file(json.dumps(reply))))
    assert (result.objective, result.metres, result.seconds) == (30, 700, 30)


def test_an_instance_from_a_map_can_be_pickled(file, tmp_path):
    instance = read(file(block(named("Mill Road"))), required=[1, 2])
    copy = pickle.loads(pickle.dumps(instance))
    assert "Mill Road" in written(copy, tmp_path / "sheet.html")
    assert solve(copy).seconds == solve(instance).seconds == 24


@pytest.mark.parametrize(
    ("objective", "bound", "unit", "words", "in_summary"),
    [
        (1e6, 1e6 - 0.1, "m", "the best is at most 0.01% shorter", "0.001% of the objective"),
        (1000, 987.69, "s", "the best is at most 1.24% quicker", "1.231% of the objective"),
        (100, 98, None, "the best is at most 2.00% cheaper", "2.000% of the objective"),
        (20, 30, None, "the bound is 30, a gap of 33.34% of the bound", "33.334% of the bound"),
    ],
)
def test_a_gap_is_rounded_up_and_says_of_what(objective, bound, unit, words, in_summary):
    result = Result("feasible", objective, bound, unit=unit)
    assert headline(result).endswith(words)
    assert f"(gap {in_summary})" in result.summary()
