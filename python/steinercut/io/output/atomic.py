"""Writing a file so that it is either whole or as it was."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...base.errors import InputError


def check_writable(path: str | os.PathLike[str]) -> None:
    """Fail before the work rather than after it."""
    target = Path(path)
    if target.is_dir():
        raise InputError("cannot write it: it is a folder", file=str(path))
    if not _is_device(target) and not os.access(target.resolve().parent, os.W_OK | os.X_OK):
        raise InputError("cannot write it: its folder is missing or read-only", file=str(path))


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a path to write, which takes the place of `path` if the block succeeds."""
    if _is_device(Path(path)):
        yield Path(path)
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}{Path(path).suffix.lower()}")
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror or error}", file=str(path)) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="")


def _is_device(path: Path) -> bool:
    return path.is_char_device() or path.is_fifo()
