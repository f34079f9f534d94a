"""The steps that `read` and a prepared network share, from options and inputs to an instance."""

import os
import warnings
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ..problems import from_dict
from ..problems.instance import Instance
from .document import Document, Reader, errors_in
from .formats import frame, networkx_graph, sparse_matrix
from .formats.syntax import records
from .options import File, given_options
from .posing.pose import pose
from .posing.roads import roads_of
from .posing.settling import OffNetwork
from .streets.projections import check_system, system_named


def checked_options(options: Mapping[str, Any]) -> dict[str, Any]:
    given = given_options(options)
    for name in {"crs", "stops_crs"} & set(given):
        given[name] = system_named(given[name])
        check_system(given[name])
    return given


def reader_of_graph(graph: Any) -> Reader:
    if records.is_frame(graph):
        return frame.reader_of(graph)
    if hasattr(graph, "is_multigraph"):
        return partial(networkx_graph.read, graph)
    if hasattr(graph, "tocoo"):
        return lambda options: sparse_matrix.read(graph)
    kind = type(graph).__name__
    raise TypeError(f"expected a networkx graph, a SciPy sparse matrix or a frame, not {kind}")


def instance_of(
    document: Document, options: dict[str, Any], path: File | None
) -> tuple[Instance, list[str]]:
    """Pose the problem, which changes the document. Returns the instance and the doubts."""
    try:
        return _posed(document, options, path), document.doubts
    except OffNetwork as stop:
        assert document.widen
        name = document.data.get("name")
        with errors_in(path):
            document = document.widen()
        document.data["name"] = name
        document.doubts.append(
            f"node {stop} is on no street that a car may use, so the profile is 'all', and the "
            "route may not be drivable; choose one with --profile"
        )
        return _posed(document, options, path), document.doubts


def warn_of(doubts: Iterable[str], path: File | None) -> None:
    """The warnings point at the caller of the public function that calls this."""
    for doubt in doubts:
        warnings.warn(doubt if path is None else f"{os.fspath(path)}: {doubt}", stacklevel=3)


def name_after_file(document: Document, path: File | None) -> None:
    if path is not None:
        document.data.setdefault("name", Path(path).name.split(".")[0])


def _posed(document: Document, options: dict[str, Any], path: File | None) -> Instance:
    with errors_in(path, document):
        pose(document, options)
        instance = from_dict(document.data)
    document.source.roads = roads_of(document, instance)
    instance._attach(document.source)
    return instance
