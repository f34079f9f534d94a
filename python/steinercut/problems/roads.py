"""What a driver needs to know of each edge: its length, its time, and the street that it is."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Ints, Reals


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
        edge_count: int,
        rows: list[int] | None,
        describe: Callable[[int], Street],
        measure: Callable[[Ints], dict[str, Reals]],
    ) -> None:
        self._edge_count = edge_count
        self._rows = rows
        self._describe = describe
        self._measure = measure
        self._streets: dict[int, Street] = {}

    def measures(self, edges: list[int]) -> dict[str, Reals]:
        """Return the "metres" and the "seconds" of these edges, as far as they are known."""
        return self._measure(np.array(edges, dtype=int))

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
        of_all = self._measure(np.arange(self._edge_count))
        return vars(self) | {"_describe": None, "_measure": partial(_taken, of_all)}


def _taken(of_all: dict[str, Reals], edges: Ints) -> dict[str, Reals]:
    return {name: values[edges] for name, values in of_all.items()}
