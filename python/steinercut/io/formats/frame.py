"""The frames of pandas and GeoPandas: edges, lines, points, or a labelled matrix."""

from functools import partial
from typing import Any

from ..document import Document, Reader
from . import detect, matrix_gaps
from .syntax import records


def reader_of(frame: Any) -> Reader:
    is_square = frame.ndim == 2 and 1 < len(frame) == len(frame.columns)
    if is_square and list(map(str, frame.index)) == list(map(str, frame.columns)):
        return partial(_read_matrix, frame)
    table = records.from_frame(frame)
    table.keys = [key if isinstance(key, tuple) else (key,) for key in frame.index.tolist()]
    return partial(detect.from_table, table)


def _read_matrix(frame: Any, options: dict[str, Any]) -> Document:
    costs = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    document = Document({"problem": "tsp", "costs": costs, "nodes": frame.index.tolist()})
    matrix_gaps.review(document, options)
    return document
