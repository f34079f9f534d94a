"""The streets beneath a cycle, on which its best cuts are found."""

from dataclasses import dataclass

import numpy as np

from ... import _core
from ...base.arrays import Ints
from ...network.streets import ARTIFICIAL, Streets


@dataclass(frozen=True)
class OnStreets:
    """An arc of the cycle is a shortest path from its tail's exit to its head's entry."""

    streets: Streets
    exits: Ints
    entries: Ints
    # What a cycle pays besides the costs of its paths.
    tolls: float = 0

    @staticmethod
    def of_route(streets: Streets, nodes: Ints) -> "OnStreets":
        """The stops are those of `cycle_lengths`."""
        return OnStreets(streets, nodes[:-1], np.append(nodes[-1], nodes[1:-1]))

    def show_to(self, separator: _core.CircuitSeparator) -> None:
        streets = self.streets
        spots = self._spots()
        separator.use_streets(
            streets.graph, streets.cost, streets.way, spots, self.exits, self.entries
        )

    def _spots(self) -> Ints:
        """The places of a junction count as one spot, and so do a stop's exit and entry."""
        streets = self.streets
        places = np.flatnonzero(streets.node_of != ARTIFICIAL)
        tails = np.append(places, self.exits)
        heads = np.append(streets.node_of[places], self.entries)
        return _core.components(_core.Graph(streets.size, tails, heads), np.ones(len(tails)), 0)
