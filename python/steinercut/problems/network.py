"""A user's network: labelled nodes and costed edges, in the order given."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, compress
from typing import Any

import numpy as np

from .. import _core
from ..base.arrays import Flags, Ints, first_visits
from ..base.errors import InputError, Place, named, shown
from ..network.two_way import Folding, folding_of
from ..result import Route
from ..routing.plan import Trip
from . import fields as checked
from .costs import Scaled, scaled
from .fields import Fields
from .instance import Instance, need
from .nodes import Nodes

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
            tails = checked.labels(tails, ("edges",))
            heads = checked.labels(heads, ("edges",))
            known = checked.labels([] if known is None else fields.items("nodes"), ("nodes",))
            if "coordinates" in fields:
                known += checked.labels(
                    fields.columns("coordinates", "node", "x", "y")[0], ("coordinates",)
                )
        listed = known.labels if isinstance(known, Nodes) else known
        self.nodes = Nodes(chain(chain.from_iterable(zip(tails, heads, strict=True)), listed))
        self.tails = self.nodes.numbers(tails)
        self.heads = self.nodes.numbers(heads)

    def only(self, edges: Ints) -> "LabelledNetwork":
        """Return the same nodes with some of the edges, which need no second check."""
        other = object.__new__(LabelledNetwork)
        kept = edges.tolist()
        other.directed = self.directed
        other.nodes = self.nodes
        other.tails = self.tails[edges]
        other.heads = self.heads[edges]
        other.costs = [self.costs[edge] for edge in kept]
        other.times = self.times and [self.times[edge] for edge in kept]
        return other

    @cached_property
    def graph(self) -> _core.Graph:
        return _core.Graph(len(self.nodes), self.tails, self.heads)

    @cached_property
    def folding(self) -> Folding | None:
        """The pairs of arcs, if the network is directed and yet all its streets run both ways."""
        return folding_of(self.tails, self.heads, self.costs, self.times) if self.directed else None

    @property
    def has_one_way_streets(self) -> bool:
        return self.directed and not self.folding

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

    def are_edges(self, given: Sequence[Any]) -> bool:
        """Whether all are plain positions in `edges`, which is quicker to tell than one by one."""
        if not set(map(type, given)) <= {int}:
            return False
        return bool(min(given, default=0) >= 0 and max(given, default=-1) < len(self.costs))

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

    def street_names(self, edges: Sequence[int] | Ints) -> str:
        return named("street", [self.edge_name(edge) for edge in edges])

    def route(self, trip: Trip, is_customer: Flags) -> Route:
        """Return a walk that serves each customer when it first gets there."""
        reached = first_visits(trip.nodes)
        served = self.nodes.named(reached[is_customer[reached]])
        return Route(self.nodes.named(trip.nodes), trip.edges.tolist(), served)

    def follow(self, route: Route) -> tuple[list[int], list[float]]:
        """Check that a route is a walk here, and return its nodes and the cost of each step."""
        nodes = self.nodes.claimed(route.nodes)
        edges = route.edges or []
        need(len(nodes) == len(edges) + 1, "a route needs one more node than edges")
        is_known = np.ones(len(edges), dtype=bool)
        if not self.are_edges(edges):
            is_known[:] = [self.are_edges([edge]) for edge in edges]
        known = list(compress(edges, is_known))
        ends = np.array([self.tails[known], self.heads[known]])
        steps = np.array([nodes[:-1], nodes[1:]], dtype=int)[:, is_known]
        fits = is_known.copy()
        fits[is_known] = (ends == steps).all(axis=0)
        if not self.directed:
            fits[is_known] |= (ends == steps[::-1]).all(axis=0)
        if not fits.all():
            step = int(fits.argmin())
            tail, head = map(shown, self.nodes.named(nodes[step : step + 2]))
            need(False, f"edge {shown(edges[step])} does not lead from {tail} to {head}")
        need(set(self.nodes.claimed(route.served)) <= set(nodes), "a served node is not visited")
        return nodes, [self.costs[edge] for edge in edges]


def network_of(instance: Instance) -> LabelledNetwork | None:
    """Return None for a problem that is given by matrices."""
    return getattr(instance, "_network", None)
