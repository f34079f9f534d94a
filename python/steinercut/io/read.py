"""Making an instance from any supported file or graph, and reading a result back."""

import os
import warnings
from pathlib import Path
from typing import Any

from .._result import Result
from ..problems import from_dict
from ..problems.instance import Instance
from .document import Document, errors_in
from .formats import detect, json_file, networkx_graph, sparse_matrix
from .formats.syntax import text
from .options import given_options
from .posing.pose import pose


def read(path: str | os.PathLike[str], **options: Any) -> Instance:
    """Read an instance; raise InputError, with the file and line, if that is not possible.

    The options are those of the command line, such as `problem`, `required`, `depot` and `weight`.
    They replace what the file says.
    """
    with errors_in(path):
        options = given_options(options)
        document = detect.read_file(Path(path), options)
    document.data.setdefault("name", Path(path).name.split(".")[0])
    with errors_in(path, document):
        return _instance(document, options, f"{os.fspath(path)}: ")


def from_graph(graph: Any, **options: Any) -> Instance:
    """Make an instance from a networkx graph or a SciPy sparse matrix, with the options of `read`.

    `weight` is "length" for an OSMnx graph and "weight" for any other. A stop may be a node or a
    pair of longitude and latitude.
    """
    options = given_options(options)
    if hasattr(graph, "is_multigraph"):
        document = networkx_graph.read(
            graph, options.pop("weight", None), options.pop("time", None)
        )
    elif hasattr(graph, "tocoo"):
        document = sparse_matrix.read(graph)
    else:
        raise TypeError(
            f"expected a networkx graph or a SciPy sparse matrix, not {type(graph).__name__}"
        )
    return _instance(document, options, "")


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
