"""Rounded capacity cuts for a fleet whose jobs may be left undone.

All depots are merged into node 0, and job j is node j + 1.
"""

from dataclasses import dataclass

import numpy as np

from ..... import _core
from .....base.arrays import Flags, Ints, Reals
from .....base.tolerances import AGREEMENT


@dataclass(frozen=True)
class CapacitySets:
    """The arcs into each set, and the `reliefs` of the jobs that are left, add up to its side."""

    sets: Flags
    reliefs: Reals
    sides: Reals

    @staticmethod
    def none(job_count: int) -> "CapacitySets":
        sets = np.zeros((0, job_count + 1), dtype=bool)
        return CapacitySets(sets, np.zeros((0, job_count)), np.zeros(0))

    @staticmethod
    def violated(
        demands: list[tuple[Reals, float]],
        tails: Ints,
        heads: Ints,
        values: Reals,
        left: Reals,
        least_violation: float,
        most: int,
        seed: int,
    ) -> "CapacitySets":
        """Return up to `most` for each demand, which is the jobs' loads and a capacity."""
        jobs = np.arange(1, len(left) + 1)
        graph = _core.Graph(len(jobs) + 1, np.append(tails, 0 * jobs), np.append(heads, jobs))
        weights = np.append(values, 2 * np.maximum(left, 0))
        is_job = np.arange(len(jobs) + 1) > 0
        found = CapacitySets.none(len(jobs))
        for loads, capacity in demands or [(np.zeros(len(jobs)), 1.0)]:
            own = _core.Loads(capacity, ~is_job, np.append(0, loads), loads[:0], is_job)
            sets = _core.capacity_sets(graph, weights, own, seed, least_violation, most)
            found += _rounded(sets, loads, capacity, left)
        return found.take(found.slacks(tails, heads, values, left) < -least_violation)

    def __add__(self, more: "CapacitySets") -> "CapacitySets":
        return CapacitySets(
            np.concatenate([self.sets, more.sets]),
            np.concatenate([self.reliefs, more.reliefs]),
            np.append(self.sides, more.sides),
        )

    def take(self, is_kept: Flags) -> "CapacitySets":
        return CapacitySets(self.sets[is_kept], self.reliefs[is_kept], self.sides[is_kept])

    def slacks(self, tails: Ints, heads: Ints, values: Reals, left: Reals) -> Reals:
        enters = self.sets[:, heads] & ~self.sets[:, tails]
        return np.asarray(enters @ values + self.reliefs @ left - self.sides)


def _rounded(found: list[Ints], loads: Reals, capacity: float, left: Reals) -> CapacitySets:
    """A set needs k vehicles, of which the last carries only a remainder.

    One fewer will do only if at least that remainder is left undone, so such a job counts for its
    share of it (a mixed-integer rounding). Any set needs one vehicle, unless one given job of it is
    left undone.
    """
    sets = np.zeros((len(found), len(loads) + 1), dtype=bool)
    reliefs = np.zeros((len(found), len(loads)))
    sides = np.ones(len(found))
    for at, nodes in enumerate(found):
        sets[at, nodes] = True
        own = nodes - 1
        total = loads[own].sum() * (1 - AGREEMENT)
        if total > capacity:
            sides[at] = np.ceil(total / capacity)
            reliefs[at, own] = np.minimum(loads[own] / (total - (sides[at] - 1) * capacity), 1)
        else:
            reliefs[at, own[left[own].argmin()]] = 1
    return CapacitySets(sets, reliefs, sides)
