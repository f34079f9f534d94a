"""A one-way network that is cut down to what the distances between its stops need."""

from dataclasses import dataclass, replace

import numpy as np

from .... import _core
from ....base.arrays import Flags, Ints, Reals
from ....base.run import Run
from ....network.streets import Streets


@dataclass(frozen=True)
class StopNetwork:
    """A tour comes to each stop at its entry and goes on from its exit; only stop 0 has two."""

    streets: Streets
    entries: Ints
    exits: Ints

    @staticmethod
    def around(streets: Streets, nodes: Ints, run: Run) -> "StopNetwork":
        """`nodes` are the start, the distinct stops between, and the end."""
        core, lengths, numbers = _core.core_network(
            streets.graph, streets.cost, streets.way, nodes, run.deadline
        )
        entries = np.append(numbers[-1], numbers[1:-1])
        return StopNetwork(Streets.of(core, lengths, directed=True), entries, numbers[:-1])

    def only(self, arcs: Flags) -> "StopNetwork":
        return replace(self, streets=self.streets.only(arcs))

    def route(self, order: Ints) -> Ints:
        """Return the arcs that are driven for an order that begins with stop 0."""
        return self.streets.join(np.append(self.exits[order], self.entries[0]))

    def distances(self, left: Ints, entered: Ints, run: Run) -> Reals:
        """Return the distance from each stop that is left to each that is entered.

        Raises OutOfTime.
        """
        ends = np.append(self.exits[left], self.entries[entered])
        nodes, places = np.unique(ends, return_inverse=True)
        with run.timed("shortest paths"):
            table = self.streets.distances(nodes, run.deadline)
        return table[np.ix_(places[: len(left)], places[len(left) :])]
