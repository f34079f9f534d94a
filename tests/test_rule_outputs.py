"""What the outputs show of street rules, and the instances that `generate` makes with them."""

import csv
import json
from xml.etree import ElementTree

import networkx as nx
import pytest
import steinercut
import towns
from steinercut.cli import main
from test_html_map import shown

GPX = "{http://www.topografix.com/GPX/1/1}"


@pytest.fixture(scope="module")
def swept():
    """Out from 1 along a dead end to cover its last street, and back; the way to 5 is a trap."""
    places = {1: (0, 0), 2: (1, 0), 3: (2, 0), 4: (2, 1), 5: (1, 1)}
    town = towns.graph(places, two_way=[[1, 2, 3, 4]], one_way=[[2, 5]])
    town.edges[2, 5, 0]["name"] = "=<b>Trap</b>"
    rules = {"cover": [(3, 4), (2, 5)], "u_turn_cost": 30, "turns": [(1, 2, 3, 7)]}
    instance = steinercut.from_graph(town, depot=1, required=[3], skip_unreachable=True, **rules)
    return instance, steinercut.solve(instance)


def written(solved, path):
    steinercut.write(*solved, path)
    return path.read_text(encoding="utf-8-sig")


def test_the_result_and_the_stop_list_part_the_costs(swept, tmp_path):
    result = swept[1]
    assert result.costs == {"covering": 100, "driving_through": 500, "turns": 37}
    assert "100 m covering, 500 m driving through\n" in result.summary()
    assert "distance   600 m\npenalties  37 for turns" in result.summary()
    assert "1 served, 1 of 6 steps covering" in result.summary()
    assert steinercut.Result.from_dict(result.to_dict()).summary() == result.summary()
    *rows, trap = csv.DictReader(written(swept, tmp_path / "stops.csv").splitlines())
    titles = ("leg_covering", "leg_driving_through", "leg_turns", "leg", "total")
    legs = [[int(row[title]) for title in titles] for row in rows]
    assert legs == [[0, 0, 0, 0, 0], [0, 200, 7, 207, 207], [100, 300, 30, 430, 637]]
    assert (trap["role"], trap["to_node"], trap["name"]) == ("skipped", "5", "'=<b>Trap</b>")


def test_geojson_and_gpx_have_the_stretches(swept, tmp_path):
    features = json.loads(written(swept, tmp_path / "route.geojson"))["features"]
    lines = [f for f in features if f["geometry"]["type"] == "LineString"]
    assert [(line["properties"]["role"], line["properties"].get("cost")) for line in lines] == [
        ("route", None),
        ("driving through", 207),
        ("covering", 100),
        ("driving through", 330),
        ("skipped", None),
    ]
    assert lines[2]["geometry"]["coordinates"] == [list(towns.at(2, 0)), list(towns.at(2, 1))]
    tracks = ElementTree.fromstring(written(swept, tmp_path / "route.gpx")).iter(f"{GPX}trk")
    assert {t.findtext(f"{GPX}name"): list(map(len, t.iter(f"{GPX}trkseg"))) for t in tracks} == {
        "route 1": [7],
        "route 1: covering": [2],
        "route 1: driving through": [3, 4],
        "skipped streets": [2],
    }


def test_the_map_dashes_what_only_drives_through(swept, tmp_path):
    written(swept, tmp_path / "route.html")
    page = shown(tmp_path / "route.html")
    assert page.having("id", "map")[0]["data-dashed"] == "2"
    legend = [
        "covering: 100 m",
        "driving through: 500 m",
        "penalties: 37 for turns",
        "skipped streets: 1",
    ]
    assert page.texts("tag", "li") == legend


def drawn(ax):
    return {item.get_label(): item for item in ax.collections if item.get_label()[0] != "_"}


def test_the_plot_tells_covering_from_driving_through(swept):
    items = drawn(steinercut.plot(*swept))
    counts = [
        len(items[k].get_segments()) for k in ("covering", "driving through", "skipped street")
    ]
    assert counts == [1, 5, 1]
    assert len(drawn(steinercut.plot(swept[0]))["street to cover"].get_segments()) == 1


@pytest.mark.parametrize(
    ("options", "objective", "marks"),
    [
        ({"cover": [(1, 2), (2, 3)], "free_end": True}, 200, {"start", "end"}),
        ({"cover": "all"}, 400, {"start"}),
        ({"required_any": [[2, 3], [3]], "depot": 4, "free_end": True}, 100, {"unused customer"}),
        ({"required_any": [[2, 3], [3]]}, 0, {"customer"}),
    ],
)
def test_open_routes_and_routes_without_stops(options, objective, marks, tmp_path):
    instance = steinercut.from_graph(towns.square(), **options)
    solved = instance, steinercut.solve(instance)
    rows = list(csv.DictReader(written(solved, tmp_path / "stops.csv").splitlines()))
    assert int(rows[-1]["total"]) == solved[1].objective == objective
    for suffix in ("geojson", "gpx", "html"):
        assert "50.0009" in written(solved, tmp_path / f"route.{suffix}")
    assert marks <= set(drawn(steinercut.plot(*solved)))


@pytest.mark.parametrize(
    "problem",
    ["stsp", "multi-depot", "location", "orienteering", "profitable-tour", "time-windows"],
)
def test_generated_one_way_streets_leave_every_node_in_reach(problem):
    two_way = steinercut.generate(problem, nodes=40, share=0.15).to_dict()
    instance = steinercut.generate(problem, nodes=40, share=0.15, one_way=0.4)
    data = instance.to_dict()
    graph = nx.DiGraph(edge[:2] for edge in data["edges"])
    assert data["directed"] and nx.is_strongly_connected(graph)
    assert len(data["edges"]) == 2 * len(two_way["edges"]) - round(0.4 * len(two_way["edges"]))
    for key in ("required", "depots", "sites", "prizes"):
        assert data.get(key) == two_way.get(key)
    assert steinercut.solve(instance).status == "optimal"


@pytest.mark.parametrize("seed", range(4))
def test_generated_rules_can_be_met(seed, capsys):
    rules = "--one-way 0.3 --cover 0.2 --groups 2 --turns 0.8 --u-turn-cost 40 --free-end"
    assert main(["generate", "--nodes", "20", "--seed", str(seed), *rules.split()]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["closed"] is False and len(data["required_any"]) == 2 and not data.get("required")
    assert {cost is None for *_, cost in data["turns"]} == {True, False}
    assert steinercut.solve(steinercut.from_dict(data)).status == "optimal"
    with pytest.raises(steinercut.InputError, match="share of turns must be from 0 to 1"):
        steinercut.generate(nodes=9, turns=2)
