"""Turning the problem that a file holds into another."""

from typing import Any

from ...base.errors import InputError
from ...problems import problem_class
from ...problems.fields import Fields, numbers
from ...problems.matrices import MOST_ALPHA, edges_of, evened, ring_star_costs
from ..document import Document
from ..document.edge_rules import STREET_RULES, TURN_RULES


def convert(document: Document, problem: str, options: dict[str, Any]) -> None:
    """Keep what the new problem can use."""
    data = document.data
    before = problem_class(data.get("problem"))._keys
    keys = problem_class(problem)._keys
    if data.get("problem") == "fleet":
        raise InputError(f"a fleet cannot be posed as {problem}")
    if data.get("closed") is False and "closed" not in keys:
        raise InputError(f"a route with a free end cannot be posed as {problem}")
    if "costs" in before:
        matrix = Fields(data, data).matrix_with_gaps("costs")
        nodes = data["nodes"] = list(data.get("nodes") or range(len(matrix)))
        if "edges" in keys:
            data |= edges_of(nodes, matrix) | {"required": nodes}
        else:
            data["costs"] = evened(matrix) or matrix
            costs = Fields(data, data).matrix("costs", symmetric=True)
            _to_ring_star(document, costs, options.pop("alpha", None))
    elif ("edges" in before) != ("edges" in keys) or "edges" not in keys:
        raise InputError(f"a {data['problem']} instance cannot be posed as {problem}")
    for key in STREET_RULES:
        if key not in keys and data.get(key) not in (None, []):
            document.doubts.append(f"{key!r} is no rule of {problem}, and is not applied")
    for key in {*before, "required"} - set(keys):
        data.pop(key, None)
    if "edges" in keys:
        _fit_times(document, wanted=problem == "time-windows")
    data["problem"] = problem


def ignore_direction(document: Document) -> None:
    """In a matrix, the cheaper direction's cost serves for both."""
    data = document.data
    data.pop("directed", None)
    document.was_directed = True
    if ignore_turns(document):
        document.doubts.append("without directions, the file's turns are not applied")
    if "costs" in data:
        costs = Fields(data, data).matrix_with_gaps("costs")
        columns = zip(*costs, strict=True)
        data["costs"] = [list(map(_cheaper, *pair)) for pair in zip(costs, columns, strict=True)]


def ignore_turns(document: Document) -> bool:
    """Returns whether there were any."""
    document.restrictions = []
    document.forbidden_paths = []
    document.u_turns = "anywhere"
    removed = [document.data.pop(key, None) for key in TURN_RULES]
    return any(removed)


def _cheaper(there: float | None, back: float | None) -> float | None:
    return min((cost for cost in (there, back) if cost is not None), default=None)


def _to_ring_star(document: Document, matrix: list[list[float]], alpha: Any) -> None:
    if alpha is not None and numbers([alpha], "alpha", ())[0] > MOST_ALPHA:
        raise InputError(f"alpha must be from 0 to {MOST_ALPHA}, not {alpha}")
    data = document.data
    data |= ring_star_costs(matrix, alpha)
    data["depots"] = data["nodes"][:1]
    # Its objective weighs two kinds of cost.
    document.source.unit = None


def _fit_times(document: Document, wanted: bool) -> None:
    edges = Fields(document.data, document.data).items("edges")
    if not all(isinstance(edge, list) for edge in edges):
        return
    if not wanted:
        document.data["edges"] = [edge[:3] for edge in edges]
    elif all(len(edge) == 3 for edge in edges):
        document.data["edges"] = [[*edge, edge[2]] for edge in edges]
        document.doubts.append("the edges have no travel times, so their costs are taken as times")
