"""A document's network, as posing needs it before there is an instance."""

from functools import cached_property
from typing import Any

import numpy as np

from ... import _core
from ...problems.fields import Fields
from ...problems.network import Network
from ...problems.nodes import Nodes, matrix_nodes
from ..document import Document
from ..streets.ground import Ground
from ..streets.reach import Bases, Reach
from .places import Wish


class Terrain:
    """Is out of date once the document's edges change."""

    def __init__(self, document: Document) -> None:
        self._document, self._fields = document, Fields(document.data, document.data)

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

    def number(self, given: Any) -> int | None:
        """Return the node of a label or wish, if it has one and the network has that."""
        label = given.node if isinstance(given, Wish) else given
        return int(self.nodes.numbers([label])[0]) if label in self.nodes else None

    def numbers(self, given: Any) -> list[int]:
        listed = given if isinstance(given, list | tuple) else []
        return [node for node in map(self.number, listed) if node is not None]

    def bases(self) -> Bases:
        """Return the depots and ends that have a node so far."""
        data = self._document.data
        closed = data.get("end") is None and data.get("closed") is not False
        start, finish = self.number(data.get("depot")), self.number(data.get("end"))
        return Bases(start, finish, self.numbers(data.get("depots") or data.get("sites")), closed)
