"""A prepared network poses what `read` would: fresh or saved, once or often, in any thread."""

import random
import shutil
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
import steinercut
from helpers import command
from steinercut import InputError, read, read_network
from steinercut.io.streets.index import SegmentIndex
from turning import MAP

TOWN = Path(__file__).parents[1] / "instances" / "town" / "town.osm"
EDGES = "u,v,cost,time,kind\n1,2,3,30,a\n2,3,4,10,b\n3,1,5,20,a\n3,4,1,10,b\n4,1,9,10,a\n"
SLOTS = {2: ("08:00", "09:00", 1), 3: ("08:10", "09:00", 2)}
ON_MAP = [
    {"required": [2, 3], "depot": 1},
    {"required": [(10.0011, 50.0), (10.002, 50.0013)], "snap": "street"},
    {"required": [(10.0011, 50.001), (10.002, 50.0019)]},
    {"required": [2, 6]},
    {"required": [2, 3], "depot": 1, "ignore_turns": True},
    {"required": [2, 4], "depot": 1, "turns": [[3, 4, 1, None]], "u_turn_cost": 50},
    {"cover_where": "highway=residential", "depot": 1},
    {"required": [2, 3], "depots": [1, 4], "variant": "NO"},
    {"prizes": {2: 5, 3: 9}, "depot": 1, "budget": 500},
    {"windows": SLOTS, "depot": 1, "start": "08:00"},
    {"windows": SLOTS, "depot": 1, "start": "08:00", "time_unit": "minutes"},
    {"windows": {2: (0, 900, 0)}, "depot": 1, "horizon": 2000},
]
ON_TABLE = [
    {"required": "all"},
    {"cover_where": "kind=b", "both_ways": True},
    {"windows": {3: (0, 100, 0)}, "depot": 1, "horizon": 500},
    {"required": [2], "sites": [1, 4], "opening_costs": {1: 1, 4: 2}},
]


def with_warnings(call, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        made = call(*arguments, **options)
    return made, {str(warning.message).split(": ", 1)[-1] for warning in caught}


def answer(instance):
    result = steinercut.solve(instance)
    routes = [(route.nodes, route.edge_keys) for route in result.routes]
    source = instance._source
    stops = [vars(stop) for stop in source.stops]
    roads = source.roads and [source.roads.street(e) for r in result.routes for e in r.edges]
    facts = vars(source) | {"stops": stops, "roads": roads}
    return instance.to_dict(), (result.objective, result.metres, result.seconds), routes, facts


def reloaded(network, tmp_path):
    network.save(tmp_path / "saved.network")
    return read_network(tmp_path / "saved.network")


@pytest.mark.parametrize("saved", [False, True])
@pytest.mark.parametrize(
    ("name", "content", "streets", "problems"),
    [
        ("map.osm", MAP, {}, ON_MAP),
        ("map.osm", MAP, {"weight": "time", "crs": 4326}, ON_MAP),
        ("map.osm", MAP, {"profile": "walk"}, ON_MAP),
        ("edges.csv", EDGES, {}, ON_TABLE),
        ("edges.csv", EDGES, {"directed": True}, ON_TABLE),
        ("edges.csv", EDGES, {"turns": [[1, 2, 3, 7]], "u_turn_cost": 2}, ON_TABLE[:2]),
    ],
    ids=["map", "map by time", "map on foot", "table", "directed table", "table with turns"],
)
def test_posing_gives_what_reading_does(tmp_path, name, content, streets, problems, saved):
    path = tmp_path / name
    path.write_text(content)
    expected = [with_warnings(read, path, **streets, **problem) for problem in problems]
    network, early_doubts = with_warnings(read_network, path, **streets)
    path.unlink()
    if saved:
        network, early_doubts = with_warnings(reloaded, network, tmp_path)
    # No problem may leave a trace for a later one.
    for at in random.Random(0).sample(2 * list(range(len(problems))), 2 * len(problems)):
        instance, doubts = with_warnings(network.pose, **problems[at])
        assert answer(instance) == answer(expected[at][0]), problems[at]
        assert doubts <= expected[at][1] <= doubts | early_doubts, problems[at]


def random_stops(seed):
    places = read(TOWN, required="all").to_dict()["coordinates"]
    points = [(x + 1e-4, y) for _, x, y in random.Random(seed).sample(places, 6)]
    return {"required": points, "snap": ("node", "street")[seed % 2]}


def test_threads_share_a_network():
    network, problems = read_network(TOWN), list(map(random_stops, range(16)))
    with ThreadPoolExecutor(4) as threads:
        found = list(threads.map(lambda problem: answer(network.pose(**problem)), problems))
    assert found == [answer(read(TOWN, **problem)) for problem in problems]


def test_the_streets_are_indexed_once(monkeypatch):
    built, build = [], SegmentIndex.of
    monkeypatch.setattr(SegmentIndex, "of", lambda *ends: built.append(1) or build(*ends))
    network = read_network(TOWN)
    for seed in range(6):
        network.pose(**random_stops(seed))
    assert len(built) == 2


def test_a_graph_keeps_its_labels_and_may_change_afterwards(tmp_path):
    graph = nx.MultiGraph(nx.grid_2d_graph(3, 3))
    for at, (*_, attributes) in enumerate(graph.edges(data=True)):
        attributes |= {"weight": 1 + at, "minutes": 20 - at}
    tour = {"required": [(0, 0), (2, 1)]}
    slots = {"windows": {(2, 2): (0, 99, 0)}, "depot": (0, 0)}
    expected = [steinercut.from_graph(graph, **tour)]
    expected.append(steinercut.from_graph(graph, time="minutes", **slots))
    network = read_network(graph, time="minutes")
    graph.clear()
    for each in (network, reloaded(network, tmp_path)):
        assert [answer(each.pose(**tour)), answer(each.pose(**slots))] == [*map(answer, expected)]


def test_a_frame_and_a_function_for_its_costs(tmp_path):
    frame = pd.DataFrame({"u": [1, 2, 3], "v": [2, 3, 1], "km": [1.5, 2, 9]}, index=list("abc"))
    options = {"weight": lambda u, v, row: 2 * float(row["km"])}
    network = reloaded(read_network(frame, **options), tmp_path)
    expected = steinercut.from_graph(frame, required="all", **options)
    assert answer(network.pose(required="all")) == answer(expected)


def test_a_label_that_cannot_be_saved_leaves_the_old_file(tmp_path):
    path = tmp_path / "old.network"
    path.write_text("old")
    network = read_network(nx.Graph([(1, frozenset([2]), {"weight": 1})]))
    with pytest.raises(InputError, match="cannot save frozenset"):
        network.save(path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


def test_the_command_takes_a_saved_network(tmp_path):
    read_network(TOWN).save(tmp_path / "town.network")
    stops = shutil.copy(TOWN.with_name("stops.csv"), tmp_path)
    done = command("solve", tmp_path / "town.network", "--stops", stops)
    assert done.returncode == 0 and "optimal" in done.stdout, done.stderr


def test_options_in_the_wrong_place_and_inputs_that_are_no_network(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text(EDGES)
    network = reloaded(read_network(path), tmp_path)
    (tmp_path / "matrix.csv").write_text(",a,b\na,0,3\nb,3,0\n")
    (tmp_path / "bad.csv").write_text("u,v,cost\n1,2,3\n2,3,-1\n")
    for call, cause in [
        (lambda: read_network(path, depot=1), "'depot' concerns a problem"),
        (lambda: network.pose(weight="time"), "'weight' concerns the streets"),
        (lambda: read_network(path, time="hours"), "hours"),
        (lambda: read_network(path, complete=True), "'complete' does not apply"),
        (lambda: read_network(path, turns=[[1, 4, 2, 0]]), "no turn from 1 via 4 to 2"),
        (lambda: read_network(tmp_path / "saved.network", weight="time"), "keeps its options"),
        (lambda: read_network(tmp_path / "matrix.csv"), "no edges"),
        (lambda: read_network(tmp_path / "bad.csv"), r"bad.csv\D+3"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


def test_bad_times_matter_only_to_time_windows(tmp_path):
    (tmp_path / "edges.csv").write_text(EDGES.replace("30", "soon"))
    network = reloaded(read_network(tmp_path / "edges.csv"), tmp_path)
    assert steinercut.solve(network.pose(required=[1, 2])).objective == 6
    with pytest.raises(InputError, match="soon"):
        network.pose(**ON_TABLE[2])


def test_a_damaged_file_is_refused_or_gives_the_same(tmp_path):
    (tmp_path / "edges.csv").write_text(EDGES)
    expected = reloaded(read_network(tmp_path / "edges.csv"), tmp_path).pose(required="all")
    path = tmp_path / "saved.network"
    whole, refused = path.read_bytes(), 0
    for at in range(50, len(whole), 13):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :]):
            path.write_bytes(damaged)
            try:
                assert read(path, required="all").to_dict() == expected.to_dict()
            except InputError as error:
                refused += "saved.network" in str(error)
    assert refused > len(whole) / 13


def test_a_later_format_asks_for_an_upgrade(tmp_path):
    with zipfile.ZipFile(tmp_path / "new.network", "w") as archive:
        archive.writestr("steinercut-network", "")
        archive.writestr("index.json", '{"format": 2}')
    with pytest.raises(InputError, match=r"format 2.*upgrade"):
        read_network(tmp_path / "new.network")


@pytest.mark.filterwarnings("ignore")
def test_a_network_that_was_saved_in_format_1(tmp_path):
    (tmp_path / "map.osm").write_text(MAP)
    network = read_network(Path(__file__).with_name("saved") / "network-1.zip")
    for problem in ON_MAP:
        assert answer(network.pose(**problem)) == answer(read(tmp_path / "map.osm", **problem))
