"""The framing of a PBF file, which tells how much it unpacks to before anything is unpacked."""

from pathlib import Path
from typing import BinaryIO

from ....base.errors import InputError
from ..syntax.limits import MOST_BYTES, most_unpacked_bytes

# The format's own limit on the header of a block.
_MOST_HEADER_BYTES = 2**16
# A block's unpacked size stands before or after its data, so the data is skipped to find it.
_PACKED_SIZE_FIELD = 3
_UNPACKED_SIZE_FIELD = 2


def is_pbf(start: bytes) -> bool:
    return start[4:15] == b"\n\tOSMHeader"


def check_size(path: Path) -> None:
    size = path.stat().st_size
    if size > MOST_BYTES:
        raise InputError(f"the file holds more than the limit of {MOST_BYTES:,} bytes")
    unpacked = 0
    most = most_unpacked_bytes(size)
    with path.open("rb") as file:
        while file.tell() < size:
            header_size = int.from_bytes(file.read(4))
            if header_size > _MOST_HEADER_BYTES:
                raise InputError("not a readable PBF file: a block's header is too long")
            packed = _numbers(file, header_size, size).get(_PACKED_SIZE_FIELD, 0)
            unpacked += _numbers(file, packed, size).get(_UNPACKED_SIZE_FIELD, packed)
            if unpacked > most:
                raise InputError(f"the file unpacks to more than the limit of {most:,} bytes")


def _numbers(file: BinaryIO, length: int, file_size: int) -> dict[int, int]:
    """Pass over a protocol buffer, and return its whole numbers by field."""
    end = file.tell() + length
    numbers = {}
    if not length or end > file_size:
        raise InputError("the file is cut off")
    while file.tell() < end:
        field, kind = divmod(_varint(file), 8)
        value = _varint(file)
        if kind == 0:
            numbers[field] = value
        else:
            file.seek(min(file.tell() + value, end))
    return numbers


def _varint(file: BinaryIO) -> int:
    value = 0
    for shift in range(0, 70, 7):
        byte = int.from_bytes(file.read(1))
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return value
