"""Why a depot problem has no solution, in words that name the customers or depots at fault."""

import numpy as np

from ... import _core
from ..._core import DepotRule
from ...base.run import Run
from ...network.turns import TurnNetwork
from ...routing.depots import Task
from ..network import LabelledNetwork
from .reach import Reach


def obstacle(net: LabelledNetwork, task: Task) -> str | None:
    noun = "site" if task.rule == DepotRule.located else "depot"
    stranded = task.customers[~np.isin(net.component[task.customers], net.component[task.depots])]
    if len(stranded):
        return f"{net.names('node', stranded)} cannot be reached from any {noun}"
    if task.all_used and len(stuck := np.delete(task.depots, task.exits[1])):
        cause = "no edge leads to a node that is not a depot"
        return f"{net.names('depot', stuck)} cannot have a route: {cause}"
    return _too_few_sites(task, parts=len(np.unique(net.component[task.customers])))


def one_way_obstacle(net: LabelledNetwork, task: Task, reach: Reach) -> str | None:
    noun = "site" if task.rule == DepotRule.located else "depot"
    alone = " that passes no other" if task.rule == DepotRule.own_routes else ""
    if len(stranded := task.customers[reach.homes < 0]):
        cause = f"cannot be reached and left on a round trip from any {noun}{alone}"
        return f"{net.names('node', stranded)} {cause}"
    if len(reach.stuck):
        cause = "there is no round trip that passes no other depot"
        return f"{net.names('depot', reach.stuck)} cannot have a route: {cause}"
    return _too_few_sites(task, parts=len(np.unique(reach.homes)))


def turning_obstacle(
    net: LabelledNetwork, task: Task, streets: TurnNetwork, run: Run
) -> str | None:
    """Name what is cut off even if it is all that there is to do. Raises OutOfTime."""
    is_barred = task.rule == DepotRule.own_routes
    on_round_trip = np.zeros(len(streets.node_of), dtype=bool)
    for depot in task.depots.tolist():
        if on_round_trip[task.customers].all() and not task.all_used:
            break
        if run.last_chance.expired():
            raise _core.OutOfTime
        own = streets.open_to(depot, task.depots if is_barred else task.depots[:0])
        if task.all_used and not own.shortest_round_trip(depot):
            cause = "the turns allow no round trip that passes no other depot"
            return f"{net.names('depot', [depot])} cannot have a route: {cause}"
        there, back = own.there_and_back(depot, own.cost)
        on_round_trip[streets.node_of[np.isfinite(there + back)]] = True
    if len(stranded := task.customers[~on_round_trip[task.customers]]):
        noun = "site" if task.rule == DepotRule.located else "depot"
        alone = " that passes no other" if is_barred else ""
        cause = f"cannot be reached and left on a round trip from any {noun}{alone}"
        return f"with the turns that are allowed, {net.names('node', stranded)} {cause}"
    return _too_few_sites(task, parts=len(np.unique(net.component[task.customers])))


def _too_few_sites(task: Task, parts: int) -> str | None:
    if parts <= task.most_open:
        return None
    where = f"lie in {parts} separate parts, and each needs" if parts > 1 else "need"
    return f"max_open is {task.most_open}, but the customers {where} an open site"
