"""Making an instance from any supported file or graph, and reading a result back."""

import os
import warnings
from pathlib import Path
from typing import Any, Unpack

from .._result import Result
from ..problems import from_dict
from ..problems.instance import Instance
from .document import Document, errors_in
from .formats import detect, json_file, networkx_graph, sparse_matrix
from .formats.syntax import text
from .options import ReadOptions, given_options
from .posing.pose import pose


def read(path: str | os.PathLike[str], **options: Unpack[ReadOptions]) -> Instance:
    """Read an instance from a file.

    The options replace what the file says; one that is None or False counts as not given. A stop
    is a node, or a longitude and latitude, which snaps to the nearest node.

    Args:
        path: A file in any supported format, which its content decides.
        problem: The problem to pose; by default, the one that the other options imply, or the
            file's.
        weight: The column or attribute that holds the costs.
        time: The column or attribute that holds the travel times.
        required: The stops to visit, or "all".
        stops: A table of customers, with their prizes, demands or windows if the problem has those.
        depot: The stop where the route starts.
        end: The stop where an open route ends.
        directed: Whether each edge runs from its first node to its second only.
        ignore_direction: Whether to use every edge of a directed network both ways.
        alpha: For the ring star, a distance d costs alpha d on a ring and (10 - alpha) d as an
            assignment.
        assignment_costs: For the ring star, a matrix or its file.
        variant: For several depots, "CA", "CO" or "NO".
        depots: The stops where routes may start.
        sites: For location, the stops where a depot may open.
        max_open: For location, how many sites may open; by default, all.
        budget: For orienteering, the most that the route may cost.
        capacity: For the profitable tour, the most demand that may be served.
        horizon: With time windows, the time by which to be back.
        tours: For ordered tours, each tour's terminals, or a file with one tour a line.
        tour_count: For SNDlib, how many tours to derive from the demands; 5 by default.
        tour_seed: For SNDlib, the seed for deriving tours; 0 by default.
        complete: For SNDlib, whether the complete Euclidean graph replaces the links.
        prizes: Each customer's prize, as records [node, prize] or as a mapping by node.
        demands: Each customer's demand, likewise.
        windows: Each customer's earliest start, latest start and service time, likewise.
        opening_costs: The cost of opening each site, likewise.

    Returns:
        The instance.

    Raises:
        InputError: The file or an option is wrong; the error names the file and, if it can, the
            line.
        ImportError: The format needs an extra that is not installed.
    """
    with errors_in(path):
        given = given_options(options)
        document = detect.read_file(Path(path), given)
    document.data.setdefault("name", Path(path).name.split(".")[0])
    with errors_in(path, document):
        return _instance(document, given, f"{os.fspath(path)}: ")


def from_graph(graph: Any, **options: Unpack[ReadOptions]) -> Instance:
    """Make an instance from a graph in memory.

    Args:
        graph: A networkx graph of any kind, or a square SciPy sparse matrix.
        **options: Those of `read`. By default `weight` is "length" for an OSMnx graph, and "weight"
            for any other.

    Returns:
        The instance. The `edge_keys` of its routes index `graph`.

    Raises:
        InputError: The graph or an option is wrong.
        TypeError: `graph` is neither a graph nor a sparse matrix.
    """
    given = given_options(options)
    if hasattr(graph, "is_multigraph"):
        document = networkx_graph.read(graph, given.pop("weight", None), given.pop("time", None))
    elif hasattr(graph, "tocoo"):
        document = sparse_matrix.read(graph)
    else:
        raise TypeError(
            f"expected a networkx graph or a SciPy sparse matrix, not {type(graph).__name__}"
        )
    return _instance(document, given, "")


def read_result(path: str | os.PathLike[str]) -> Result:
    with errors_in(path):
        document = json_file.read(text.decode(text.read_bytes(Path(path))))
    with errors_in(path, document):
        return Result.from_dict(document.data)


def _instance(document: Document, options: dict[str, Any], prefix: str) -> Instance:
    pose(document, options)
    instance = from_dict(document.data)
    instance._source = document.source
    for doubt in document.doubts:
        warnings.warn(prefix + doubt, stacklevel=3)
    return instance
