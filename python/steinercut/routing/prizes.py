"""One route from one depot, which may choose its customers by their prizes."""

import math
from dataclasses import dataclass, replace

from .. import _core
from ..base.arrays import Ints, Reals
from ..solvers.model import Model
from ..solvers.scaling import RowScale


@dataclass(frozen=True)
class Task:
    """Minimise `travel_weight` times the length, less the prizes. Without prizes, all are served.

    The customers may include the depot.
    """

    graph: _core.Graph
    length: Reals
    depot: int
    customers: Ints
    prize: Reals | None = None
    travel_weight: float = 1
    budget: float = math.inf
    demand: Reals | None = None
    capacity: float = math.inf

    def conditioned(self) -> "Task":
        """Return a relaxation whose limits and what they limit suit a solver."""
        task = self
        if self.budget < math.inf:
            assert self.travel_weight == 0
            scale = RowScale(self.budget, self.length)
            budget = float(scale.limits(self.budget))
            task = replace(task, length=scale.amounts(self.length), budget=budget)
        if self.demand is not None:
            scale = RowScale(self.capacity, self.demand)
            capacity = float(scale.limits(self.capacity))
            task = replace(task, demand=scale.amounts(self.demand), capacity=capacity)
        return task

    def add_service(self, model: Model, travel: Ints, length: Reals) -> Ints:
        """Add the budget and capacity rows; add and return a column for serving each customer."""
        prize = 0 if self.prize is None else self.prize
        served = model.add_columns(len(self.customers), -prize, lower=self.prize is None, name="y")
        if self.budget < math.inf:
            model.at_most(1, self.budget, (0, travel, length))
        if self.demand is not None:
            model.at_most(1, self.capacity, (0, served, self.demand))
        return served
