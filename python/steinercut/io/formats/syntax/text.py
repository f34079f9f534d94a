"""The one place where bytes become text, and words become numbers."""

import bz2
import codecs
import gzip
import io
import re
import sys
import unicodedata
import warnings
import zlib
from collections.abc import Iterator
from contextlib import suppress
from io import StringIO
from pathlib import Path

from ....base.errors import InputError, shown
from .limits import MOST_BYTES, MOST_NODES, most_unpacked_bytes

# A packed file is read in pieces, so that a bomb is noticed before it is all unpacked.
_PIECE_BYTES = 2**20
_START_BYTES = 64
_PACKERS = ((b"\x1f\x8b", gzip.open), (b"BZh", bz2.open))
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["'](?!(?i:utf))([\w.:-]+)""")
# Western words have an accent here and there; other scripts come out as nothing else.
_GARBLED = re.compile(r"[^\x00-\x7f]{4,}")
_WHOLE = re.compile(r"(-?[0-9]+)\.0+")
_INTEGER = re.compile(r"[+-]?[0-9]{1,200}")
_REAL = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")


def first_bytes(path: Path) -> bytes:
    """Return nothing for a pipe, which can be read only once; `read_bytes` reports any error."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(_START_BYTES)
    return b""


def read_bytes(path: Path) -> bytes:
    """Return a file's content, unpacked if it is gzip or bzip2."""
    try:
        with _opened(path) as file:
            start = file.peek(4)
            opener = next((opener for mark, opener in _PACKERS if start.startswith(mark)), None)
            most = MOST_BYTES
            if opener:
                most = min(most, most_unpacked_bytes(path.stat().st_size))
            stream = opener(file) if opener else file
            pieces = []
            size = 0
            while size <= most and (piece := stream.read(_PIECE_BYTES)):
                pieces.append(piece)
                size += len(piece)
    except EOFError:
        raise InputError("the packed file is cut off") from None
    except (OSError, zlib.error) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    if size > most:
        verb = "unpacks to" if opener else "holds"
        raise InputError(f"the file {verb} more than the limit of {most:,} bytes")
    return b"".join(pieces)


def _opened(path: Path) -> io.BufferedReader:
    """The name "-" stands for standard input."""
    if str(path) == "-":
        return open(sys.stdin.fileno(), "rb", closefd=False)
    return path.open("rb")


def decode(content: bytes) -> str:
    """Follow a byte-order mark; else try UTF-8, and then what XML declares or Windows-1252."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and 0 in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        declared = _DECLARED.match(content)
        # Accented letters that are valid UTF-8 do not turn up by chance in another code page.
        if not declared and (encoding or not content.decode("utf-8", "ignore").isascii()):
            line = content[: error.start].decode(encoding or "utf-8", "ignore").count("\n") + 1
            raise InputError(f"a byte is not valid {error.encoding.upper()}", line=line) from None
        legacy = declared[1].decode() if declared else "Windows-1252"
        try:
            text = content.decode(legacy)
        except (UnicodeError, LookupError):
            raise InputError(f"this is not text in UTF-8, UTF-16 or {legacy}") from None
        if not declared and (garbled := _GARBLED.search(text)):
            doubt = f"text such as {shown(garbled[0])} seems not to be in {legacy}, as it was read"
            warnings.warn(f"{doubt}; save the file as UTF-8", stacklevel=1)
    if (at := text.find("\0")) >= 0:
        raise InputError("a NUL character: this is not text", line=text.count("\n", 0, at) + 1)
    # DOS programs end a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank, stripped."""
    for number, line in enumerate(StringIO(text), 1):
        if stripped := line.strip():
            yield number, stripped


def number(word: str, noun: str, line: int | None) -> float:
    if _INTEGER.fullmatch(word):
        return int(word)
    if _REAL.fullmatch(word):
        return float(word)
    raise InputError(f"the {noun} {shown(word)} is not a number", line=line)


def is_number(word: str) -> bool:
    return bool(_REAL.fullmatch(word))


def is_infinite(word: object) -> bool:
    return isinstance(word, str) and word.strip().lower().lstrip("+") in ("inf", "infinity")


def count(word: str, noun: str, line: int | None, most: int = MOST_NODES) -> int:
    value = number(word, noun, line)
    if not isinstance(value, int) or value < 0:
        raise InputError(f"the {noun} {shown(word)} is not a whole number", line=line)
    if value > most:
        raise InputError(f"the {noun} {value:,} is over the limit of {most:,}", line=line)
    return value


def node(word: str, node_count: int, line: int) -> int:
    """Read a node of a format that numbers them from 1."""
    value = number(word, "node", line)
    if not isinstance(value, int) or not 1 <= value <= node_count:
        raise InputError(f"node {shown(value)} is not one of 1..{node_count}", line=line)
    return value


def label(word: str) -> int | str:
    """Read a label as an integer only if it would be written back the same: 007 stays text."""
    return int(word) if _INTEGER.fullmatch(word) and str(int(word)) == word else word


def whole_label(word: str) -> int | str:
    """Read 2.0 as the label 2 too."""
    whole = _WHOLE.fullmatch(word)
    return label(whole[1]) if whole and isinstance(label(whole[1]), int) else label(word)


def plain(word: str) -> str:
    """Return the same for words that look the same: no-break spaces and accents are evened out."""
    return word if word.isascii() else unicodedata.normalize("NFKC", word)
