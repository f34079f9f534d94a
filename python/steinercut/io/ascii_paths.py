"""Paths that a C library can open on every system.

SCIP and osmium pass a path as UTF-8 bytes to calls that, on Windows, expect the local code page.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def ascii_folder() -> Iterator[Path]:
    """Yield a temporary folder. The usual place for one may lie under a user's name."""
    places = (tempfile.gettempdir(), os.environ.get("PUBLIC"), "/tmp")
    usable = (place for place in places if place and place.isascii() and os.access(place, os.W_OK))
    with tempfile.TemporaryDirectory(dir=next(usable, None), ignore_cleanup_errors=True) as name:
        yield Path(name)


@contextmanager
def for_reading(path: Path) -> Iterator[Path]:
    """Yield an absolute path with the file's content."""
    path = path.resolve()
    if str(path).isascii():
        yield path
        return
    with ascii_folder() as folder:
        shutil.copyfile(path, folder / "input")
        yield folder / "input"


@contextmanager
def for_writing(path: Path) -> Iterator[Path]:
    """Yield a path with the same suffix, whose content ends up in the file."""
    if str(path.absolute()).isascii():
        yield path
        return
    with ascii_folder() as folder:
        stand_in = folder / f"output{path.suffix}"
        yield stand_in
        with stand_in.open("rb") as written, path.open("wb") as target:
            shutil.copyfileobj(written, target)
