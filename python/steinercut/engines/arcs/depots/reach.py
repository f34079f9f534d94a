"""Which depot can serve which customer on one-way streets, without the distances between them."""

from dataclasses import dataclass

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Flags, Ints
from ....base.run import Run
from ....routing import Routing
from ....routing.depots import exits_of


@dataclass(frozen=True)
class Reach:
    """`homes` has for each customer the position of a depot that can serve it, or -1.

    They are as few as can be, unless depots bar the way. `stuck` are the depots that must have a
    route and cannot.
    """

    homes: Ints
    stuck: Ints


def one_way_reach(routing: Routing, run: Run) -> Reach:
    """A route stays within one strong component of the arcs that it may use. Raises OutOfTime."""
    part = routing.streets.avoiding(routing.barring).part
    home_of_part = np.full(routing.streets.size, -1)
    if routing.depot_rule != DepotRule.own_routes:
        by_fee = np.argsort(routing.fees, kind="stable")
        parts, cheapest = np.unique(part[routing.depots[by_fee]], return_index=True)
        home_of_part[parts] = by_fee[cheapest]
        return Reach(home_of_part[part[routing.stops]], routing.depots[:0])
    depots, parts = _entered_and_left(routing, part)
    home_of_part[parts] = depots
    homes = home_of_part[part[routing.stops]]
    stuck: Flags = np.full(len(routing.depots), routing.all_used)
    stuck[depots] = False
    # What is left needs a way through several components, and a search for each depot.
    for position, depot in enumerate(routing.depots.tolist()):
        if stuck[position] or (homes < 0).any():
            if run.last_chance.expired():
                raise _core.OutOfTime
            own_part = routing.streets.open_to(depot, routing.barring).part
            on_round_trip = own_part == own_part[depot]
            homes[(homes < 0) & on_round_trip[routing.stops]] = position
            stuck[position] &= on_round_trip.sum() == 1
    return Reach(homes, routing.depots[stuck])


def _entered_and_left(routing: Routing, part: Ints) -> tuple[Ints, Ints]:
    """Return the pairs of a depot's position and a part that have an arc each way."""
    exits = exits_of(routing)
    pairs = exits.vehicles * len(part) + part[exits.gates]
    outward = routing.streets.heads[exits.edges] == exits.gates
    return np.divmod(np.intersect1d(pairs[outward], pairs[~outward]), len(part))
