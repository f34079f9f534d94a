"""The options that pose a problem on a file or graph, shared by `read` and the command line."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypedDict

from .._errors import InputError, suggestion

File: TypeAlias = str | os.PathLike[str]
# A node's label, or a longitude and latitude.
Stop: TypeAlias = Hashable | Iterable[float]
Stops: TypeAlias = Iterable[Stop] | Stop
# Records that each start with a node, or a mapping from each node to the rest of its record.
ByNode: TypeAlias = Iterable[Sequence[Any]] | Mapping[Any, float | Sequence[float]]


class ReadOptions(TypedDict, total=False):
    """The keywords of `read`, which describes them, and of `from_graph`."""

    problem: str | None
    weight: str | None
    time: str | None
    required: Stops | None
    stops: File | None
    depot: Stop | None
    end: Stop | None
    directed: bool | None
    ignore_direction: bool | None
    alpha: float | None
    assignment_costs: File | Iterable[Iterable[float]] | None
    variant: str | None
    depots: Stops | None
    sites: Stops | None
    max_open: int | None
    budget: float | None
    capacity: float | None
    horizon: float | None
    tours: File | Iterable[Sequence[Hashable]] | None
    tour_count: int | None
    tour_seed: int | None
    complete: bool | None
    prizes: ByNode | None
    demands: ByNode | None
    windows: ByNode | None
    opening_costs: ByNode | None


@dataclass(frozen=True)
class Option:
    """An option of the command. `kind` is node, nodes, number, count, text, file or flag."""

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


def given_options(options: ReadOptions) -> dict[str, Any]:
    """Return the options that are set, in the order given."""
    known = list(ReadOptions.__annotations__)
    for name in options:
        if name not in known:
            raise InputError(f"unknown option {name!r}; {suggestion(name, known)}")
    return {
        name: value for name, value in options.items() if value is not None and value is not False
    }


def implied_problem(options: dict[str, Any]) -> str | None:
    implied = (option.implies for name, option in OPTIONS.items() if name in options)
    return options.get("problem") or next(filter(None, implied), None)
