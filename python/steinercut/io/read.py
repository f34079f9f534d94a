"""Reading any supported file. The content decides the format, not the file's name."""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._errors import InputError
from .._result import Result
from ..problems import from_dict
from ..problems.instance import Instance
from . import edge_table, json_file, steinlib, table, text, tsplib
from .document import Document
from .pose import pose

_STEINLIB = re.compile(r"^[ \t]*(33D32945|section[ \t]+(graph|comment))\b", re.I | re.M)
_TSPLIB = re.compile(
    r"^[ \t]*(dimension[ \t]*:?[ \t]*\d|type[ \t]*:[ \t]*\w*(tsp|op)\b)", re.I | re.M
)


def read(path: str | os.PathLike[str], **options: Any) -> Instance:
    """Read an instance; raise InputError, with the file and line, if that is not possible.

    The options are those of the command line, such as `problem`, `required`, `depot` and `weight`.
    They replace what the file says.
    """
    options = {name: value for name, value in options.items() if value is not None}
    with errors_in(path):
        document = _parse(Path(path), options.pop("weight", None))
    for doubt in document.doubts:
        warnings.warn(f"{os.fspath(path)}: {doubt}", stacklevel=2)
    with errors_in(path, document):
        pose(document, options)
        document.data.setdefault("name", Path(path).name.split(".")[0])
        return from_dict(document.data)


def read_result(path: str | os.PathLike[str]) -> Result:
    with errors_in(path):
        document = json_file.read(text.decode(text.read_bytes(Path(path))))
    with errors_in(path, document):
        return Result.from_dict(document.data)


@contextmanager
def errors_in(path: str | os.PathLike[str], document: Document | None = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file = os.fspath(path)
            error.line = error.line or (document.line_of(error._place) if document else None)
        raise


def _parse(path: Path, weight: str | None) -> Document:
    content = text.decode(text.read_bytes(path))
    start = content[:20_000]
    if start.lstrip().startswith(("{", "[")) or path.suffix.lower() == ".json":
        reader = json_file.read
    elif _STEINLIB.search(start):
        reader = steinlib.read
    elif _TSPLIB.search(start):
        reader = tsplib.read
    else:
        return edge_table.read(table.from_text(content, edge_table.TITLES), weight)
    if weight is not None:
        raise InputError("this format has one cost per edge, so there is no weight to choose")
    return reader(content)
