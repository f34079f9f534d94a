"""A document's network, as posing needs it before there is an instance."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from ... import _core
from ..._arrays import Ints
from ...problems.fields import Fields
from ...problems.network import Network
from ...problems.nodes import Nodes, matrix_nodes
from ..document import Document
from ..streets.ground import Ground
from ..streets.reach import Bases, Reach
from ..streets.snapping import Spot
from .places import Wish

# The keys that list customers at the head of a record, and all that list customers.
RECORD_KEYS = ("prizes", "demands", "windows")
CUSTOMER_KEYS = ("required", *RECORD_KEYS)


class Terrain:
    """The network as it was read, before any street is split. A matrix has nodes but no network."""

    def __init__(self, document: Document) -> None:
        self._document, self._fields = document, Fields(document.data, document.data)
        # Where the stops that were given by position lie.
        self.spots: dict[Wish, Spot] = {}

    @cached_property
    def network(self) -> Network | None:
        if "edges" not in self._fields:
            return None
        timed = self._fields["problem"] == "time-windows"
        return Network(self._fields, timed, may_be_directed=True)

    @cached_property
    def nodes(self) -> Nodes:
        if self.network:
            return self.network.nodes
        key = "costs" if "costs" in self._fields else "ring_costs"
        return matrix_nodes(self._fields, len(self._fields.items(key)))

    @cached_property
    def ground(self) -> Ground:
        given = "coordinates" in self._fields and not self._document.source.places
        coordinates = self.nodes.places(self._fields) if given else np.zeros((0, 2))
        return Ground.under(self.nodes, coordinates, self._document.source, self.network)

    @cached_property
    def reach(self) -> Reach:
        if self.network:
            return Reach(self.network.graph, self.network.directed)
        costs = np.array(self._fields.matrix_with_gaps("costs"), dtype=float)
        return Reach(_core.Graph(len(costs), *np.nonzero(~np.isnan(costs))), directed=True)

    def ends(self, stop: Any) -> list[int]:
        """Return the nodes before and after a wish or label, or none if the network lacks it."""
        if isinstance(stop, Wish) and stop in self.spots:
            return [self.spots[stop].tail, self.spots[stop].head]
        label = stop.node if isinstance(stop, Wish) else stop
        return 2 * self.nodes.numbers([label]).tolist() if label in self.nodes else []

    def numbers(self, stops: Iterable[Any]) -> Ints:
        return np.array([node for stop in stops for node in self.ends(stop)], dtype=int)

    def homes(self) -> list[Any]:
        """Return the depots or sites of a problem that has several."""
        data = self._document.data
        return stops_under("depots", data) + stops_under("sites", data)

    def bases(self) -> Bases:
        """Return the depots and ends that have their place so far."""
        data = self._document.data
        start, finish = self.ends(data.get("depot")), self.ends(data.get("end"))
        return Bases(
            start[1] if start else None,
            finish[0] if finish else None,
            self.numbers(self.homes()).tolist(),
            closed=data.get("end") is None and data.get("closed") is not False,
        )


def stops_under(key: str, data: dict[str, Any]) -> list[Any]:
    """Return the wishes or labels that a key lists. What is malformed is left to the instance."""
    items = data.get(key)
    if not isinstance(items, list):
        return []
    if key not in (*RECORD_KEYS, "opening_costs"):
        return items
    return [item[0] if isinstance(item, list | tuple) and item else None for item in items]
