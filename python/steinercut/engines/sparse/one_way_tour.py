"""Stops on one-way streets: an asymmetric TSP on the shortest paths between them."""

import numpy as np

from ... import _core
from ...base.arrays import Ints, without
from ...base.run import Run
from ...base.search import Search
from ...network.streets import Streets
from ...routing.ends import cycle_lengths
from ..arcs.cycle import solve_cycle
from ..arcs.on_streets import OnStreets
from .regions import pipeline as regions
from .regions.stop_network import StopNetwork


class OneWayTour:
    """Stop 0 is left at the start and entered at the end, which makes an open route a cycle."""

    def __init__(self, streets: Streets, start: int, end: int, stops: Ints) -> None:
        self._streets = streets
        between = without(stops, [start, end], streets.size)
        self.nodes = np.concatenate([[start], between, [end]])
        # No route returns to a strong component that it has left, so it meets them in order.
        self._stage = streets.part[between]
        order = _core.nearest_first(
            streets.graph, streets.cost, streets.way, start, between, self._stage
        )
        self._first_order = np.append(0, 1 + order)

    def rival_stops(self) -> Ints | None:
        """Return two stops of which neither leads to the other. Each must be on some route."""
        left = np.delete(np.arange(len(self.nodes) - 1), self._first_order)
        if not len(left):
            return None
        return self.nodes[[self._first_order[-1], left[np.argmin(self._stage[left - 1])]]]

    def nodes_of(self, order: Ints) -> Ints:
        """Return the nodes to pass, from the start to the end, for an order that begins at 0."""
        return np.append(self.nodes[order], self.nodes[-1])

    def solve(self, search: Search[Ints], run: Run) -> None:
        """Offer `search` orders of the stops. There must be a route. Raises OutOfTime."""
        streets = self._streets
        edges = streets.join(self.nodes_of(self._first_order))
        search.offer(self._first_order, float(streets.cost[edges].sum()))
        count = len(self._first_order)
        if count > regions.LEAST_STOPS:
            with run.timed("reductions"):
                network = StopNetwork.around(streets, self.nodes, run)
            regions.solve_by_regions(network, np.append(-1, self._stage), search, run)
            if search.finished or run.expired():
                return
            if count > regions.MOST_IN_MATRIX:
                run.give_up(too_many_stops())
        lengths = cycle_lengths(streets, self.nodes, run)
        solve_cycle(lengths, True, search, run, OnStreets.of_route(streets, self.nodes))


def too_many_stops() -> str:
    return f"a proof takes at most {regions.MOST_IN_MATRIX:,} one-way stops"
