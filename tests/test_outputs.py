import csv
import json
from xml.etree import ElementTree

import pytest
import samples
import steinercut
import towns
from helpers import ROOT
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver


@pytest.fixture
def solved(file):
    instance = steinercut.read(file(samples.GRAPHML), required="all")
    return instance, steinercut.solve(instance)


def written(solved, path):
    steinercut.write(*solved, path)
    return path.read_text(encoding="utf-8-sig")


def test_csv_keeps_formulas_as_text(solved, tmp_path):
    rows = list(csv.DictReader(written(solved, tmp_path / "stops.csv").splitlines()))
    assert [row["node"] for row in rows if row["role"] == "customer"] == [
        "5000000001",
        "'=1+1",
        "<b>",
    ]
    assert (rows[0]["longitude"], rows[0]["latitude"]) == ("7.0", "50.0")


def test_geojson_and_gpx_follow_the_streets(solved, tmp_path):
    line = [[7, 50], [7.005, 49.999], [7.01, 50], [7.01, 50.01], [7, 50]]
    assert solved[1].routes[0].edge_keys[0] == (5000000001, "=1+1", 1)
    route = json.loads(written(solved, tmp_path / "route.geojson"))["features"][0]
    assert route["geometry"] == {"type": "LineString", "coordinates": line}
    gpx = ElementTree.fromstring(written(solved, tmp_path / "route.gpx"))
    assert [[float(p.get(a)) for a in ("lon", "lat")] for p in gpx.iterfind(".//{*}trkpt")] == line
    assert {"=1+1", "<b>"} < {name.text for name in gpx.iterfind("{*}wpt/{*}name")}


def test_every_output_has_the_stops_names_columns_and_legs(file, tmp_path):
    stops = file('node,name,order,balance\n2,"=A1, <b>",A-17,-2.5\n5,Trap,A-18,\n')
    town = towns.graph(towns.CORNERS | {5: (2, 0)}, one_way=[[1, 2, 3, 4, 1], [2, 5]])
    instance = steinercut.from_graph(town, depot=1, stops=stops, skip_unreachable=True)
    solved = instance, steinercut.solve(instance)
    rows = csv.DictReader(written(solved, tmp_path / "stops.csv").splitlines())
    titles = ("role", "order", "name", "leg", "total", "stop_order", "balance")
    assert [[row[title] for title in titles] for row in rows] == [
        ["start", "0", "", "0", "0", "", ""],
        ["customer", "1", "'=A1, <b>", "100", "100", "A-17", "-2.5"],
        ["end", "2", "", "300", "400", "", ""],
        ["skipped", "", "Trap", "", "", "A-18", ""],
    ]
    features = json.loads(written(solved, tmp_path / "route.geojson"))["features"]
    assert features[2]["properties"].items() >= {"name": "=A1, <b>", "stop_order": "A-17"}.items()
    assert features[4]["geometry"]["coordinates"] == list(towns.at(2, 0))
    name, description, _ = ElementTree.fromstring(written(solved, tmp_path / "route.gpx"))[1]
    assert name.text == "=A1, <b>" and "leg: 100 m; total: 100 m; order: A-17" in description.text


def test_a_plot_has_arrows_numbers_and_units():
    town = towns.graph(towns.CORNERS, one_way=[[1, 2, 3, 4, 1]])
    instance = steinercut.from_graph(town, depot=1, required=[4, 2])
    ax = steinercut.plot(instance, steinercut.solve(instance), Figure().subplots())
    assert {text.get_text(): text.xy for text in ax.texts} == {
        "1": towns.at(1, 0),
        "2": towns.at(0, 1),
    }
    (arrows,) = (drawn for drawn in ax.collections if isinstance(drawn, Quiver))
    east, north = arrows.X - 7.0007, arrows.Y - 50.00045
    assert len(east) > 8 and (east * arrows.V - north * arrows.U > 0).all()
    assert ax.get_title() == "stsp: 400 m, proven optimal"
    assert ax.artists[0].txt_label.get_text() == "20 m"


def test_map_files_need_degrees(tmp_path):
    instance = steinercut.generate(nodes=20)
    with pytest.raises(steinercut.InputError, match="longitudes and latitudes"):
        steinercut.write(instance, steinercut.solve(instance), tmp_path / "route.gpx")


def test_a_failed_write_leaves_the_old_file(solved, tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "result.json").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(steinercut.InputError, match="No space left"):
        steinercut.write(*solved, path)
    assert path.read_text() == "old"
    assert sorted(p.name for p in tmp_path.iterdir()) == ["input", "result.json"]


@pytest.mark.parametrize("placed", [True, False])
@pytest.mark.parametrize("path", sorted((ROOT / "instances").glob("*.json")), ids=lambda p: p.stem)
def test_every_problem_is_drawn_with_one_line_per_step(path, placed):
    data = json.loads(path.read_text()) | {"name": r"$\broken$"}
    instance = steinercut.from_dict(data if placed else data | {"coordinates": None})
    result, figure = steinercut.solve(instance), Figure()
    left, right = figure.subplots(1, 2)
    assert steinercut.plot(instance, result, ax=left) is left
    drawn = [str(line) for c in left.collections if c.zorder == 3 for line in c.get_segments()]
    assert len(set(drawn)) == sum(len(route.nodes) - 1 for route in result.routes)
    lines = steinercut.plot_progress(result, ax=right).lines
    assert [line.get_ydata()[-1] for line in lines] == [result.objective] * 2
    figure.draw_without_rendering()


@pytest.mark.parametrize(("east", "north", "mapped"), [(7.25, 50.5, True), (7, 50, False)])
def test_only_tsplib_points_that_look_like_places_go_on_a_map(tmp_path, east, north, mapped):
    points = "".join(f"{at + 1} {east + at} {north + at % 2}\n" for at in range(4))
    path = tmp_path / "places.tsp"
    path.write_text(
        f"TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{points}"
    )
    instance, target = steinercut.read(path), tmp_path / "route.geojson"
    if mapped:
        steinercut.write(instance, steinercut.solve(instance), target)
        assert "[7.25,50.5]" in "".join(target.read_text().split())
    else:
        with pytest.raises(steinercut.InputError, match="--crs"):
            steinercut.write(instance, steinercut.solve(instance), target)
