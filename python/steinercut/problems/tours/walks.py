"""A search for the cheapest crossings of a graph's edges, as the LP and the program see it."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ... import _core
from ..._arrays import Flags, Ints, Reals
from ..._core import TourKind
from ..._run import Run
from ..._search import Search
from ..._tolerances import ROUNDING
from ...solvers.model import NO_ROWS, Rows
from .relaxation import Relaxation


class Walks(ABC):
    """Every solution is a closed walk through the terminals of `graph`, and meets `side_rows`."""

    side_rows: Rows = NO_ROWS

    def __init__(
        self, graph: _core.Graph, cost: Reals, terminal: Flags, search: Search[Any], run: Run
    ) -> None:
        self.graph, self.cost, self.terminal = graph, cost, terminal
        self.search, self.run = search, run

    @abstractmethod
    def offer_edges(self, times: Reals | Ints) -> None:
        """Offer the solution that crosses each edge so many times."""

    def improve(self) -> None:  # noqa: B027
        """Spend a little more on a good solution, before a long proof."""

    def program_input(self, edges: Ints) -> tuple[_core.Graph, _core.WalkRules, Flags]:
        """Return the dynamic program's graph on these edges, its rules and its possible roots."""
        return (
            subgraph(self.graph, edges),
            _core.WalkRules(self.terminal, [], [], [], -1),
            self.terminal,
        )

    def relaxation(self) -> Relaxation:
        return Relaxation(
            self.graph, self.cost, self.terminal, TourKind.walk, self.run, self.side_rows
        )

    def useful_edges(self, relaxation: Relaxation) -> Ints:
        """Return the edges that a better solution may use, and raise the bound to the LP's.

        A solution costs at least the dual bound plus the reduced cost of any one of its edges.
        """
        bound, reduced = relaxation.dual_bound()
        self.search.raise_bound(bound)
        useful = bound + reduced <= self.search.cutoff + ROUNDING * abs(bound)
        if not self.run.uses("reduced-cost fixing"):
            useful[:] = True
        part = _core.components(self.graph, useful, 0)
        parts = np.unique(part[self.terminal])
        if len(parts) > 1:
            self.search.finish()
        return np.flatnonzero(useful & (part[self.graph.tails] == parts[0]))


def subgraph(graph: _core.Graph, edges: Ints | Flags) -> _core.Graph:
    return _core.Graph(graph.node_count, graph.tails[edges], graph.heads[edges])
