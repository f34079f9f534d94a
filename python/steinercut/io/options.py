"""The options that pose a problem on a file or graph, shared by `read` and the command line."""

from dataclasses import dataclass
from typing import Any

from .._errors import InputError, suggestion


@dataclass(frozen=True)
class Option:
    """`kind` is node, nodes, number, count, text, file or flag."""

    kind: str
    help: str
    # The problem that it asks for, if none is named.
    implies: str | None = None


OPTIONS = {
    "problem": Option("text", "the problem to solve on this file"),
    "weight": Option("text", "the column or attribute that holds the costs"),
    "time": Option("text", "the column or attribute that holds the travel times"),
    "required": Option("nodes", "the nodes to visit, or 'all'"),
    "stops": Option("file", "a table of customers, by node or by longitude and latitude"),
    "depot": Option("node", "where the route starts"),
    "end": Option("node", "where an open route ends"),
    "directed": Option("flag", "each edge runs from its first node to its second only"),
    "ignore_direction": Option("flag", "use every edge of a directed network both ways"),
    "alpha": Option("number", "ring cost alpha d, assignment cost (10 - alpha) d", "ring-star"),
    "assignment_costs": Option("file", "a matrix of assignment costs", "ring-star"),
    "variant": Option("text", "CA, CO or NO", "multi-depot"),
    "depots": Option("nodes", "the depots", "multi-depot"),
    "sites": Option("nodes", "the nodes where a depot may open", "location"),
    "max_open": Option("count", "how many sites may open (all)", "location"),
    "budget": Option("number", "the most that the route may cost", "orienteering"),
    "capacity": Option("number", "the most demand that may be served", "profitable-tour"),
    "horizon": Option("number", "the time by which to be back", "time-windows"),
    "tours": Option("file", "a file with one tour's terminals a line", "ordered-tours"),
    "tour_count": Option("count", "SNDlib: how many tours to derive from the demands (5)"),
    "tour_seed": Option("count", "SNDlib: the seed for deriving tours (0)"),
    "complete": Option("flag", "SNDlib: the complete Euclidean graph instead of the links"),
}
# Lists that Python callers may give in place of a file's.
RECORD_OPTIONS = ("prizes", "demands", "windows", "opening_costs")


def given_options(options: dict[str, Any]) -> dict[str, Any]:
    known = [*OPTIONS, *RECORD_OPTIONS]
    for name in options:
        if name not in known:
            raise InputError(f"unknown option {name!r}; {suggestion(name, known)}")
    return {
        name: value for name, value in options.items() if value is not None and value is not False
    }


def implied_problem(options: dict[str, Any]) -> str | None:
    implied = (option.implies for name, option in OPTIONS.items() if name in options)
    return options.get("problem") or next(filter(None, implied), None)
