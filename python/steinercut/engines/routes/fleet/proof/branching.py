"""The choice of a row to branch on. Each such row is a whole number in every plan."""

import math
from dataclasses import dataclass, field
from enum import Enum
from itertools import pairwise

import numpy as np

from ..... import _core
from .....base.arrays import Ints, Reals
from .....base.tolerances import INTEGRAL_WITHIN
from ..stations import Route
from .constraints import ANY_KIND, Constraint, Role, legs_between, visits_of
from .corners import Corners
from .flows import Flows
from .master import Master
from .setting import Setting

_PIVOTS = 60
# A side that gains nothing counts for this share of the gap, so that the other side still decides.
_LEAST_GAIN = 1e-3


class On(Enum):
    VEHICLES = "vehicles"
    # Whether a job is done at all, or by a kind of vehicle.
    SERVER = "who serves a job"
    EDGE = "edges"
    ARC = "arcs"
    # The legs that end at a street corner.
    CORNER = "corners"


@dataclass(frozen=True)
class Choice:
    on: On
    # Or a corner.
    job: int
    # The other end of a leg, or else a kind of vehicle.
    other: int
    value: float = field(compare=False)

    @property
    def fraction(self) -> float:
        return abs(self.value - round(self.value))


class Branching:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._corners = Corners.of(setting)
        # What each choice gained when it was last tried, as a share of the gap.
        self._scores: dict[Choice, float] = {}

    def best_choices(self, master: Master, trials: int) -> list[Choice]:
        """Try some choices on the LP as it is, and return them with the best first."""
        choices = sorted(
            self._choices(Flows.of(master.point())), key=lambda choice: -choice.fraction
        )
        known = [choice for choice in choices if choice in self._scores]
        known.sort(key=lambda choice: -self._scores[choice] * choice.fraction)
        counts = [choice for choice in choices if choice.on is On.VEHICLES]
        corners = [choice for choice in choices if choice.on is On.CORNER][: trials // 3]
        tried = list(dict.fromkeys([*counts, *corners, *known[: trials // 2], *choices]))[:trials]
        for choice in tried:
            if self._setting.run.expired():
                raise _core.OutOfTime
            values = master.estimates(self.split(choice), _PIVOTS)
            self._scores[choice] = self.score(master.value, values)
        return sorted(tried, key=lambda choice: -self._scores[choice])

    def score(self, before: float, after: list[float]) -> float:
        gap = max(min(self._setting.cutoff - before, abs(before)), 1e-9)
        gains = np.clip((np.array(after) - before) / gap, _LEAST_GAIN, 1.5)
        return float(gains.prod())

    def split(self, choice: Choice) -> tuple[Constraint, Constraint]:
        setting = self._setting
        below = math.floor(choice.value)
        if choice.on is On.CORNER:
            assert self._corners
            offset = self._corners.offset_at(choice.job)
            return _branches(self._corners.row_at(choice.job), below + offset)
        if choice.on in (On.EDGE, On.ARC):
            either_way = choice.on is On.EDGE
            return _branches(legs_between(setting, choice.job, choice.other, either_way), below)
        return _branches(visits_of(setting, choice.job, choice.other), below)

    def against(self, route: Route) -> list[tuple[Constraint, ...]]:
        """Return nodes that hold all plans, but not this route, which breaks a rule.

        Each keeps the route up to some arc, which it does not take. The last keeps all its arcs,
        and gives them to another kind of vehicle.
        """
        setting = self._setting
        kind, jobs = route
        arcs = pairwise([setting.home, *jobs, setting.home])
        rows = [legs_between(setting, *ends, either_way=False) for ends in arcs]
        splits = [_branches(row, 0) for row in [*rows, visits_of(setting, jobs[0], kind)]]
        kept = [with_it for _, with_it in splits]
        return [(*kept[:at], without) for at, (without, _) in enumerate(splits)]

    def _choices(self, flows: Flows) -> list[Choice]:
        """If all these are whole, the solution is a plan."""
        setting = self._setting
        tails = setting.job_at[flows.tails]
        heads = setting.job_at[flows.heads]
        jobs, _, done = flows.summed(tails, 0 * tails)
        choices = self._fractional(On.SERVER, jobs, np.full(len(jobs), ANY_KIND), done)
        if len(setting.counts) > 1:
            choices += self._fractional(On.SERVER, *flows.summed(tails, flows.kinds))
        if self._corners:
            values = self._corners.values(flows)
            corners = np.arange(len(values))
            choices += self._fractional(On.CORNER, corners, 0 * corners, values)
        edges = flows.summed(np.minimum(tails, heads), np.maximum(tails, heads))
        choices += self._fractional(On.EDGE, *edges)
        return choices or self._fractional(On.ARC, *flows.summed(tails, heads))

    def _fractional(self, on: On, jobs: Ints, others: Ints, values: Reals) -> list[Choice]:
        at = np.flatnonzero(np.abs(values - np.rint(values)) > INTEGRAL_WITHIN)
        home = self._setting.home
        return [
            Choice(On.VEHICLES if on is On.SERVER and job == home else on, job, other, value)
            for job, other, value in zip(
                jobs[at].tolist(), others[at].tolist(), values[at].tolist(), strict=True
            )
        ]


def _branches(row: _core.MasterRow, below: float) -> tuple[Constraint, Constraint]:
    return (
        Constraint.at_most(row, below, Role.BRANCH),
        Constraint.at_least(row, below + 1, Role.BRANCH),
    )
