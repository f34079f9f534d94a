"""One real use of each dependency. `.ci/lowest` runs these on the lowest declared versions."""

import json

import geopandas
import networkx as nx
import openpyxl
import pytest
import samples
import shapely
import steinercut
import towns
from cluster import local_cluster, records
from helpers import assert_solves_to, command
from matplotlib.figure import Figure

SOLVERS = ["scip", "cplex", "gurobi"]
ROADS, ROADS_OPTIMUM = steinercut.generate(nodes=40, seed=1), 4795
# Its LP has a gap, so the solver must branch.
TOURS, TOURS_OPTIMUM = steinercut.generate("ordered-tours", nodes=8, tours=3, seed=3), 4082


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_loop_that_adds_rows_to_an_lp(solver):
    assert steinercut.lp_bound(ROADS, "two-index", solver) == pytest.approx(ROADS_OPTIMUM)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_loop_that_adds_columns_too(solver):
    result = steinercut.solve(steinercut.generate("tsp", nodes=40, seed=1), solver)
    assert_solves_to(result, 5909)
    assert result.stats["solver"] == solver


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("instance", "method", "optimum"),
    [(ROADS, "two-index", ROADS_OPTIMUM), (TOURS, "cut", TOURS_OPTIMUM)],
    ids=["roads", "tours"],
)
def test_branch_and_cut(instance, method, optimum, solver):
    result = steinercut.solve(instance, solver, method)
    assert_solves_to(result, optimum)
    assert result.stats["solver"] == solver
    assert sum(result.stats["cuts"].values()) > 0


def test_branch_and_price():
    result = steinercut.solve(TOURS, "scip", "branch-and-price")
    assert_solves_to(result, TOURS_OPTIMUM)
    assert result.stats["nodes"] > 1
    assert steinercut.lp_bound(TOURS, "branch-and-price") == pytest.approx(3895 + 1 / 3)


def test_scip_writes_a_model(tmp_path):
    steinercut.export(ROADS, "scf", tmp_path / "model.lp")
    assert "Minimize" in (tmp_path / "model.lp").read_text()


def test_matplotlib_draws_routes_and_progress(file, tmp_path):
    pictures = ["--plot", "route.png", "--plot-progress", "progress.svg"]
    done = command("solve", file(json.dumps(ROADS.to_dict())), *pictures, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "route.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (tmp_path / "progress.svg").read_text()


def test_osmium_reads_only_streets(file):
    for path in (file(samples.OSM), towns.as_pbf(file(samples.OSM))):
        instance = steinercut.read(path, required=[3], depot=1)
        assert steinercut.solve(instance).routes[0].nodes == [1, 2, 3, 2, 1]


@pytest.mark.parametrize("name", ["roads.gpkg", "roads.shp"])
def test_pyogrio_pyproj_and_leaflet_take_a_projected_layer_to_a_map(name, tmp_path):
    line = shapely.LineString([towns.at(0, 0), towns.at(1, 0)])
    frame = geopandas.GeoDataFrame({"oneway": ["no"]}, geometry=[line], crs=4326).to_crs(25832)
    frame.to_file(tmp_path / name)
    stops = {"required": [towns.at(0.5, 0.1)], "depot": shapely.Point(towns.at(0, 0))}
    for instance in (
        steinercut.read(tmp_path / name, snap="street", **stops),
        steinercut.from_graph(frame, snap="street", **stops),
    ):
        result = steinercut.solve(instance)
        assert result.objective == pytest.approx(100, abs=0.1)
    steinercut.write(instance, result, tmp_path / "route.html")
    assert "Leaflet 1." in (tmp_path / "route.html").read_text()
    steinercut.plot(instance, result, Figure().subplots()).figure.savefig(tmp_path / "route.png")


def test_networkx_gives_a_graph():
    ring = nx.cycle_graph(5, nx.MultiDiGraph)
    nx.set_edge_attributes(ring, 3, "weight")
    assert_solves_to(steinercut.solve(steinercut.from_graph(ring, required=[0, 1])), 15)


def test_openpyxl_reads_a_workbook(tmp_path):
    edges = [["Köln", "Bad Ems", 2.5], ["Bad Ems", 7, 4], [7, "007", 1]]
    book = openpyxl.Workbook()
    for row in [["Roads"], [], ["u", "v", "cost"], *edges]:
        book.active.append(row)
    book.save(tmp_path / "roads.xlsx")
    assert steinercut.read(tmp_path / "roads.xlsx", required="all").to_dict()["edges"] == edges


def test_dask_runs_a_campaign(file, tmp_path):
    campaign = file("[[generate]]\nnodes = 40\nseed = 1\n", "one.toml")
    with local_cluster(tmp_path, 1) as cluster:
        done = command("bench", campaign, "--dask", cluster.address, cwd=tmp_path, timeout=180)
    assert done.returncode == 0, done.stderr
    assert [record["objective"] for record in records(tmp_path / "one.jsonl")] == [ROADS_OPTIMUM]
