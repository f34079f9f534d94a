"""The rows of a master problem, and the bound that any dual values give."""

from collections.abc import Sequence

import numpy as np

from ..... import _core
from .....base.arrays import Flags, Reals
from .....base.tolerances import ROUNDING
from .....solvers.model import Rows
from .constraints import Constraint, Role
from .setting import Setting


class RowSet:
    """A row for each job, and then the constraints. It never changes."""

    def __init__(self, setting: Setting, constraints: Sequence[Constraint] = ()) -> None:
        self._setting = setting
        self._count = setting.job_count
        self.constraints = tuple(constraints)
        self._rows = [constraint.row for constraint in constraints]
        self._signs: Reals = np.append(np.ones(self._count), [own.sign for own in constraints])
        self.sides: Reals = np.append(np.ones(self._count), [own.side for own in constraints])

    def __len__(self) -> int:
        return len(self.sides)

    def joined(self, constraints: Sequence[Constraint]) -> "RowSet":
        return RowSet(self._setting, [*self.constraints, *constraints])

    def without(self, is_gone: Flags) -> "RowSet":
        kept = np.flatnonzero(~is_gone[self._count :]).tolist()
        return RowSet(self._setting, [self.constraints[at] for at in kept])

    def is_cut(self) -> Flags:
        return np.array([False] * self._count + [own.role is Role.CUT for own in self.constraints])

    def prices(self, duals: Reals) -> _core.Prices:
        return _core.Prices(self._setting.fleet, self._rows, duals * self._signs)

    def entries(self, columns: _core.WalkColumns) -> Rows:
        """Return a row of coefficients for each column."""
        starts, positions, values = _core.master_coefficients(
            self._setting.fleet, columns, self._rows, with_jobs=True
        )
        return Rows(starts, positions, values * self._signs[positions], np.zeros(len(columns)))

    def bound(self, duals: Reals, least: Reals) -> float:
        """Return a bound from the least reduced cost of each kind's walks, which is not positive.

        A plan costs at least the rows' sides times their duals, plus the reduced costs of its
        routes and of the jobs that it leaves. It has no more routes than there are vehicles.
        """
        of_left = self._setting.stations.prizes - duals[: self._count]
        for constraint, dual in zip(self.constraints, duals[self._count :].tolist(), strict=True):
            if dual and constraint.reliefs is not None:
                of_left -= dual * constraint.reliefs
        of_routes = self._setting.counts * least
        terms = np.concatenate([duals * self.sides, np.minimum(of_left, 0), of_routes])
        return float(terms.sum() - ROUNDING * np.abs(terms).sum())
