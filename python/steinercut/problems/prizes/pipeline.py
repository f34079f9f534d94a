"""The steps of a solve of a prize problem."""

import math
from dataclasses import replace

import numpy as np

from ... import _core, solvers
from ...base.arrays import Ints, Reals
from ...base.run import Run
from ...base.search import Search
from ...engines.arcs.prizes.proof import PrizeCircuit
from ...engines.arcs.prizes.quick_route import offer_quick_route
from ...engines.arcs.prizes.turning import Collection, solve_with_turns
from ...engines.distances import there_and_back
from ...network.turns import TurnNetwork
from ...published import letchford as compact
from ...routing.prizes import Task


def solve_prizes(task: Task, directed: bool, method: str, search: Search[Ints], run: Run) -> None:
    """Offer `search` the customers to serve, in order. Raises OutOfTime."""
    there, back = there_and_back(task.graph, task.length, task.depot, directed)
    task = _without_idle_customers(task, (there + back)[task.customers])
    assert task.prize is not None
    search.raise_bound(-task.prize.sum())
    try:
        solver = PrizeCircuit(task, directed, search, run)
    except _core.OutOfTime:
        offer_quick_route(task, directed, search)
        raise
    solver.start()
    if method == "auto":
        solver.label()
        solver.solve()
    elif not search.finished:
        solvers.branch_and_cut(compact.formulate(task, method, solver.offer_walk, run), search, run)


def solve_turning_prizes(
    task: Task, network: TurnNetwork, search: Search[Collection], run: Run
) -> None:
    """The task's graph is the network's. Raises OutOfTime."""
    there, back = network.there_and_back(task.depot, network.cost)
    trips = np.full(len(there), np.inf)
    np.minimum.at(trips, network.node_of, there + back)
    task = _without_idle_customers(task, trips[task.customers])
    assert task.prize is not None
    search.raise_bound(-task.prize.sum())
    solve_with_turns(task, network, search, run)


def _without_idle_customers(task: Task, trip: Reals) -> Task:
    """Take the prize from each customer that is out of reach or does not fit, even alone.

    `trip` has the length of the shortest round trip to each.
    """
    assert task.prize is not None
    possible = (trip <= task.budget) & (trip < math.inf)
    if task.demand is not None:
        possible &= task.demand <= task.capacity
    if task.travel_weight:
        possible &= task.travel_weight * trip <= task.prize[possible].sum()
    return replace(task, prize=np.where(possible, task.prize, 0))
