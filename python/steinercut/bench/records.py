"""The file of finished runs: one JSON object a line, appended as each ends."""

import json
import os
import sys
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from .campaign import IDENTITY

FORMAT = 1
Record = dict[str, Any]
_START = b'{"format": '


def read_records(path: Path) -> list[Record]:
    try:
        return _parse(path.read_bytes(), path)[0]
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}", file=str(path)) from None


class RecordFile:
    """Holds the file against other campaigns until it is closed."""

    def __init__(self, path: Path) -> None:
        try:
            self._file = path.open("a+b")
        except OSError as error:
            raise InputError(f"cannot write it: {error.strerror}", file=str(path)) from None
        try:
            self._lock(path)
            self._file.seek(0)
            content = self._file.read()
            self.records, whole = _parse(content, path)
        except InputError:
            self._file.close()
            raise
        self._file.truncate(whole)
        if not content[:whole].endswith(b"\n") and whole:
            self._file.write(b"\n")

    def append(self, record: Record) -> None:
        record = {"format": FORMAT, **record}
        self._file.write(json.dumps(record).encode() + b"\n")
        self._file.flush()
        os.fsync(self._file.fileno())
        self.records.append(record)

    def close(self) -> None:
        self._file.close()

    def _lock(self, path: Path) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                raise InputError("another campaign is writing to it", file=str(path)) from None


def _parse(content: bytes, path: Path) -> tuple[list[Record], int]:
    """Return the records and their length in bytes, without a last line that a kill cut short."""
    records = []
    whole = 0
    for number, line in enumerate(content.splitlines(keepends=True), 1):
        if line.strip():
            try:
                record = json.loads(line)
            except (ValueError, RecursionError):
                if not line.endswith(b"\n") and line.startswith(_START[: len(line)]):
                    break
                record = None
            if not isinstance(record, dict) or not {*IDENTITY, "status", "seconds"} <= set(record):
                raise InputError("this is not a benchmark record", file=str(path), line=number)
            if record.get("format") != FORMAT:
                cause = f"this version reads format {FORMAT}, not {record.get('format')}"
                raise InputError(cause, file=str(path), line=number)
            records.append(record)
        whole += len(line)
    return records, whole
