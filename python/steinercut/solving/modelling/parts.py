"""What a problem gives to a model that users add to."""

from abc import ABC, abstractmethod

from numpy.typing import ArrayLike

from ..._core import Effort
from ...base.arrays import Ints, Reals
from ...base.errors import InputError
from ...base.run import Run
from ...result import Result
from ...solvers.model import Model, Rows

# Some columns and their factors, which broadcast against each other.
Sum = list[tuple[Ints, ArrayLike]]


class ProblemPart(ABC):
    """Its whole points are all solutions of the problem, and not only some best ones.

    Nodes are numbered, and a `depot` of None means all routes. The costs are as given.
    """

    model: Model
    # What the model assumes beyond the problem, for a message.
    assumption = ""

    @abstractmethod
    def crossings(self, tail: int, head: int, depot: int | None) -> Sum: ...

    @abstractmethod
    def visits(self, node: int, depot: int | None) -> Sum: ...

    @abstractmethod
    def visited(self, node: int, depot: int | None) -> Sum: ...

    @abstractmethod
    def opened(self, depot: int) -> Sum: ...

    def edge(self, position: object, depot: int | None) -> Sum:
        raise InputError("this problem has no list of edges; name the two ends with `crossings`")

    def assigned(self, customer: int, host: int) -> Sum:
        raise InputError("only a ring star assigns customers")

    @abstractmethod
    def separate(self, point: Reals, effort: Effort, run: Run) -> Rows: ...

    @abstractmethod
    def result_at(self, point: Reals) -> Result: ...

    @abstractmethod
    def point_of(self, result: Result) -> Reals:
        """The point may lie outside the columns' bounds."""
