"""The street rules of a Steiner TSP: reading them, writing them, and checking a route by them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...base.arrays import Ints
from ...base.errors import InputError, Place, shown
from ...base.lists import Lists
from ...routing import Jobs
from ..fields import Fields
from ..instance import need
from ..network import LabelledNetwork

KEYS = ("closed", "required_edges", "required_any")


class Rules:
    def __init__(self, fields: Fields, network: LabelledNetwork) -> None:
        self._network = network
        self.closed = "closed" not in fields or fields.flag("closed")
        # For each street to cover, the edges of which one must be crossed.
        self.streets = [
            [network.edge(edge, place) for edge in edges]
            for place, edges in _lists(fields, "required_edges", "an edge", may_be_bare=True)
        ]
        self.choices = [
            np.array(network.nodes.all_known(nodes, place))
            for place, nodes in _lists(fields, "required_any", "a node", may_be_bare=False)
        ]

    def jobs(self, required: Ints) -> Jobs:
        """Return a job for each stop, each choice of stops and each street, without repeats."""
        nodes = _distinct([*required[:, None].tolist(), *map(np.ndarray.tolist, self.choices)])
        edges = _distinct(self.streets)
        return Jobs(nodes + Lists.empty(len(edges)), Lists.empty(len(nodes)) + edges)

    def fields(self) -> dict[str, Any]:
        streets = [edges[0] if len(edges) == 1 else list(edges) for edges in self.streets]
        return {
            "closed": None if self.closed else False,
            "required_edges": streets or None,
            "required_any": list(map(self._network.nodes.written, self.choices)) or None,
        }

    def check(self, nodes: Sequence[int], edges: Sequence[int]) -> None:
        visited = set(nodes)
        crossed = set(edges)
        missed = [street[0] for street in self.streets if crossed.isdisjoint(street)]
        need(not missed, f"the route misses {self._network.street_names(missed)}")
        for choice in self.choices:
            if visited.isdisjoint(choice.tolist()):
                need(False, f"the route visits none of {self._network.names('node', choice)}")

    def covering_steps(self, edges: Ints) -> list[int]:
        """Return the steps of a walk that are the first to cover some street."""
        first = {edge: step for step, edge in reversed(list(enumerate(edges.tolist())))}
        return sorted({min(first[e] for e in street if e in first) for street in self.streets})


def _distinct(lists: list[list[int]]) -> Lists:
    return Lists.of(dict.fromkeys(tuple(sorted(set(members))) for members in lists))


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
