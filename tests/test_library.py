"""The installed library, from C++ and from C."""

import ctypes
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from helpers import ROOT, Point
from steinercut import separators


def cmake(folder, *words):
    subprocess.run([sys.executable, "-m", "cmake", *map(str, words)], check=True, cwd=folder)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    cmake(folder, "-S", ROOT, "-B", "library")
    # tests/run and CI have compiled the library already, for the Python package.
    built = os.environ.get("STEINERCUT_BUILD")
    if not built:
        cmake(folder, "--build", "library", "--parallel", 2)
    cmake(
        folder, "--install", built or "library", "--component", "library", "--prefix", "installed"
    )
    return folder / "installed"


def output_of(source, installed, folder):
    cmake(folder, "-S", source, "-B", "program", f"-DCMAKE_PREFIX_PATH={installed}")
    cmake(folder, "--build", "program")
    return subprocess.check_output(folder / "program" / "separate", text=True)


@pytest.mark.parametrize(
    ("language", "row"), [("cpp", "+ z6 + z7 >= 2\n"), ("c", "+ 1 x0 + 1 x3 + 1 x4 >= 4\n")]
)
def test_an_outside_program_finds_the_cmake_package(language, row, installed, tmp_path):
    assert output_of(ROOT / "docs" / "examples" / language, installed, tmp_path) == row


SHORT_ARRAYS = [
    "connectivity_cuts(graph, few, terminal_demands(all))",
    "connectivity_cuts(graph, ones, terminal_demands(one))",
    "component_cuts(graph, few, terminal_demands(all), 0)",
    "directed_cuts(graph, ones, all, one)",
    "minimum_odd_cut(graph, few, Flags{1, 1, 0})",
    "cocircuit_finder(graph, few, 0)",
    "steiner_set_cuts(graph, ones, few, all)",
    "steiner_component_cuts(graph, few, ones, all, 0)",
    "dead_end_cuts(graph, few, all)",
    "dead_end_set_cuts(graph, ones, one)",
    "location_cuts(graph, ones, few, all, all, {})",
    "return_to_depot_cuts(graph, ones, all, false, 0)",
    "zero_half_cuts({Cut{{{7, 1}}, 0, 0, {}, 0}}, ones, 0)",
    "comb_rows(graph, few, all, 1, 0)",
    "blossom_cuts(graph, few)",
    "capacity_cuts(graph, ones, {1, all, few, {}, {}}, false, 1, 0)",
    "capacity_comb_cuts(graph, ones, {1, all, ones, few, {}}, 1, 0)",
    "multistar_cuts(graph, ones, {1, one, ones, {}, {}})",
    "gomory_hu(graph, few)",
    "MaxFlow(graph, few).node_count()",
    "cheapest_circulation(graph, ones, {1}, Deadline())",
    "contract(graph, ones, {0}, 1)",
]


def test_the_public_headers_suffice_and_refuse_short_arrays(installed, tmp_path):
    headers = [path.relative_to(installed / "include") for path in installed.rglob("*.hpp")]
    assert {path.parent.name for path in headers} == {"steinercut", "graph", "flow", "separators"}
    includes = "".join(f"#include <{header.as_posix()}>\n" for header in headers)
    trials = "".join(
        f"try {{ {call}; }} catch (const std::invalid_argument &) {{ ++refused; }}\n"
        for call in SHORT_ARRAYS
    )
    (tmp_path / "separate.cpp").write_text(f"""{includes}#include <iostream>
        int main() {{
            using namespace steinercut;
            const Graph graph(3, {{{{0, 1}}, {{1, 2}}, {{2, 0}}}});
            const std::vector<double> ones(3, 1), few(1, 1);
            const Flags all(3, 1), one(1, 1);
            int refused = 0;
            {trials}
            std::cout << refused;
        }}""")
    lists = ROOT / "docs" / "examples" / "cpp" / "CMakeLists.txt"
    (tmp_path / lists.name).write_text(lists.read_text())
    assert output_of(tmp_path, installed, tmp_path) == str(len(SHORT_ARRAYS))


class Cuts(ctypes.Structure):
    _fields_ = (
        ("count", ctypes.c_int),
        *((name, ctypes.POINTER(ctypes.c_int)) for name in ("starts", "indices")),
        *(
            (name, ctypes.POINTER(ctypes.c_double))
            for name in ("coefficients", "rhs", "violations")
        ),
    )


class Library:
    """Calls the C interface as another language would. An array is followed by its length."""

    def __init__(self, installed):
        name = next(
            p for p in installed.rglob("*steinercut_c*") if re.search(r"\.(so|dylib|dll)$", p.name)
        )
        self.own = ctypes.CDLL(str(name))
        self.own.steinercut_graph_new.restype = ctypes.c_void_p
        self.own.steinercut_error.restype = ctypes.c_char_p

    def graph(self, count, tails, heads):
        ends = (np.array(own, dtype=np.int32).ctypes for own in (tails, heads))
        return ctypes.c_void_p(self.own.steinercut_graph_new(count, *ends, len(tails)))

    def rows(self, name, *given):
        arguments = []
        for item in given:
            if isinstance(item, np.ndarray):
                arguments += [item.ctypes, len(item)]
            else:
                arguments.append(ctypes.c_double(item) if isinstance(item, float) else item)
        function = getattr(self.own, f"steinercut_{name}_cuts")
        function.restype = ctypes.POINTER(Cuts)
        if not (found := function(*arguments, ctypes.c_double(1e-6), 99)):
            raise ValueError(self.own.steinercut_error().decode())
        cuts = found.contents
        spans = (slice(*cuts.starts[row : row + 2]) for row in range(cuts.count))
        rows = [(cuts.indices[s], cuts.coefficients[s], cuts.rhs[at]) for at, s in enumerate(spans)]
        self.own.steinercut_cuts_free(found)
        return rows


def test_the_c_interface_gives_the_rows_of_python(installed):
    library = Library(installed)
    counts = np.zeros(6, dtype=int)
    for seed in range(60):
        point = Point(seed, nodes=(6, 9))
        graph = library.graph(*point.graph)
        python = separators.Graph(*point.graph)
        values = point.values
        nodes = np.arange(point.n, dtype=np.int32)
        demands = point.draw(point.n, 4)
        pairs = [
            (
                library.rows("connectivity", graph, values, nodes, 0),
                python.connectivity_cuts(values),
            ),
            (library.rows("connectivity", graph, values, nodes, 1), python.directed_cuts(values)),
            (library.rows("cocircuit", graph, values), python.cocircuit_cuts(values)),
            (library.rows("blossom", graph, values), python.blossom_cuts(values)),
            (library.rows("comb", graph, values, nodes, 0), python.comb_cuts(values)),
            (
                library.rows("capacity", graph, values, demands, demands[:0], 5.0, 0, 0, 0),
                python.capacity_cuts(values, demands, 5, max_cuts=99),
            ),
        ]
        assert all(rows == list(cuts) for rows, cuts in pairs)
        counts += [len(rows) for rows, _ in pairs]
        library.own.steinercut_graph_free(graph)
    assert counts.all()


def test_the_c_interface_reports_bad_arguments(installed):
    library = Library(installed)
    assert not library.graph(2, [0], [2])
    graph = library.graph(3, [0, 1, 2], [1, 2, 0])
    for own, values, words in (
        (graph, np.ones(2), "one value per edge"),
        (graph, np.full(3, np.nan), "NaN"),
        (None, np.ones(3), "graph is missing"),
    ):
        with pytest.raises(ValueError, match=words):
            library.rows("blossom", own, values)
