"""A network's turns as given: reading them, writing them, and checking a route by them."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..base.arrays import Reals
from ..base.errors import InputError
from ..network.turns import Turns
from ..result import Route
from . import fields as checked
from .fields import Fields
from .instance import Instance, need
from .network import LabelledNetwork

KEYS = ("turns", "u_turn_cost")


class TurnRules:
    """It is true if there are any rules."""

    def __init__(self, fields: Fields, network: LabelledNetwork) -> None:
        self._network = network
        # The cost of going from one edge into the next; None forbids it.
        self.listed = self._read(fields) if "turns" in fields else {}
        self.u_turn_cost = fields.number("u_turn_cost") if "u_turn_cost" in fields else 0
        # The key that messages name.
        self.key = "turns" if self.listed else "u_turn_cost"
        if self and not network.directed:
            cause = f"{self.key} needs a directed network: give each edge both ways"
            raise InputError(cause, (self.key,))

    def __bool__(self) -> bool:
        return bool(self.listed or self.u_turn_cost)

    def fields(self) -> dict[str, Any]:
        return {
            "turns": [[*pair, cost] for pair, cost in self.listed.items()] or None,
            "u_turn_cost": self.u_turn_cost or None,
        }

    def all_costs(self) -> list[float]:
        """Return the costs of the edges, and then those of the turns, to be scaled together."""
        if not self:
            return self._network.costs
        fees = [cost or 0 for cost in self.listed.values()]
        return [*self._network.costs, *fees, self.u_turn_cost]

    def scaled(self, costs: Reals) -> Turns:
        """`costs` are `all_costs` on some scale."""
        fees = costs[len(self._network.costs) : -1].copy()
        fees[[cost is None for cost in self.listed.values()]] = math.inf
        before, after = np.array(list(self.listed), dtype=np.int64).reshape(-1, 2).T
        return Turns(before, after, fees, float(costs[-1]))

    def forbidden(self) -> list[tuple[int, int]]:
        return [pair for pair, cost in self.listed.items() if cost is None]

    def follow(self, route: Route) -> tuple[list[int], list[float]]:
        """Check that a route is an allowed walk. Returns its nodes, and all that it pays."""
        nodes, costs = self._network.follow(route)
        return nodes, [*costs, *filter(None, self.costs_along(route.edges or []))]

    def costs_along(self, edges: Sequence[int]) -> list[float]:
        """Return what a walk pays before each of its steps. Raises CheckError."""
        costs: list[float] = [0] * len(edges)
        tails = self._network.tails
        heads = self._network.heads
        for step in range(1, len(edges) if self else 0):
            before, after = edges[step - 1 : step + 1]
            is_u_turn = tails[before] == heads[after] != heads[before]
            cost = self.listed.get((before, after), self.u_turn_cost if is_u_turn else 0)
            if cost is None:
                need(False, f"the route takes the forbidden {self.name(before, after)}")
            else:
                costs[step] = cost
        return costs

    def name(self, before: int, after: int) -> str:
        net = self._network
        nodes = net.nodes.named([net.tails[before], net.heads[before], net.heads[after]])
        return f"turn {' > '.join(map(str, nodes))} (edges {before}, {after})"

    def _read(self, fields: Fields) -> dict[tuple[int, int], float | None]:
        net = self._network
        turns: dict[tuple[int, int], float | None] = {}
        befores, afters, costs = fields.columns("turns", "edge", "next_edge", "cost")
        are_edges = net.are_edges(befores + afters)
        tails = net.tails.tolist()
        heads = net.heads.tolist()
        for at, (before, after, cost) in enumerate(zip(befores, afters, costs, strict=True)):
            place = ("turns", at)
            if not are_edges:
                before = net.edge(before, place)
                after = net.edge(after, place)
            pair = before, after
            if net.directed and heads[before] != tails[after]:
                names = f"{net.edge_name(before)} and {net.edge_name(after)}"
                raise InputError(f"no turn joins the streets {names}: they do not meet", place)
            forbidden = cost is None or checked.is_closed(cost)
            cost = None if forbidden else checked.number(cost, "turn cost", place)
            if turns.setdefault(pair, cost) != cost:
                raise InputError(f"the {self.name(*pair)} has two costs", place)
        return turns


def turns_of(instance: Instance) -> TurnRules | None:
    """Return None for a problem that takes no turns."""
    return getattr(instance, "_turns", None)
