"""The model, with a column for assigning a customer to a host, and its rounding."""

import numpy as np

from ...base.arrays import Flags, Ints, Reals, flags
from ...base.tolerances import LP_NOISE
from ...engines.arcs.annealing import Cooling
from ...engines.arcs.ring_star.search import RingSearch


class Assignments:
    def __init__(self, finder: RingSearch, allowed: Flags) -> None:
        """`allowed` marks the hosts of each node; the depots' rows are cleared."""
        self._finder = finder
        depots = finder.depot_count
        allowed[:depots] = False
        customers, hosts = self.arcs = np.nonzero(allowed)
        self.rings = rings = finder.new_model((customers, hosts))
        model = rings.model
        rows = np.arange(len(rings.customers))
        model.cost[rings.assigned] = finder.star[allowed]
        model.equal(len(rows), 1, (rows, rings.on_ring, 1), (customers - depots, rings.assigned, 1))

    def accept(self, point: Reals) -> None:
        self._finder.offer(self.rings.rings_at(point))

    def point_of(self, rings: list[Ints]) -> Reals:
        (customers, hosts) = self.arcs
        star = self._finder.star
        present = flags(len(star), np.concatenate(rings))
        host_of = np.where(present, star, np.inf).argmin(axis=1)
        point = self.rings.point_of(rings)
        point[self.rings.assigned] = ~present[customers] & (host_of[customers] == hosts)
        return point

    def follow(self, point: Reals, cooling: Cooling) -> None:
        """Section 6.1: in random order, each customer takes the LP's favourite host left."""
        rings = self.rings
        finder = self._finder
        liking = np.zeros_like(finder.star)
        liking[self.arcs] = point[rings.assigned]
        liking[rings.customers, rings.customers] = point[rings.on_ring] + LP_NOISE
        is_host = np.ones(rings.size, dtype=bool)
        for customer in finder.random.sample(rings.customers.tolist(), len(rings.customers)):
            is_host[customer] = np.argmax(liking[customer] * is_host) == customer
        members = rings.customers[is_host[rings.customers]]
        finder.improve(rings.rings_near(point, members, finder.ring), cooling)
