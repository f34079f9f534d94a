"""The file of a saved network: a ZIP archive of JSON texts, which holds no code.

The index lists each view with the member that holds each of its parts. Members are named by the
hash of their content, so a part that several views share is there once.
"""

import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ...base.errors import InputError
from ...problems.source import Source
from ..document import Document, errors_in
from ..formats.syntax import text
from ..formats.syntax.limits import MOST_BYTES
from ..options import File
from ..output.atomic import replacing
from . import tagged_json
from .views import Reading, View

FORMAT = 1
# The first member, whose name tells this file from other archives.
_MARK = "steinercut-network"
_NAME_OFFSET = 30
_INDEX = "index.json"
# These names are part of the format. Line numbers are left out, since they count in another file.
_OF_DOCUMENT = (
    *("data", "doubts", "aliases", "edge_access", "has_zones", "profile", "edge_rows"),
    *("traveller", "edge_paces", "restrictions", "forbidden_paths", "u_turns", "was_directed"),
)
_OF_SOURCE = (
    *("edge_keys", "places", "shapes", "crs", "grid", "unit", "unit_seconds"),
    *("credit", "stops", "stand_ins"),
    *("unread_keys", "unread_at_nodes", "unread_turns", "roundabout_exits"),
)


def is_archive(path: Path) -> bool:
    start = text.first_bytes(path)
    return start.startswith(b"PK") and start.startswith(_MARK.encode(), _NAME_OFFSET)


def write(
    path: File, readings: Iterable[tuple[View, Reading | InputError]], has_times: bool
) -> None:
    with errors_in(path), replacing(path) as draft, zipfile.ZipFile(draft, "w") as archive:

        def add(name: str, content: bytes) -> str:
            if name not in archive.namelist():
                # A ZipInfo has a fixed date, so the same network gives the same file.
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
            return name

        add(_MARK, b"")
        views = []
        for view, reading in readings:
            if isinstance(reading, InputError):
                views.append({"view": asdict(view), "error": str(reading)})
                continue
            members = {
                part: add(hashlib.sha256(content).hexdigest(), content)
                for part, content in _parts(reading)
            }
            views.append({"view": asdict(view), "members": members})
        add(_INDEX, json.dumps({"format": FORMAT, "has_times": has_times, "views": views}).encode())


def _parts(reading: Reading) -> Iterator[tuple[str, bytes]]:
    document = reading.document
    yield "options", tagged_json.dumps(reading.options)
    for name in _OF_DOCUMENT:
        yield name, tagged_json.dumps(getattr(document, name))
    for name in _OF_SOURCE:
        yield name, tagged_json.dumps(getattr(document.source, name))
    yield "off_network", tagged_json.dumps(list(document.off_network))
    # The edges of one row have the same attributes.
    edge_of_row = {row: edge for edge, row in enumerate(document.edge_rows or ())}
    attributes = {row: document.attributes_of(edge) for row, edge in edge_of_row.items()}
    yield "attributes", tagged_json.dumps(attributes, others_as_text=True)


class Archive:
    """Holds the packed file in memory, and unpacks a view when it is first needed."""

    def __init__(self, path: File) -> None:
        self.path: File | None = path
        with self._explained():
            self._zip = zipfile.ZipFile(io.BytesIO(text.read_bytes(Path(path))))
            index = json.loads(self._member(_INDEX))
            if index["format"] != FORMAT:
                cause = f"this network was saved in format {index['format']}, by a later version"
                raise InputError(f"{cause}; upgrade steinercut to read it")
            self.has_times = bool(index["has_times"])
            self._views = {View(**entry["view"]): entry for entry in index["views"]}

    def read(self, view: View) -> Reading:
        with self._explained():
            entry = self._views[view]
            if "error" in entry:
                raise InputError(f"when this network was saved, its input failed: {entry['error']}")
            members = entry["members"].items()
            parts = {part: tagged_json.loads(self._member(name)) for part, name in members}
            return Reading(self._document(view, parts), dict(parts["options"]))

    def _document(self, view: View, parts: dict[str, Any]) -> Document:
        document = Document(**{name: parts[name] for name in _OF_DOCUMENT})
        document.data = dict(document.data)
        document.source = Source(**{name: parts[name] for name in _OF_SOURCE})
        document.off_network = frozenset(parts["off_network"])
        document.row_attributes = parts["attributes"].__getitem__
        wider = View(view.timed, view.unit, wide=True)
        if not view.wide and wider in self._views:
            document.widen = lambda: self.read(wider).document
        return document

    def _member(self, name: str) -> bytes:
        if self._zip.getinfo(name).file_size > MOST_BYTES:
            raise InputError(f"a part of this network unpacks to more than {MOST_BYTES:,} bytes")
        return self._zip.read(name)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        damage = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, AttributeError)
        with errors_in(self.path):
            try:
                yield
            except InputError:
                raise
            except (*damage, KeyError, TypeError, ValueError):
                raise InputError("this saved network is damaged; save it again") from None
