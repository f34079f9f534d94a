"""The interface of a linear program that changes between solves."""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from ..base.arrays import Flags, Ints, Reals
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


# The code of a column that is at its lower bound, as SCIP has it.
AT_LOWER_BOUND = 0


@dataclass(frozen=True)
class Basis:
    """The solver's own code for the state of each column and row."""

    columns: Ints
    rows: Ints
    is_basic: Flags


@runtime_checkable
class BranchingProgram(LinearProgram, Protocol):
    """What our own tree needs besides."""

    def set_bounds(self, columns: Ints, lower: Reals, upper: Reals) -> None: ...

    def set_sides(self, rows: Ints, lower: Reals, upper: Reals) -> None: ...

    def expect_many_plain_cuts(self) -> None:
        """Tune for an LP that gets new rows before most solves, all with small whole entries."""

    def basis(self) -> Basis: ...

    def set_basis(self, basis: Basis) -> None: ...

    def estimate(self, pivots: int) -> float:
        """Return the objective after so many dual pivots; infinite if the LP is infeasible."""

    def infeasibility_ray(self) -> Reals | None:
        """Return dual values that prove the last LP infeasible, if it was."""


class ColumnProgram(BranchingProgram, Protocol):
    """What column generation needs besides."""

    def solve_primal(self) -> Vertex | None:
        """As `solve`, but quicker where only columns or costs are new."""

    def solve_afresh(self) -> Vertex | None:
        """As `solve`, but without the last basis, which may have led into numerical trouble."""

    def set_costs(self, columns: Ints, costs: Reals) -> None: ...

    def remove_columns(self, removed: Flags) -> None:
        """The others keep their order."""

    def basic_rows(self) -> Flags:
        """Return the rows whose slack is in the basis."""
