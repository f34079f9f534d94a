import csv
import json
from xml.etree import ElementTree

import pytest
import samples
import steinercut
from helpers import ROOT
from matplotlib.figure import Figure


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
