"""The package as others meet it: examples, stubs, CMake, saved files and missing extras."""

import ast
import json
import re
from pathlib import Path

import samples
import steinercut
from helpers import ROOT, command, python
from steinercut import _core


def test_the_stub_matches_the_extension():
    stub = ast.parse(Path(steinercut.__file__).with_name("_core.pyi").read_text())

    def compare(body, owner):
        declared = {
            getattr(node, "name", None) or node.target.id: node
            for node in body
            if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.AnnAssign)
        }
        public = {name for name in vars(owner) if not name.startswith("_")}
        if hasattr(owner, "__members__"):
            public -= {"name", "value"}
        assert {name for name in declared if not name.startswith("_")} == public
        for name, node in declared.items():
            if isinstance(node, ast.ClassDef) and name in public:
                compare(node.body, getattr(owner, name))
            elif isinstance(node, ast.FunctionDef) and not node.decorator_list:
                signature = getattr(owner, name).__doc__.splitlines()[0]
                bound = re.findall(r"(?:\(|, )(\w+): ", signature)
                assert bound == [argument.arg for argument in node.args.args], name

    compare(stub.body, _core)
    assert Path(steinercut.__file__).with_name("py.typed").exists()


def test_numpy_alone_is_enough_and_the_rest_says_what_to_install():
    code = """
import sys
for name in "cplex pyscipopt gurobipy matplotlib networkx scipy openpyxl distributed".split():
    sys.modules[name] = None
import steinercut
from steinercut.separators import connectivity_cuts
print(len(connectivity_cuts(2, [0], [1], [1])))
instance = steinercut.generate(nodes=30)
for call in (lambda: steinercut.lp_bound(instance, "scf"), lambda: steinercut.plot(instance)):
    try:
        call()
    except (steinercut.SolverError, ImportError) as error:
        print(error)
"""
    found, solver, plot = python(code).splitlines()
    assert found == "1" and "pip install pyscipopt" in solver and "pip install matplotlib" in plot


def test_streets_need_no_extra_until_a_format_or_projection_does(file):
    code = f"""
import sys
for name in "osmium pyogrio pyproj shapely pandas scipy xstatic.pkg.leaflet".split():
    sys.modules[name] = None
import steinercut
instance = steinercut.read("{file(samples.GEOJSON)}", required=[(7.005, 50)], snap="street")
result = steinercut.solve(instance)
steinercut.write(instance, result, "{file("", "route.gpx")}")
for call in (
    lambda: steinercut.read("{file(samples.OSM, "map")}"),
    lambda: steinercut.read("{file(b"SQLite format 3" + bytes(1), "layers")}"),
    lambda: steinercut.read("{file(samples.GEOJSON)}", crs=25832),
    lambda: steinercut.write(instance, result, "{file("", "route.html")}"),
):
    try:
        call()
    except ImportError as error:
        print(error)
"""
    wanted = re.findall(r"pip install (\S+) .*?(?:extra \[(\w+)\])?\)", python(code))
    assert wanted == [
        ("osmium", ""),
        ("pyogrio", "gis"),
        ("pyproj", "gis"),
        ("XStatic-Leaflet", ""),
    ]


def test_files_of_format_1_open_whole():
    saved = ROOT / "tests" / "saved"
    for line in (saved / "instances-and-results-1.jsonl").read_text().splitlines():
        data, result = json.loads(line)
        instance = steinercut.from_dict(data)
        assert instance.to_dict() == data
        assert steinercut.Result.from_dict(result).to_dict() == result
        assert steinercut.check(instance, result) == steinercut.solve(instance).objective
    assert "| auto | 1 | 1 |" in command("report", saved / "records-1.jsonl").stdout


def test_one_version_everywhere():
    for name in ("pyproject.toml", "CMakeLists.txt", "CITATION.cff"):
        assert re.search(
            rf"version\W+{re.escape(steinercut.__version__)}\b", (ROOT / name).read_text(), re.I
        )
