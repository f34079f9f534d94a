"""Depot problems with turns: from orders to trips, and which depots a trip may not pass.

Without turns, a route that passes another open site can take over that site's route for free. With
turns it cannot, so location needs a case for each site that turns out to be in the way: either the
site stays closed, or it bars the routes of all others.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...._core import DepotRule
from ....base.arrays import Ints
from ....base.run import Run
from ....base.search import Search
from ....network.turns import Trip, TurnNetwork
from ....routing.depots import Task
from ..places import TOO_MANY_PLACES
from .turning import TurningClosure

# The customers of each depot that has any, in order. All are junctions.
Orders = dict[int, Ints]


@dataclass(frozen=True)
class _Case:
    task: Task
    barring: Ints


def solve_with_turns(
    task: Task, network: TurnNetwork, search: Search[list[Trip]], run: Run
) -> None:
    """The task's graph is the network's. Raises OutOfTime."""
    trips = _Trips(task, network, search, run)
    if not len(task.customers):
        trips.offer({})
        search.finish()
        return
    is_barred = task.rule == DepotRule.own_routes
    waiting = [_Case(task, task.depots if is_barred else task.depots[:0])]

    def is_last_case() -> bool:
        return not waiting

    while waiting and not search.finished:
        case = waiting.pop()
        rings: Search[list[Ints]] = Search(search.integral)
        closure = TurningClosure(case.task, network, case.barring, rings, run)
        # The cases before this one hold no better solution, or were split into those that wait.
        rings.relay_to(search, trips.acceptor(case.task), holds=is_last_case)
        closure.start()
        closure.solve()
        if rings.bound > min(search.cutoff, closure.ceiling):
            continue
        if not rings.finished:
            return
        if closure.legs.is_relaxed:
            run.give_up(TOO_MANY_PLACES)
        site = trips.site_in_the_way(_orders_of(case.task, rings.best), case.barring)
        if site is None:
            return
        waiting += _cases_of(site, case)
    search.finish()


def offer_rings(
    task: Task, network: TurnNetwork, rings: list[Ints], search: Search[list[Trip]], run: Run
) -> None:
    """Offer the trips that keep to these orders, if the turns allow any."""
    _Trips(task, network, search, run).offer(_orders_of(task, rings))


def _cases_of(site: int, case: _Case) -> list[_Case]:
    task = case.task
    others = task.depots != site
    most_open = min(task.most_open, int(others.sum()))
    closed = replace(task, depots=task.depots[others], fee=task.fee[others], most_open=most_open)
    return [_Case(closed, case.barring), _Case(task, np.append(case.barring, site))]


def _orders_of(task: Task, rings: list[Ints]) -> Orders:
    stops = np.append(task.depots, task.customers)
    return {int(stops[ring[0]]): stops[ring[1:]] for ring in rings if len(ring) > 1}


@dataclass(frozen=True)
class _Trips:
    task: Task
    network: TurnNetwork
    search: Search[list[Trip]]
    run: Run

    def acceptor(self, part: Task) -> Callable[[list[Ints], float], None]:
        """`part` is the task, perhaps without some of its sites."""
        return lambda rings, cost: self.offer(_orders_of(part, rings))

    def offer(self, orders: Orders) -> None:
        """Offer the best trips for these orders that pass no depot that they may not."""
        task = self.task
        barring = task.depots if task.rule == DepotRule.own_routes else task.depots[:0]
        depots = task.depots
        if task.rule == DepotRule.located:
            orders = _with_sites_serving_themselves(orders, task.customers)
            if len(orders) > task.most_open:
                return
            barring = depots = task.depots[np.isin(task.depots, list(orders))]
        trips = []
        for depot in depots.tolist():
            trip = self._trip(depot, orders.get(depot, depots[:0]), barring)
            if trip is None:
                return
            trips.append(trip)
        fees = float(task.fee[np.isin(task.depots, depots)].sum())
        self.search.offer(trips, fees + sum(trip.cost for trip in trips))

    def site_in_the_way(self, orders: Orders, barring: Ints) -> int | None:
        """Return an open site that another's trip passes, if only `barring` sites stop it."""
        junction_after = self.network.node_of[self.network.graph.heads]
        for depot, customers in orders.items():
            trip = self._trip(depot, customers, barring)
            # The network's first arcs are the given edges.
            passed = set(junction_after[trip.edges].tolist() if trip else ()) & set(orders)
            if passed - {depot}:
                return int(min(passed - {depot}))
        return None

    def _trip(self, depot: int, customers: Ints, barring: Ints) -> Trip | None:
        if not (len(customers) or self.task.all_used):
            return Trip(depot, customers, 0)
        network = self.network.open_to(depot, barring)
        if not len(customers):
            return network.shortest_round_trip(depot)
        return network.trip(depot, customers, self.run.last_chance)


def _with_sites_serving_themselves(orders: Orders, customers: Ints) -> Orders:
    """No other route may come to a customer at an open site."""
    sites = list(orders)
    moved = {
        site: np.append(customers[customers == site], order[~np.isin(order, sites)])
        for site, order in orders.items()
    }
    return {site: order for site, order in moved.items() if len(order)}
