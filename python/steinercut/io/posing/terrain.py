"""A document's network, as posing needs it before there is an instance."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import chain
from typing import Any

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, Reals
from ...problems.fields import Fields
from ...problems.network import LabelledNetwork
from ...problems.nodes import Nodes, matrix_nodes
from ..document import Document, Fact
from ..document.edge_rules import forbidden_turns, streets_in
from ..streets.ground import Ground
from ..streets.moves import reach_of
from ..streets.reach import Bases, Reach
from ..streets.snapping import Spot
from ..streets.through_traffic import LocalStreets
from .places import Wish
from .stopping import Stopping

# The keys that list customers at the head of a record, and all that list customers.
RECORD_KEYS = ("prizes", "demands", "windows")
CUSTOMER_KEYS = ("required", *RECORD_KEYS)
LISTS = (*CUSTOMER_KEYS, "depots", "sites", "opening_costs")


class Terrain:
    """The network as it was when this was made. A matrix has nodes but no network."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._fields = Fields(document.data, document.data)
        # Where the stops that were given by position lie.
        self.spots: dict[Wish, Spot] = {}
        self._edition = document.edition
        self.forbidden = forbidden_turns(document.data) if document.data.get("directed") else []

    def now(self) -> "Terrain":
        """Return the terrain of the document as it has become."""
        terrain = Terrain(self._document)
        if terrain._edition != self._edition:
            return terrain
        terrain.network = self.network
        return self if terrain.forbidden == self.forbidden else terrain

    def keep_edges(self, kept: Flags) -> "Terrain":
        """Drop the other edges from the document, and return its new terrain."""
        is_current = self._edition == self._document.edition
        self._document.drop_edges(set(np.flatnonzero(~kept).tolist()))
        terrain = Terrain(self._document)
        if is_current:
            terrain.network = self.needed_network().only(np.flatnonzero(kept))
        return terrain

    @cached_property
    def network(self) -> LabelledNetwork | None:
        if "edges" not in self._fields:
            return None
        timed = has_times(self._document.data)
        read = partial(LabelledNetwork, self._fields, timed, may_be_directed=True)
        return self._document.remembered(("network", timed), read)

    def needed_network(self) -> LabelledNetwork:
        """Raises an InputError if the edges are missing or malformed."""
        self._fields.items("edges")
        assert self.network
        return self.network

    @cached_property
    def nodes(self) -> Nodes:
        if self.network:
            return self.network.nodes
        key = "costs" if "costs" in self._fields else "ring_costs"
        return matrix_nodes(self._fields, len(self._fields.items(key)))

    @cached_property
    def ground(self) -> Ground:
        given = "coordinates" in self._fields and not self._document.source.places
        coordinates: Reals = np.zeros((0, 2))
        if given:
            read = partial(self.nodes.places, self._fields)
            coordinates = self._document.remembered("coordinates", read)
        return Ground.under(self.nodes, coordinates, self._document.source, self.network)

    @cached_property
    def stopping(self) -> Stopping:
        return self._document.remembered("stopping", partial(Stopping.on, self._document))

    @cached_property
    def reach(self) -> Reach:
        if self.network:
            return self.by_own_turns("reach", partial(reach_of, self.network, self.forbidden))
        costs = np.array(self._fields.matrix_with_gaps("costs"), dtype=float)
        return Reach(_core.Graph(len(costs), *np.nonzero(~np.isnan(costs))), directed=True)

    @cached_property
    def local_streets(self) -> LocalStreets:
        network = self.needed_network()
        # The further parts of a split edge are not yet in this network.
        access = self._document.access_of_edges()[: len(network.tails)]
        return self.by_own_turns("local", partial(LocalStreets, network, access, self.forbidden))

    def by_own_turns(self, name: str, find: Callable[[], Fact]) -> Fact:
        """Return a fact that depends on the forbidden turns. It is kept if they are the map's."""
        if self.forbidden and self.forbidden != list(dict.fromkeys(self._document.restrictions)):
            return find()
        return self._document.remembered((name, bool(self.forbidden)), find)

    def ends(self, stop: Any) -> list[int]:
        """Return the nodes before and after a wish or label, or none if the network lacks it."""
        if isinstance(stop, Wish) and (spot := self.spots.get(stop)):
            return [spot.tail, spot.head]
        label = stop.node if isinstance(stop, Wish) else stop
        return 2 * self.nodes.numbers([label]).tolist() if label in self.nodes else []

    def numbers(self, stops: Iterable[Any]) -> Ints:
        return np.array([node for stop in stops for node in self.ends(stop)], dtype=int)

    def ends_of_streets(self) -> Ints:
        """Return a row for each edge to cover, with its two nodes."""
        if not self.network:
            return np.zeros((0, 2), dtype=int)
        tails = self.network.tails
        heads = self.network.heads
        listed = chain.from_iterable(streets_in(self._document.data))
        # The further parts of a split edge lie between the ends of its first.
        edges = [edge for edge in listed if edge < len(tails)]
        return np.column_stack([tails[edges], heads[edges]])

    def homes(self) -> list[Any]:
        """Return the depots or sites of a problem that has several."""
        data = self._document.data
        return stops_under("depots", data) + stops_under("sites", data)

    def bases(self) -> Bases:
        """Return the depots and ends that have their place so far."""
        data = self._document.data
        start = self.ends(data.get("depot"))
        finish = self.ends(data.get("end"))
        return Bases(
            start[1] if start else None,
            finish[0] if finish else None,
            self.numbers(self.homes()).tolist(),
            closed=data.get("end") is None and data.get("closed") is not False,
        )


def all_stops(data: dict[str, Any]) -> Iterator[Any]:
    yield from (data.get("depot"), data.get("end"))
    for key in LISTS:
        yield from stops_under(key, data)
    for several in (*stops_under("tours", data), *stops_under("required_any", data)):
        yield from several if isinstance(several, list) else ()


def groups_in(data: dict[str, Any]) -> list[list[Any]]:
    """Return the choices of stops; none if any is malformed, which is left to the instance."""
    groups = stops_under("required_any", data)
    return groups if all(isinstance(group, list) and group for group in groups) else []


def stops_under(key: str, data: dict[str, Any]) -> list[Any]:
    """Return the wishes or labels that a key lists. What is malformed is left to the instance."""
    items = data.get(key)
    if not isinstance(items, list):
        return []
    if key not in (*RECORD_KEYS, "opening_costs"):
        return items
    return [item[0] if isinstance(item, list | tuple) and item else None for item in items]


def has_times(data: dict[str, Any]) -> bool:
    """Whether each edge has a time after its cost. A fleet's need not."""
    if data["problem"] == "fleet":
        return len(data["edges"][0]) > 3 if data["edges"] else False
    return bool(data["problem"] == "time-windows")
