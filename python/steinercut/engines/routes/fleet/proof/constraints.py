"""The rows of the master problem, other than those that have each job done once."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..... import _core
from .....base.arrays import Flags, Reals
from .setting import Setting

ANY_KIND = -1
# The weight of a leg, by the classes of its tail and its head.
_CROSSING: list[list[float]] = [[0, 0.5, 0], [0.5, 0, 0], [0, 0, 0]]
_ONE_WAY = [[0, 0, 0], [0, 0, 1], [0, 0, 0]]
_EITHER_WAY = [[0, 0, 0], [0, 0, 1], [0, 1, 0]]


class Role(Enum):
    RULE = "rule"
    CUT = "cut"
    BRANCH = "branch"


@dataclass(frozen=True, eq=False)
class Constraint:
    """`sign` times the row, plus the `reliefs` of the jobs that are left, is at least `side`."""

    row: _core.MasterRow
    sign: int
    side: float
    role: Role
    reliefs: Reals | None = None

    @staticmethod
    def at_least(row: _core.MasterRow, value: float, role: Role) -> "Constraint":
        return Constraint(row, 1, value, role)

    @staticmethod
    def at_most(row: _core.MasterRow, value: float, role: Role) -> "Constraint":
        return Constraint(row, -1, -value, role)


def crossings(leaves_inside: Flags, enters_inside: Flags, kind: int = ANY_KIND) -> _core.LegRow:
    """Count half for each leg that crosses the border of a region. The flags go by station."""
    return _core.LegRow(leaves_inside, enters_inside, _CROSSING, kind)


def visits(setting: Setting, jobs: Flags, kind: int = ANY_KIND) -> _core.LegRow:
    """Count how often vehicles enter a set of jobs. There is a flag for `home` too."""
    inside = jobs[setting.job_at]
    return crossings(inside, inside, kind)


def visits_of(setting: Setting, job: int, kind: int = ANY_KIND) -> _core.LegRow:
    """For `home`, this counts the vehicles."""
    return visits(setting, np.arange(setting.home + 1) == job, kind)


def legs_between(setting: Setting, job: int, other: int, either_way: bool) -> _core.LegRow:
    classes = (setting.job_at == job) + 2 * (setting.job_at == other)
    return _core.LegRow(classes, classes, _EITHER_WAY if either_way else _ONE_WAY, ANY_KIND)


def fleet_sizes(setting: Setting) -> list[Constraint]:
    return [
        Constraint.at_most(visits_of(setting, setting.home, kind), count, Role.RULE)
        for kind, count in enumerate(setting.counts.tolist())
        if count < setting.job_count
    ]
