"""Cuts for the master problem."""

import numpy as np

from ..... import _core
from .....base.run import Ingredient
from .capacity_sets import CapacitySets
from .constraints import Constraint, Role, visits
from .corners import Corners
from .flows import Flows
from .master import Master
from .setting import Point, Setting

_LEAST_VIOLATION = 0.02
_CAPACITY_CUTS_A_ROUND = 50
_RANK_ONE_CUTS_A_ROUND = 100
_RANK_ONE_CUTS_PER_JOB = 8


class Cuts:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._corners = Corners.of(setting)
        self._rounds = 0

    def on_legs(self, point: Point) -> list[Constraint]:
        """These only change the prices of legs, so pricing stays as quick as it was."""
        flows = Flows.of(point)
        found = []
        if self._setting.run.uses(Ingredient.CAPACITY_CUTS):
            found += self._setting.run.counted(
                "capacity", lambda: self._capacity_cuts(point, flows)
            )
        if corners := self._corners:
            found += self._setting.run.counted("odd", lambda: corners.odd_cuts(flows))
        return found

    def rank_one(self, master: Master, is_listed: bool) -> list[Constraint]:
        """On long routes, a memory of jobs would soon make pricing too slow."""
        setting = self._setting
        memory = _core.CutMemory.legs if setting.has_long_routes else _core.CutMemory.jobs
        known = [
            own.row for own in master.rows.constraints if isinstance(own.row, _core.RankOneRow)
        ]
        point = master.point()
        self._rounds += 1

        def find() -> list[Constraint]:
            rows = _core.rank_one_cuts(
                setting.fleet,
                point.columns,
                point.values,
                known,
                most_cuts=min(_core.MOST_RANK_ONE_CUTS - len(known), _RANK_ONE_CUTS_A_ROUND),
                most_per_job=_RANK_ONE_CUTS_PER_JOB,
                memory=_core.CutMemory.everything if is_listed else memory,
                least_violation=_LEAST_VIOLATION,
                seed=(setting.run.seed + self._rounds) % 2**32,
                deadline=setting.run.deadline,
            )
            return [Constraint.at_most(row, row.limit, Role.CUT) for row in rows]

        return setting.run.counted("rank-1", find)

    def _capacity_cuts(self, point: Point, flows: Flows) -> list[Constraint]:
        setting = self._setting
        # There, node 0 is the depot and job j is node j + 1.
        node_at = (setting.job_at + 1) % (setting.home + 1)
        arcs = flows.summed(node_at[flows.tails], node_at[flows.heads])
        found = CapacitySets.violated(
            setting.demands,
            *arcs,
            point.left,
            _LEAST_VIOLATION,
            _CAPACITY_CUTS_A_ROUND,
            setting.run.seed,
        )
        # A job that must be done is never left, so it needs no relief.
        reliefs = found.reliefs * np.isfinite(setting.stations.prizes)
        return [
            Constraint(
                visits(setting, np.roll(nodes, -1)), 1, side, Role.CUT, own if own.any() else None
            )
            for nodes, side, own in zip(found.sets, found.sides.tolist(), reliefs, strict=True)
        ]
