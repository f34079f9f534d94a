"""What a driver needs to know of each edge: its length, its time, and the street that it is."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, NamedTuple

from ..base.arrays import Reals


class Street(NamedTuple):
    name: str | None = None
    # A class of OpenStreetMap, "roundabout" or "ferry".
    kind: str | None = None
    is_pushed: bool = False
    # OpenStreetMap's id, and the keys of its tags that were left aside.
    way: Hashable = None
    unread: tuple[str, ...] = ()


class Roads:
    """Nothing is worked out until a result asks for it, since most edges are on no route.

    `rows` has the input's row of each edge, which `describe` takes.
    """

    def __init__(
        self,
        rows: list[int] | None,
        describe: Callable[[int], Street],
        measure: Callable[[], dict[str, Reals]],
    ) -> None:
        self._rows = rows
        self._describe = describe
        self._measure = measure
        self._streets: dict[int, Street] = {}

    @cached_property
    def measures(self) -> dict[str, Reals]:
        """The "metres" and the "seconds" of each edge, as far as they are known."""
        return self._measure()

    def street(self, edge: int) -> Street:
        if self._rows is None:
            return Street()
        row = self._rows[edge]
        if row not in self._streets:
            self._streets[row] = self._describe(row)
        return self._streets[row]

    def __getstate__(self) -> dict[str, Any]:
        """The input cannot be pickled, so all is taken from it now."""
        for edge in range(len(self._rows or ())):
            self.street(edge)
        return {"_rows": self._rows, "_streets": self._streets, "measures": self.measures}
