"""CVRPLIB's files of capacitated routing, and TSPLIB's of sequential ordering."""

from typing import Any

from ....base.errors import InputError
from ...document import Document
from ..syntax import text as words
from ..syntax.limits import MOST_MATRIX_NODES
from .distances import distance_matrix, per_node
from .keywords import KeywordFile

# Any other keyword or section may be a rule, and must not be passed over.
_KNOWN = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "DEMAND_SECTION"),
    "DEPOT_SECTION",
}


def capacitated(file: KeywordFile) -> Document:
    """DISTANCE limits a route's travel and service together."""
    lines = {key: line for key, (line, _) in file.values.items()}
    for key, line in (lines | {key: own.line for key, own in file.sections.items()}).items():
        if key not in _KNOWN:
            raise InputError(f"{key} is not supported in a CVRP file", line=line)
    costs = distance_matrix(file)
    demands = per_node(file, "DEMAND_SECTION", "demand")
    depots = [1]
    if "DEPOT_SECTION" in file.sections:
        listed = file.section("DEPOT_SECTION").until_end_mark().words()
        depots = [words.node(word, len(costs), line) for line, word in listed]
    service = {"service": _value(file, "SERVICE_TIME")} if "SERVICE_TIME" in file.values else {}
    vehicle: dict[str, Any] = {"count": None, "capacity": _value(file, "CAPACITY")}
    if "VEHICLES" in file.values:
        vehicle["count"] = _value(file, "VEHICLES")
    if "DISTANCE" in file.values:
        vehicle["shift"] = [0, _value(file, "DISTANCE")]
    jobs = [
        {"node": node, "delivery": demand, **service}
        for node, (demand,) in enumerate(demands, 1)
        if node not in depots
    ]
    return _fleet(costs, jobs=jobs, vehicles=[{"start": depot, **vehicle} for depot in depots])


def sequential(file: KeywordFile) -> Document:
    """The route runs from the first node to the last. A -1 puts the column before the row."""
    size = file.dimension(MOST_MATRIX_NODES)
    section = file.section("EDGE_WEIGHT_SECTION")
    cells = [words.number(word, "cost", line) for line, word in section.words()]
    # TSPLIB repeats the dimension before the matrix.
    cells = cells[1:] if len(cells) == size**2 + 1 and cells[0] == size else cells
    if len(cells) != size**2 or size < 2:
        cause = f"expected {size} rows of {size} numbers, not {len(cells)} numbers"
        raise InputError(f"{cause}; is the file cut off?", line=section.last_line)
    costs = [
        [None if c == -1 else c for c in cells[u * size : (u + 1) * size]] for u in range(size)
    ]
    inner = range(1, size - 1)
    return _fleet(
        costs,
        jobs=[{"node": node + 1} for node in inner],
        pairs=[[v - 1, u - 1] for u in inner for v in inner if u != v and costs[u][v] is None],
        vehicles=[{"start": 1, "end": size}],
    )


def _value(file: KeywordFile, key: str) -> float:
    line, word = file.word(key)
    return words.number(word, key.lower(), line)


def _fleet(costs: list[Any], **rest: Any) -> Document:
    nodes = list(range(1, len(costs) + 1))
    return Document({"problem": "fleet", "costs": costs, "nodes": nodes, **rest})
