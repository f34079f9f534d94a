"""A user's network: labelled nodes and costed edges, in the order given."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from .. import _core
from ..base.arrays import Ints, first_visits
from ..base.errors import InputError, Place, shown
from ..network.turns import Trip
from ..result import Route
from . import fields as checked
from .costs import Scaled, scaled
from .fields import Fields
from .instance import Instance, need
from .nodes import Nodes
from .two_way import Folded, fold

KEYS = ("edges", "nodes", "directed")


# The problems that hold all distances between their stops.
MOST_STOPS = 5000


def limit_stops(count: int, key: str) -> None:
    if count > MOST_STOPS:
        raise InputError(f"this problem takes at most {MOST_STOPS:,} stops, not {count:,}", (key,))


class LabelledNetwork:
    def __init__(self, fields: Fields, timed: bool = False, may_be_directed: bool = False) -> None:
        self.directed = fields.flag("directed")
        if self.directed and not may_be_directed:
            raise InputError(
                f"{fields['problem']} needs two-way streets and this network is directed; "
                "to use every edge both ways, give --ignore-direction (ignore_direction=True)",
                ("directed",),
            )
        tails, heads, costs, *times = fields.columns("edges", "u", "v", "cost", *["time"] * timed)
        self.times = checked.numbers(times[0], "time", ("edges",)) if timed else None
        self.costs = checked.numbers(costs, "cost", ("edges",))
        known = fields.get("nodes")
        if not isinstance(known, Nodes):
            tails, heads = checked.labels(tails, ("edges",)), checked.labels(heads, ("edges",))
            known = checked.labels([] if known is None else fields.items("nodes"), ("nodes",))
            if "coordinates" in fields:
                known += checked.labels(
                    fields.columns("coordinates", "node", "x", "y")[0], ("coordinates",)
                )
        listed = known.labels if isinstance(known, Nodes) else known
        self.nodes = Nodes(chain(chain.from_iterable(zip(tails, heads, strict=True)), listed))
        self.tails, self.heads = self.nodes.numbers(tails), self.nodes.numbers(heads)

    @property
    def way(self) -> _core.Way:
        return _core.Way.forwards if self.directed else _core.Way.either

    @cached_property
    def graph(self) -> _core.Graph:
        return _core.Graph(len(self.nodes), self.tails, self.heads)

    @cached_property
    def folded(self) -> Folded:
        return fold(self.graph, self.directed, self.costs, self.times)

    @cached_property
    def scaled(self) -> Scaled:
        return scaled(self.costs)

    @cached_property
    def component(self) -> Ints:
        return _core.components(self.graph, np.ones(len(self.costs)), 0)

    def fields(self) -> dict[str, Any]:
        ends = (self.nodes.written(end.tolist()) for end in (self.tails, self.heads))
        # Nodes are numbered as the edges name them, so those without an edge come last.
        linked = max(self.tails.max(initial=-1), self.heads.max(initial=-1)) + 1
        return {
            "edges": list(
                map(
                    list, zip(*ends, self.costs, *([self.times] if self.times else []), strict=True)
                )
            ),
            "nodes": self.nodes.written(range(linked, len(self.nodes))) or None,
            "directed": self.directed or None,
        }

    def names(self, noun: str, numbers: Sequence[int] | Ints) -> str:
        return self.nodes.described(noun, numbers)

    def edge(self, given: Any, place: Place) -> int:
        """Return a position in `edges` that a rule names."""
        edge = given.item() if isinstance(given, np.generic) else given
        count = len(self.costs)
        if type(edge) is not int or not 0 <= edge < count:
            cause = f"{shown(edge)} is no position in edges, which run from 0 to {count - 1}"
            raise InputError(cause, place)
        return edge

    def edge_name(self, edge: int) -> str:
        tail, head = self.nodes.named([self.tails[edge], self.heads[edge]])
        return f"from {tail} to {head} (edge {edge})"

    def route(self, nodes: Ints, edges: Ints, customers: Ints) -> Route:
        """Return a walk that serves each of `customers` when it first gets there."""
        reached = first_visits(nodes)
        served = reached[np.isin(reached, customers)]
        return Route(self.nodes.named(nodes), edges.tolist(), self.nodes.named(served))

    def route_through(self, stops: Ints, customers: Ints) -> Route:
        """Return the route that joins the stops by shortest paths."""
        nodes, edges = _core.walk_through(self.graph, self.scaled.values, self.way, stops)
        return self.route(nodes, edges, customers)

    def route_of(self, trip: Trip, customers: Ints) -> Route:
        nodes = self.nodes_along(trip.depot, trip.edges.tolist())
        return self.route(np.array(nodes), trip.edges, customers)

    def nodes_along(self, start: int, edges: Sequence[int]) -> list[int]:
        nodes = [start]
        for edge in edges:
            nodes.append(int(self.tails[edge]) + int(self.heads[edge]) - nodes[-1])
        return nodes

    def follow(self, route: Route) -> tuple[list[int], list[float]]:
        """Check that a route is a walk here, and return its nodes and the cost of each step."""
        nodes, edges = self.nodes.claimed(route.nodes), route.edges or []
        need(len(nodes) == len(edges) + 1, "a route needs one more node than edges")
        for u, v, edge in zip(nodes, nodes[1:], edges, strict=False):
            known = type(edge) is int and 0 <= edge < len(self.costs)
            if (
                not known
                or (self.tails[edge], self.heads[edge]) not in ((u, v), (v, u))[: 2 - self.directed]
            ):
                tail, head = map(shown, self.nodes.named([u, v]))
                need(False, f"edge {shown(edge)} does not lead from {tail} to {head}")
        need(set(self.nodes.claimed(route.served)) <= set(nodes), "a served node is not visited")
        return nodes, [self.costs[edge] for edge in edges]


def network_of(instance: Instance) -> LabelledNetwork | None:
    """Return None for a problem that is given by matrices."""
    return getattr(instance, "_network", None)
