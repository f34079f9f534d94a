"""TSPLIB's files, and those built on them: OPLib's, CVRPLIB's, and LKH-3's of the Steiner TSP."""

import numpy as np

from ....base.errors import InputError, shown
from ....problems.matrices import complete_edges
from ...document import Document
from ...streets.projections import DEGREES, PLANE, look_like_degrees
from ..syntax import text as words
from . import fleets
from .distances import distance_matrix, in_degrees, per_node
from .keywords import KeywordFile


def read(text: str) -> Document:
    file = KeywordFile(text)
    line, kind = file.word("TYPE")
    if kind not in _TYPES:
        raise InputError(f"the TYPE {shown(kind)} is not one of {', '.join(_TYPES)}", line=line)
    if fixed := file.sections.get("FIXED_EDGES_SECTION"):
        raise InputError("fixed edges are not supported", line=fixed.line)
    document = _TYPES[kind](file)
    if "NAME" in file.values:
        document.data["name"] = file.values["NAME"][1]
    for name in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"):
        if (section := file.sections.get(name)) and section.rows and len(section.rows[0][1]) == 3:
            places = per_node(file, name, "x", "y")
            document.data["coordinates"] = [[node, *xy] for node, xy in enumerate(places, 1)]
            _tie_to_earth(document, file)
            break
    return document


def _tie_to_earth(document: Document, file: KeywordFile) -> None:
    """GEO has the latitude first, in degrees and minutes; every other type lies on a plane.

    People also list longitudes and latitudes under those, which are then judged as any others.
    """
    source = document.source
    points = [record[1:] for record in document.data.get("coordinates") or ()]
    source.crs = None if look_like_degrees(points) else PLANE
    _, kind = file.values.get("EDGE_WEIGHT_TYPE", (0, ""))
    if kind.upper().split()[:1] == ["GEO"] and "NODE_COORD_SECTION" in file.sections:
        degrees = in_degrees(np.array(per_node(file, "NODE_COORD_SECTION", "x", "y"), dtype=float))
        source.places = {v: (east, north) for v, (north, east) in enumerate(degrees.tolist(), 1)}
        source.crs = DEGREES
        source.unit = "km"


def _tsp(file: KeywordFile) -> Document:
    if edges := file.sections.get("EDGE_DATA_SECTION"):
        raise InputError("a TSP on a subset of the edges is not supported", line=edges.line)
    costs = distance_matrix(file)
    return Document({"problem": "tsp", "costs": costs, "nodes": list(range(1, len(costs) + 1))})


def _steiner_tsp(file: KeywordFile) -> Document:
    size = file.dimension()
    if "EDGE_DATA_FORMAT" in file.values:
        line, layout = file.word("EDGE_DATA_FORMAT")
        if layout != "EDGE_LIST":
            raise InputError(f"the edges must be an EDGE_LIST, not {shown(layout)}", line=line)
    document = Document({"problem": "stsp", "edges": [], "required": []})
    edges = file.section("EDGE_DATA_SECTION").until_end_mark()
    for line, (u, v, cost) in edges.records("u", "v", "cost"):
        ends = [words.node(end, size, line) for end in (u, v)]
        document.add("edges", [*ends, words.number(cost, "cost", line)], line)
    for line, word in file.section("REQUIRED_NODES_SECTION").until_end_mark().words():
        document.add("required", words.node(word, size, line), line)
    if "DEPOT_SECTION" in file.sections:
        document.data["depot"] = _depot(file)
    document.name_nodes(document.data["required"])
    return document


def _orienteering(file: KeywordFile) -> Document:
    document = _tsp(file)
    data = document.data
    line, budget = file.word("COST_LIMIT")
    scores = per_node(file, "NODE_SCORE_SECTION", "score")
    data |= {
        "problem": "orienteering",
        "edges": complete_edges(data["nodes"], data.pop("costs")),
        "depot": _depot(file) if "DEPOT_SECTION" in file.sections else 1,
        "prizes": [[node, score] for node, (score,) in enumerate(scores, 1)],
        "budget": words.number(budget, "cost limit", line),
    }
    return document


def _depot(file: KeywordFile) -> int:
    section = file.section("DEPOT_SECTION").until_end_mark()
    if len(section.words()) != 1:
        raise InputError("expected one depot", line=section.line)
    line, word = section.words()[0]
    return words.node(word, file.dimension(), line)


_TYPES = {
    "TSP": _tsp,
    "ATSP": _tsp,
    "STTSP": _steiner_tsp,
    "OP": _orienteering,
    "CVRP": fleets.capacitated,
    "SOP": fleets.sequential,
}
