"""Parity at street corners, which gives cuts and a way to branch."""

import numpy as np

from ..... import _core
from .....base.arrays import Flags, Ints, Reals
from .constraints import Constraint, Role, crossings
from .flows import Flows
from .setting import Setting

_ODD_CUTS_A_ROUND = 40
_MOST_WEIGHT = 0.96


class Corners:
    """The ends of the streets to serve.

    Every route is closed, so all routes together cross the border of a set of corners an even
    number of times. If an odd number of streets to serve cross it, so does at least one leg.
    """

    def __init__(self, entries: Ints, exits: Ints, degrees: Ints) -> None:
        self._entries = entries
        self._exits = exits
        self._degrees = degrees

    @staticmethod
    def of(setting: Setting) -> "Corners | None":
        """Corners are merged where it is not certain whether a route goes from one to the other."""
        stations = setting.stations
        if not len(stations.routing.jobs.edges.items):
            return None
        entries, exits = stations.corners()
        pairs = np.sort([entries, exits], axis=0)
        first = np.append(stations.of_jobs.firsts, 0)[setting.job_at]
        is_doubtful = np.append(np.isfinite(stations.prizes), True)
        is_doubtful[setting.job_at[(pairs != pairs[:, first]).any(axis=0)]] = True
        doubtful = np.flatnonzero(is_doubtful[setting.job_at])
        ties = _core.Graph(int(pairs.max()) + 1, entries[doubtful], exits[doubtful])
        corner = _core.components(ties, np.ones(len(doubtful)), 0.5)
        certain = stations.of_jobs.firsts[~is_doubtful[:-1]]
        degrees = np.bincount(corner[pairs[:, certain]].ravel(), minlength=corner.max() + 1)
        return Corners(corner[entries], corner[exits], degrees) if degrees.any() else None

    def odd_cuts(self, flows: Flows) -> list[Constraint]:
        """A lightest odd cut is among those of a Gomory-Hu tree (Padberg and Rao)."""
        count = len(self._degrees)
        tails, heads, values = flows.summed(self._exits[flows.tails], self._entries[flows.heads])
        parent, weight, preorder, position, size = _core.gomory_hu(
            _core.Graph(count, tails, heads), values
        )
        weight = np.where(parent < 0, 0, weight)
        found: list[Constraint] = []
        for corner in np.argsort(weight, kind="stable").tolist():
            if weight[corner] > _MOST_WEIGHT or len(found) == _ODD_CUTS_A_ROUND:
                break
            inside = np.zeros(count, dtype=bool)
            inside[preorder[position[corner] : position[corner] + size[corner]]] = True
            if self._degrees[inside].sum() % 2:
                found.append(Constraint.at_least(self.row(inside), 0.5, Role.CUT))
        return found

    def row(self, inside: Flags) -> _core.LegRow:
        """Count half for each leg that crosses the border of these corners."""
        return crossings(inside[self._exits], inside[self._entries])

    def row_at(self, corner: int) -> _core.LegRow:
        return self.row(np.arange(len(self._degrees)) == corner)

    def offset_at(self, corner: int) -> float:
        """In every plan, the corner's row is a whole number plus this."""
        return float(self._degrees[corner] % 2 / 2)

    def values(self, flows: Flows) -> Reals:
        """Return the value of each corner's row, less its offset."""
        ends = np.array([self._exits[flows.tails], self._entries[flows.heads]])
        halves = np.tile(flows.values * (ends[0] != ends[1]) / 2, 2)
        sums = np.bincount(ends.ravel(), halves, len(self._degrees))
        return np.asarray(sums - self._degrees % 2 / 2)
