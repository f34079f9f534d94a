"""Which nodes one vehicle can get to, and away from again."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ... import _core
from ..._core import Way
from ...base.arrays import Flags, Ints


@dataclass(frozen=True)
class Bases:
    """Where routes begin and end, as far as that is known."""

    start: int | None = None
    finish: int | None = None
    # The depots or sites of a problem that has several.
    homes: list[int] = field(default_factory=list)
    closed: bool = True


class Reach:
    """A part is a largest set of nodes that can all be reached from each other."""

    def __init__(self, graph: _core.Graph, directed: bool) -> None:
        self._graph = graph
        self._directed = directed
        self._ones = np.ones(graph.edge_count)

    @cached_property
    def part(self) -> Ints:
        if self._directed:
            return _core.strong_components(self._graph)
        return _core.components(self._graph, self._ones, 0)

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.part)

    def within(self, bases: Bases) -> Flags:
        """Return the nodes that some route from these bases can visit."""
        if bases.homes:
            return np.isin(self.part, self.part[bases.homes])
        possible = np.ones(len(self.part), dtype=bool)
        if bases.start is not None:
            possible &= self.linked(bases.start, Way.forwards, bases.closed)
        if bases.finish is not None:
            possible &= self.linked(bases.finish, Way.backwards, bases.closed)
        return possible

    def served(self, bases: Bases, stops: Ints) -> Flags:
        """Return which of the stops the routes can visit together. Parts with more stops win."""
        possible = self.within(bases)
        parts = self.part[stops].tolist()
        counts = Counter(parts)
        member = dict(zip(parts, stops.tolist(), strict=True))
        by_rank = sorted(counts, key=lambda part: (counts[part], self.sizes[part]), reverse=True)
        for node in () if bases.homes else map(member.__getitem__, by_rank):
            if possible[node]:
                before = self.linked(node, Way.backwards, bases.closed)
                possible &= before | self.linked(node, Way.forwards, bases.closed)
        return possible[stops]

    def linked(self, node: int, way: Way, and_back: bool) -> Flags:
        """Return the nodes that a node reaches, or that reach it."""
        if and_back or not self._directed:
            return np.asarray(self.part == self.part[node])
        return np.isfinite(_core.distances_from(self._graph, self._ones, node, way))
