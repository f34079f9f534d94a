"""The street rules of a Steiner TSP: reading them, writing them, and checking a route by them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...base.arrays import Ints
from ...base.errors import InputError, Place, named, shown
from .. import fields as checked
from ..fields import Fields
from ..instance import need
from ..network import LabelledNetwork

KEYS = ("closed", "required_edges", "required_any", "turns", "u_turn_cost")


class Rules:
    def __init__(self, fields: Fields, network: LabelledNetwork) -> None:
        self._network = network
        self.closed = "closed" not in fields or fields.flag("closed")
        # For each street to cover, the edges of which one must be crossed.
        self.streets = [
            [self._edge(edge, place) for edge in edges]
            for place, edges in _lists(fields, "required_edges", "an edge", may_be_bare=True)
        ]
        self.choices = [
            np.array(network.nodes.all_known(nodes, place))
            for place, nodes in _lists(fields, "required_any", "a node", may_be_bare=False)
        ]
        # The cost of going from one edge into the next; None forbids it.
        self.turns = self._turns(fields) if "turns" in fields else {}
        self.u_turn_cost = fields.number("u_turn_cost") if "u_turn_cost" in fields else 0
        if self.has_turns:
            key = "turns" if self.turns else "u_turn_cost"
            if not network.directed:
                raise InputError(
                    f"{key} needs a directed network: give each edge both ways", (key,)
                )
            if "depot" not in fields:
                raise InputError(f"{key} needs a depot, where the route has no turn", (key,))

    @property
    def has_turns(self) -> bool:
        return bool(self.turns or self.u_turn_cost)

    def in_use(self) -> list[str]:
        """Name the rules that there are, as a message would."""
        rules = {
            "a free end": not self.closed,
            "streets to cover": self.streets,
            "a choice of stops": self.choices,
            "turns": self.has_turns,
        }
        return [name for name, given in rules.items() if given]

    def fields(self) -> dict[str, Any]:
        streets = [edges[0] if len(edges) == 1 else list(edges) for edges in self.streets]
        return {
            "closed": None if self.closed else False,
            "required_edges": streets or None,
            "required_any": list(map(self._network.nodes.written, self.choices)) or None,
            "turns": [[*pair, cost] for pair, cost in self.turns.items()] or None,
            "u_turn_cost": self.u_turn_cost or None,
        }

    def turn_costs(self, edges: Sequence[int]) -> list[float]:
        """Return what a walk pays before each of its steps. Raises CheckError."""
        costs: list[float] = [0] * len(edges)
        tails, heads = self._network.tails, self._network.heads
        for step in range(1, len(edges) if self.has_turns else 0):
            before, after = edges[step - 1], edges[step]
            is_u_turn = tails[before] == heads[after] != heads[before]
            cost = self.turns.get((before, after), self.u_turn_cost if is_u_turn else 0)
            if cost is None:
                need(False, f"the route takes the forbidden {self.turn_name(before, after)}")
            else:
                costs[step] = cost
        return costs

    def check(self, nodes: Sequence[int], edges: Sequence[int]) -> None:
        visited, crossed = set(nodes), set(edges)
        missed = [street for street in self.streets if crossed.isdisjoint(street)]
        need(not missed, f"the route misses {self.street_names(missed)}")
        for choice in self.choices:
            if visited.isdisjoint(choice.tolist()):
                need(False, f"the route visits none of {self._network.names('node', choice)}")

    def covering_steps(self, edges: Ints) -> list[int]:
        """Return the steps of a walk that are the first to cover some street."""
        first = {edge: step for step, edge in reversed(list(enumerate(edges.tolist())))}
        return sorted({min(first[e] for e in street if e in first) for street in self.streets})

    def street_names(self, streets: Sequence[Sequence[int]]) -> str:
        return named("street", [self._edge_name(street[0]) for street in streets])

    def turn_name(self, before: int, after: int) -> str:
        net = self._network
        nodes = net.nodes.named([net.tails[before], net.heads[before], net.heads[after]])
        return f"turn {' > '.join(map(str, nodes))} (edges {before}, {after})"

    def _edge_name(self, edge: int) -> str:
        net = self._network
        tail, head = net.nodes.named([net.tails[edge], net.heads[edge]])
        return f"from {tail} to {head} (edge {edge})"

    def _edge(self, given: Any, place: Place) -> int:
        edge, count = (
            given.item() if isinstance(given, np.generic) else given,
            len(self._network.costs),
        )
        if type(edge) is not int or not 0 <= edge < count:
            cause = f"{shown(edge)} is no position in edges, which run from 0 to {count - 1}"
            raise InputError(cause, place)
        return edge

    def _turns(self, fields: Fields) -> dict[tuple[int, int], float | None]:
        net, turns = self._network, dict[tuple[int, int], float | None]()
        records = zip(*fields.columns("turns", "edge", "next_edge", "cost"), strict=True)
        for at, (before, after, cost) in enumerate(records):
            place = ("turns", at)
            pair = before, after = self._edge(before, place), self._edge(after, place)
            if net.directed and net.heads[before] != net.tails[after]:
                names = f"{self._edge_name(before)} and {self._edge_name(after)}"
                raise InputError(f"no turn joins the streets {names}: they do not meet", place)
            forbidden = cost is None or checked.is_closed(cost)
            cost = None if forbidden else checked.number(cost, "turn cost", place)
            if turns.setdefault(pair, cost) != cost:
                raise InputError(f"the {self.turn_name(*pair)} has two costs", place)
        return turns


def _lists(fields: Fields, key: str, noun: str, may_be_bare: bool) -> list[tuple[Place, list[Any]]]:
    """Return the lists under `key` with their places. A bare item stands for a list of one."""
    lists: list[tuple[Place, list[Any]]] = []
    for at, item in enumerate(fields.items(key) if key in fields else ()):
        is_list = isinstance(item, list | tuple | range | np.ndarray)
        if not (is_list or may_be_bare):
            raise InputError(f"expected a list, not {shown(item)}", (key, at))
        if is_list and not len(item):
            raise InputError(f"the list needs {noun}", (key, at))
        lists.append(((key, at), list(item) if is_list else [item]))
    return lists
