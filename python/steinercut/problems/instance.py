"""What every problem's instance provides."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

import numpy as np

from .. import solvers
from ..base.arrays import Ints
from ..base.errors import CheckError, InputError
from ..base.run import Run
from ..base.search import Search
from ..result import Result, Route
from ..solvers.session import Formulation
from .costs import Scaled
from .fields import Fields
from .nodes import Nodes
from .source import Point, Source

FORMAT = 1
Solution = TypeVar("Solution")


@dataclass(frozen=True)
class Answer:
    """What a method found, before it is checked. Proven without a result means infeasible."""

    result: Result | None
    bound: float
    proven: bool
    message: str | None = None
    # How far rounding may have moved the bound, where the objective is a difference.
    noise: float = 0.0

    @staticmethod
    def infeasible(cause: str) -> "Answer":
        return Answer(None, math.inf, True, cause)

    @staticmethod
    def of(search: Search[Solution], costs: Scaled, lift: Callable[[Solution], Result]) -> "Answer":
        result = None if search.solution is None else lift(search.solution)
        return Answer(result, costs.restore(search.bound), search.finished)


def reported_search(costs: Scaled, run: Run, bound: float = 0) -> Search[Any]:
    """Return a search over the whole instance, whose progress the run shows."""
    search: Search[Any] = Search(costs.integral, bound)
    search.watch(lambda bound, cost: run.report(costs.restore(bound), costs.restore(cost)))
    return search


class Instance(ABC):
    """A problem to solve, made by `read`, `from_dict`, `from_graph` or `generate`.

    Attributes:
        problem: The name of the problem, such as "stsp".
        methods: The methods that `solve` has for it.
        name: The instance's own name, or None.
    """

    problem: ClassVar[str]
    methods: ClassVar[tuple[str, ...]]
    _keys: ClassVar[tuple[str, ...]]
    _maximises: ClassVar[bool] = False

    def __init__(self, fields: Fields, nodes: Nodes) -> None:
        self.name: str | None = fields.get("name")
        if not isinstance(self.name, str | None):
            raise InputError("the name must be a string", ("name",))
        self._nodes = nodes
        self._source = Source()
        # A row of x and y for each node; NaN where there is none.
        self._coordinates = nodes.places(fields) if "coordinates" in fields else np.zeros((0, 2))

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<{self.problem} instance{name} on {len(self._nodes)} nodes>"

    def to_dict(self) -> dict[str, Any]:
        """Write the instance as plain lists, numbers and strings.

        Returns:
            The JSON form, which `from_dict` reads.
        """
        data = {"format": FORMAT, "problem": self.problem, "name": self.name, **self._fields()}
        data["coordinates"] = self._nodes.records(self._points()) or None
        return {key: value for key, value in data.items() if value is not None}

    def _attach(self, source: Source) -> None:
        self._source = source
        for stop in source.stops:
            if stop.name and stop.name != str(stop.node):
                self._nodes.captions.setdefault(stop.node, []).append(stop.name)

    def _matrix(self) -> Sequence[Sequence[float | None]]:
        """Return the cost of each step, if the problem has no network."""
        return []

    def _penalties(self, result: Result) -> dict[str, float]:
        """Return what a result pays besides its steps and turns, by what it is for."""
        return {}

    def _points(self) -> dict[int, Point]:
        placed = np.flatnonzero(~np.isnan(self._coordinates[:, 0]))
        x, y = self._coordinates[placed].T.tolist()
        return dict(zip(placed.tolist(), zip(x, y, strict=True), strict=True))

    @abstractmethod
    def _fields(self) -> dict[str, Any]:
        """Return the problem's own keys; those that are None are left out."""

    @abstractmethod
    def _roles(self) -> tuple[Ints, Ints]:
        """Return the customers and the depots."""

    @abstractmethod
    def _solve(self, method: str, run: Run) -> Answer: ...

    def _formulate(self, method: str, run: Run) -> tuple[Formulation, Scaled]:
        """Return a method's model by itself, and the costs that its objective is in."""
        raise InputError(f"the method {method!r} of {self.problem} has no single model")

    def _lp_bound(self, method: str, run: Run) -> float:
        formulation, costs = self._formulate(method, run)
        return costs.restore(solvers.relaxation_bound(formulation, run))

    @abstractmethod
    def _evaluate(self, result: Result) -> float:
        """Return the value of the routes from the numbers as given, or raise CheckError."""


def need(condition: object, cause: str) -> None:
    if not condition:
        raise CheckError(cause)


def only_route(result: Result) -> Route:
    need(len(result.routes) == 1, f"expected one route, not {len(result.routes)}")
    return result.routes[0]
