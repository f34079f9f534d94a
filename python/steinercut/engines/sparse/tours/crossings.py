"""A search for how often to cross each edge, as the LP and the dynamic program see it."""

from abc import ABC, abstractmethod
from typing import Any

from .... import _core
from ....base.arrays import Flags, Ints, Reals
from ....base.run import Run
from ....base.search import Search
from ....solvers.model import NO_ROWS, Rows
from ...graphs import subgraph


class CrossingSearch(ABC):
    """Every solution is a closed walk through the terminals of `graph`, and meets `side_rows`."""

    side_rows: Rows = NO_ROWS

    def __init__(
        self, graph: _core.Graph, cost: Reals, terminal: Flags, search: Search[Any], run: Run
    ) -> None:
        self.graph = graph
        self.cost = cost
        self.terminal = terminal
        self.search = search
        self.run = run

    @property
    def is_open(self) -> bool:
        """Whether there is a gap left, and time to close it."""
        return not (self.search.finished or self.run.expired())

    @abstractmethod
    def offer_edges(self, times: Reals | Ints) -> None:
        """Offer the solution that crosses each edge so many times."""

    @abstractmethod
    def improve(self) -> None:
        """Spend a little more on a good solution, before a long proof."""

    def program_input(self, edges: Ints) -> tuple[_core.Graph, _core.WalkRules, Flags]:
        """Return the dynamic program's graph on these edges, its rules and its possible roots."""
        rules = _core.WalkRules(self.terminal, [], [], [], -1)
        return subgraph(self.graph, edges), rules, self.terminal
