"""The search for the best order of one vehicle's jobs. Each engine only has to offer orders."""

from dataclasses import dataclass

import numpy as np

from .. import _core
from ..base.arrays import Flags, Ints, begun_at, first_visits, positions
from ..base.lists import Lists
from ..base.run import Run
from ..base.search import Search
from .ends import with_fixed_ends, with_one_arrival
from .midpoints import with_midpoints
from .plan import Trip
from .routing import Routing


@dataclass(frozen=True)
class Visits:
    """The jobs in order, and the nodes to pass for them, with the start and the end."""

    order: Ints
    nodes: Ints


class OrderSearch(Search[Visits]):
    """The routing is on arcs. In `pinned`, its ends are fixed and all its jobs are at nodes."""

    def __init__(self, routing: Routing, integral: bool, run: Run) -> None:
        super().__init__(integral)
        self.routing = with_one_arrival(routing)
        self.run = run
        self.pinned = with_midpoints(with_fixed_ends(self.routing))
        self.streets = self.pinned.streets
        assert self.pinned.vehicle.end is not None
        self.start = self.pinned.depot
        self.end = self.pinned.vehicle.end
        self._from_start = self.streets.distances_from(self.start)
        self.reached: Flags = np.isfinite(self._from_start)
        self.returning: Flags = np.isfinite(self.streets.distances_to(self.end))
        usable = self.reached & self.returning
        places = self.pinned.jobs.nodes
        # The places of each job that lie on some walk from the start to the end.
        self.options = places.keeping(usable[places.items])
        self.is_possible = bool(usable[self.end] and self.options.sizes.all())

    @property
    def is_open(self) -> bool:
        return not (self.finished or self.run.expired())

    def offer_order(self, order: Ints) -> None:
        """Offer the best walk that does the jobs in this order, if there is one.

        This is how an engine's last order becomes a route, so the deadline only hurries it.
        """
        stops = Lists.singles([self.start]) + self.options.take(order) + Lists.singles([self.end])
        with self.run.timed("routes"):
            nodes, cost = self.streets.choose_places(stops, self.run.last_chance)
        self.offer(Visits(order, nodes), cost)

    def offer_closed_order(self, order: Ints, two_way: bool) -> None:
        """The order is of a closed walk from the start, whose last job may be a detour."""
        detour = len(self.options)
        if len(order) > detour:
            order = begun_at(order, detour)[1:]
            if two_way:
                self.offer_order(order[::-1])
        self.offer_order(order)

    def offer_first_order(self) -> None:
        """Always go on to the nearest job. Where streets lead into traps, that may fail."""
        streets = self.streets
        stage = streets.part
        places = self.options.items
        # A place in a large strong component is least likely to be a trap.
        chosen = self.options.best(-np.bincount(stage)[stage[places]], self._from_start[places])
        stops = first_visits(chosen)
        found = _core.nearest_first(
            streets.graph, streets.cost, streets.way, self.start, stops, stage[stops]
        )
        if len(found) == len(stops):
            rank = positions(streets.size, stops[found])[chosen]
            self.offer_order(np.argsort(rank, kind="stable"))

    def best_trip(self) -> Trip:
        edges = self.streets.join(self.best.nodes)
        return Trip.along(self.streets, self.start, edges, self.best.order)
