import bz2
import gzip
import random
import zipfile

import numpy as np
import pytest
import samples
from helpers import command
from steinercut import InputError, read, solve


@pytest.mark.parametrize("name", samples.ALL)
@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n\r\n").encode(),
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
    ],
)
def test_every_format_however_it_is_saved(name, saved, file):
    text, options, optimum = samples.ALL[name]
    assert solve(read(file(saved(text)), **options)).objective == optimum


CLEAN = [["Köln", "Bad Ems", 2.5], ["Bad Ems", 7, 4], [7, "007", 1]]


@pytest.mark.parametrize(
    "content",
    [
        "u,v,cost\nKöln,Bad Ems,2.5\nBad Ems,7,4\n7,007,1\n".encode("cp1252"),
        "FROM;To;Length\nKöln;Bad Ems;2,5\nBad Ems;7;4\n7;007;1\n",
        "Köln\tBad Ems\t2.5\nBad Ems\t7\t4\n7\t007\t1",
        "Roads, 2026\n\nnote,Cost,target,source\n"
        '"a, b",2.5,"Bad Ems",Köln\n,,,\n,4,7,Bad Ems\n,1,007,7\n',
        "sep=|\nu|v|w\nKöln|Bad Ems|2.5\nBad Ems|7|4\n7|007|1\n",
        'u v cost\nKöln "Bad Ems" 2.5\n"Bad Ems"  7 4\n7 007 1\n',
    ],
)
def test_tables_as_people_save_them(content, file):
    assert read(file(content), required="all").to_dict()["edges"] == CLEAN


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (samples.STTSP.replace("2 3 4", "2 3 -4"), 7, "the cost -4 is negative"),
        (samples.STTSP.replace("2 3 4", "2 5 4"), 7, "node 5 is not one of 1..4"),
        (samples.STTSP.split("\n-1\nEOF")[0], 12, "cut off"),
        (samples.STP[:90], 7, "expected 'E u v cost'"),
        (samples.STP.split("End")[0], 12, "cut off"),
        (samples.STP.replace("E 1 3 9\n", ""), 16, "declares 3 edges but lists 2"),
        (samples.DIMACS.replace("a 3 1 9\n", ""), 4, "declares 3 arcs but lists 2"),
        (samples.TSP.replace("4 0 4\n", ""), 8, "lists 3 of 4 nodes"),
        (samples.TSP + "FIXED_EDGES_SECTION\n1 2\n-1\n", 10, "fixed edges"),
        (samples.TSP.replace(": 4", ": 1000000000000"), 3, "over the limit"),
        (samples.JSON.replace('"required"', '"requierd"'), 21, "did you mean 'required'"),
        (samples.JSON.replace("   4\n", "   NaN\n"), 10, "not a finite number"),
        (samples.JSON.replace("1,\n  3\n", "1,\n  8\n"), 23, "node 8 is not in the network"),
        (samples.JSON[:-30], 20, "cut off"),
        (
            samples.GRAPHML.replace('<data key="l">900</data>', '<data key="x">1</data>'),
            10,
            "attributes are x",
        ),
        (samples.GRAPHML[:-30], 14, "cut off"),
        (samples.SNDLIB.replace("( B C )", "( B D )"), 12, "'D' is not among the nodes"),
        ("u;v;cost\n1;2;1.234\n", 2, "decimal mark or a thousands separator"),
        ("u,v,cost\n1,2,3,5\n", 2, "4 cells but the header has 3"),
        ('u,v,cost\n1,"2,3\n', 2, "quote is never closed"),
        ("u,v,toll\n1,2,3\n", 1, "'toll'; choose one with --weight"),
        ("u,v,cost\né,2,3\n".encode() + b"\xff,2,3\n", 3, "not valid UTF-8"),
        (samples.TNTP.replace("3 2 900 10 2;", ""), 10, "declares 6 links but lists 5"),
        (samples.TNTP.replace("2 3 900 10", "2 3 900 ten"), 10, "the length 'ten' is not a number"),
        (samples.VALENCIA.split("LISTA_ARISTAS_NO")[0], 8, "declares 1 other links but lists 0"),
        (samples.VALENCIA.replace("1   9", "1"), 10, "some links have one cost and some two"),
        (samples.VALENCIA.replace("3   8", "3   -8"), 7, "the cost -8 is negative"),
        (samples.VALENCIA.replace("(  1,  3)", "(  1,  4)"), 10, "node 4 is not one of 1..3"),
        (samples.VALENCIA.replace("9   4", "9   99999999"), 8, "closed in both directions"),
        (samples.OSM[:-20], 5, "cut off"),
        (samples.POINTS + "Total,6,8\n", 6, "looks like a total"),
    ],
)
def test_errors_name_file_line_and_cause(content, line, cause, file):
    path = file(content)
    with pytest.raises(InputError) as caught:
        read(path)
    assert str(caught.value).startswith(f"{path}, line {line}: ")
    assert cause in str(caught.value)


def test_a_stale_terminal_count_is_a_warning(file):
    with pytest.warns(UserWarning, match="declares 5 terminals but lists 2"):
        read(file(samples.STP.replace("Terminals 2", "Terminals 5")))


def test_valencia_is_directed_only_if_some_pair_of_costs_differs(file):
    windy = read(file(samples.VALENCIA.encode("latin-1"))).to_dict()
    assert windy["edges"] == [[1, 2, 3], [2, 1, 8], [2, 3, 4], [1, 3, 1], [3, 1, 9]]
    assert (windy["required_edges"], windy["directed"]) == ([[0, 1], 2], True)
    even = samples.VALENCIA.replace("3   8", "3 3").replace("99999999", "4").replace("1   9", "1 1")
    data = read(file(even)).to_dict()
    assert data["edges"] == [[1, 2, 3], [3, 2, 4], [1, 3, 1]]
    assert data["required_edges"] == [0, 1] and "directed" not in data


MATRIX = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", " ".join(map(str, MATRIX.ravel()))),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_tsplib_matrix_formats(layout, weights, file):
    head = f"TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    assert (
        read(file(f"{head}EDGE_WEIGHT_SECTION\n{weights}\n")).to_dict()["costs"] == MATRIX.tolist()
    )


@pytest.mark.parametrize(
    ("kind", "place", "distance"),
    [
        ("EUC_2D", "1.5 2", 3), ("CEIL_2D", "1 1", 2), ("MAN_2D", "1.2 2.4", 4),
        ("MAX_2D", "1.2 2.4", 2), ("EUC_3D", "1 2 2", 3), ("MAN_3D", "1 2 2", 5),
        ("MAX_3D", "1 2 7", 7), ("ATT", "30 40", 16), ("GEO", "0 1.30", 167),
        ("XRAY1", "350 4 2", 1000), ("XRAY2", "350 4 23", 2000),
    ],
)  # fmt: skip
def test_tsplib_weight_types(kind, place, distance, file):
    origin = " ".join("0" * len(place.split()))
    text = f"TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\n"
    text += f"NODE_COORD_SECTION\n1 {origin}\n2 {place}\n"
    assert read(file(text)).to_dict()["costs"] == [[0, distance], [distance, 0]]


def bombs():
    laughs = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>'
    yield laughs + "<graphml>&b;</graphml>", "entities"
    yield laughs + "<osm>&b;</osm>", "entities"
    yield "<graphml>" + "<a>" * 10**5, "nested"
    yield "[" * 10**6, "nested"
    yield gzip.compress(b"0" * 10**7) * 300, "unpacks to more"
    yield bz2.compress(b"0" * 10**7) * 300, "unpacks to more"
    yield samples.STP.replace("Nodes 3", f"Nodes {10**12}"), "over the limit"
    yield f"p sp {10**12} 1\n", "over the limit"


def limit_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))


def test_bombs_are_refused_within_a_gigabyte(file, tmp_path):
    with zipfile.ZipFile(tmp_path / "book", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 10**8)
    with zipfile.ZipFile(tmp_path / "layer", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("roads.shp", b" " * 10**8)
    archives = [((tmp_path / name).read_bytes(), "unpacks to more") for name in ("book", "layer")]
    for content, cause in [*bombs(), *archives]:
        done = command("solve", file(content), preexec_fn=limit_memory)
        assert done.returncode == 2 and cause in done.stderr, done.stderr


WORDS = [
    "",
    "-1",
    "0",
    "1e999",
    "nan",
    '"',
    "(",
    ")",
    "[",
    "]",
    "{}",
    "null",
    "true",
    "é",
    "\n",
    ",",
    ";",
    "<",
    "9" * 30,
]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", samples.ALL)
def test_damaged_files_give_an_instance_or_an_input_error(name, file, request):
    text, options, _ = samples.ALL[name]
    refused = 0
    for seed in range(request.config.getoption("--fuzz")):
        rng, damaged = random.Random(seed), text
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(damaged) + 1)
            piece = rng.choice([*WORDS, text[rng.randrange(len(text)) :][:20]])
            damaged = damaged[:at] + piece + damaged[at + rng.choice([0, 1, 1, 3, 20]) :]
        try:
            assert solve(read(file(damaged), **options)).status in ("optimal", "infeasible")
        except InputError as error:
            assert error.file, seed
            refused += 1
    assert refused
