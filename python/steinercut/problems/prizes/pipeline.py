"""The steps of a solve of a prize problem."""

import math
from dataclasses import replace

import numpy as np

from ... import _core, solvers
from ...base.arrays import Ints
from ...base.run import Run
from ...base.search import Search
from ...engines.arcs.prizes.proof import PrizeCircuit
from ...engines.arcs.prizes.quick_route import offer_quick_route
from ...engines.distances import there_and_back
from ...published import letchford as compact
from ...routing.prizes import Task


def solve_prizes(task: Task, directed: bool, method: str, search: Search[Ints], run: Run) -> None:
    """Offer `search` the customers to serve, in order. Raises OutOfTime."""
    task = _without_idle_customers(task, directed)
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


def _without_idle_customers(task: Task, directed: bool) -> Task:
    """Take the prize from each customer that is out of reach or does not fit, even alone."""
    assert task.prize is not None
    there, back = there_and_back(task.graph, task.length, task.depot, directed)
    trip = (there + back)[task.customers]
    possible = (trip <= task.budget) & (trip < math.inf)
    if task.demand is not None:
        possible &= task.demand <= task.capacity
    if task.travel_weight:
        possible &= task.travel_weight * trip <= task.prize[possible].sum()
    return replace(task, prize=np.where(possible, task.prize, 0))
