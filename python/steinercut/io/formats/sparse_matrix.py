"""SciPy's sparse matrices."""

from typing import Any

from ...base.errors import InputError
from ...problems.fields import is_closed
from ...problems.nodes import Nodes
from ..document import Document


def read(matrix: Any) -> Document:
    """Each stored entry is an edge, even a zero. A matrix that is not symmetric is directed."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix must be square, not of shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    arcs = dict(
        zip(
            zip(entries.row.tolist(), entries.col.tolist(), strict=True),
            entries.data.tolist(),
            strict=True,
        )
    )
    arcs = {ends: cost for ends, cost in arcs.items() if not is_closed(cost)}
    directed = any(arcs.get((v, u)) != cost for (u, v), cost in arcs.items())
    keys = [(u, v) for u, v in arcs if directed or u <= v]
    edges = [[*key, arcs[key]] for key in keys]
    document = Document(
        {
            "problem": "stsp",
            "edges": edges,
            "nodes": Nodes(range(matrix.shape[0])),
            "directed": directed,
        }
    )
    document.source.edge_keys = list(keys)
    return document
