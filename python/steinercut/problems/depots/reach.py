"""Which depot can serve which customer on one-way streets, without the distances between them."""

from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._core import DepotRule
from ...base.arrays import Flags, Ints
from ...base.run import Run
from ...engines.graphs import subgraph
from ...routing.depots import Task


@dataclass(frozen=True)
class Reach:
    """`homes` has for each customer the position of a depot that can serve it, or -1.

    They are as few as can be, unless depots bar the way. `stuck` are the depots that must have a
    route and cannot.
    """

    homes: Ints
    stuck: Ints


def one_way_reach(task: Task, run: Run) -> Reach:
    """A route stays within one strong component of the arcs that it may use. Raises OutOfTime."""
    part = _core.strong_components(subgraph(task.graph, ~task.barred))
    home_of_part = np.full(task.graph.node_count, -1)
    if task.rule != DepotRule.own_routes:
        by_fee = np.argsort(task.fee, kind="stable")
        parts, cheapest = np.unique(part[task.depots[by_fee]], return_index=True)
        home_of_part[parts] = by_fee[cheapest]
        return Reach(home_of_part[part[task.customers]], task.depots[:0])
    depots, parts = _entered_and_left(task, part)
    home_of_part[parts] = depots
    homes = home_of_part[part[task.customers]]
    stuck: Flags = np.full(len(task.depots), task.all_used)
    stuck[depots] = False
    # What is left needs a way through several components, and a search for each depot.
    for position, depot in enumerate(task.depots.tolist()):
        if stuck[position] or (homes < 0).any():
            if run.last_chance.expired():
                raise _core.OutOfTime
            own_part = _core.strong_components(subgraph(task.graph, task.open_to(position)))
            on_round_trip = own_part == own_part[depot]
            homes[(homes < 0) & on_round_trip[task.customers]] = position
            stuck[position] &= on_round_trip.sum() == 1
    return Reach(homes, task.depots[stuck])


def _entered_and_left(task: Task, part: Ints) -> tuple[Ints, Ints]:
    """Return the pairs of a depot's position and a part that have an arc each way."""
    exits, depots, gates = task.exits
    pairs = depots * np.int64(len(part)) + part[gates]
    outward = task.graph.heads[exits] == gates
    return np.divmod(np.intersect1d(pairs[outward], pairs[~outward]), len(part))
