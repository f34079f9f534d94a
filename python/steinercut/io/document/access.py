"""How open a street is."""

from enum import IntEnum


class Access(IntEnum):
    CLOSED = 0
    # Like LOCAL, but no part of "all streets", and a stop nearby is rather reached from elsewhere.
    PRIVATE = 1
    # Only on the way to or from a place on that street or behind it.
    LOCAL = 2
    OPEN = 3
