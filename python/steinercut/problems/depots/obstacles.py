"""Why a depot problem has no solution, in words that name the customers or depots at fault."""

import numpy as np

from ..._core import DepotRule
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


def _too_few_sites(task: Task, parts: int) -> str | None:
    if parts <= task.most_open:
        return None
    where = f"lie in {parts} separate parts, and each needs" if parts > 1 else "need"
    return f"max_open is {task.most_open}, but the customers {where} an open site"
