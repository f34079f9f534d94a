"""The interface of a linear program that changes between solves."""

from dataclasses import dataclass
from typing import Protocol

from .._arrays import Flags, Reals
from .model import Rows


@dataclass(frozen=True)
class Vertex:
    """An optimal point, the dual value of each row, and the objective."""

    point: Reals
    duals: Reals
    value: float


class LinearProgram(Protocol):
    """A minimisation that restarts from its last basis."""

    def add_columns(self, cost: Reals, lower: Reals, upper: Reals, entries: Rows) -> None:
        """`entries` has one row for each new column, which lists its coefficients."""

    def add_rows(self, rows: Rows) -> None: ...

    def remove_rows(self, removed: Flags) -> None: ...

    def solve(self) -> Vertex | None:
        """Return None if there is no optimum, or the run's deadline came first."""

    def is_infeasible(self) -> bool:
        """Whether that is why the last solve gave no optimum."""

    def close(self) -> None: ...
