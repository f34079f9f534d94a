"""The cuts on the design columns alone, for graphs of up to 64 nodes."""

import threading
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._arrays import Flags, Reals
from ..._core import DesignRound, Effort
from ...solvers.model import Rows
from ...solvers.session import counted
from .tours import Tours


@dataclass(frozen=True)
class DesignCutSettings:
    root: DesignRound = DesignRound(
        work=None, enough=3, most_stored=30, most_new=10, pairs=300, least_depth=0.015
    )
    node: DesignRound = DesignRound(
        work=150_000, enough=2, most_stored=25, most_new=6, pairs=0, least_depth=0.06
    )
    # Each edge outside a point's support costs a search, so only the cheapest are lifted.
    most_lifted: int = 400


class DesignCuts:
    def __init__(self, tours: Tours) -> None:
        self._tours, self._settings = tours, tours.run.settings(DesignCutSettings)
        self._separator = _core.DesignSeparator(tours.sections)
        self._by_cost = np.argsort(tours.cost, kind="stable")
        # A solver may call from several threads.
        self._lock = threading.Lock()

    def find(self, design: Reals, effort: Effort, usable: Flags) -> Rows:
        """Return rows on all edges, which are strongest on the usable ones.

        At `Effort.integer` there is none only for a solution, or past the deadline.
        """
        tours, settings = self._tours, self._settings
        run = tours.run
        lifted = self._by_cost[usable[self._by_cost]][: settings.most_lifted]
        plan = settings.root if effort == Effort.exact else settings.node
        with self._lock:
            found = self._separator.separate(design, lifted, plan, tours.seed(), run.deadline)
        rows = counted(run, found)
        if len(rows) or effort != Effort.integer:
            return rows
        most = tours.settings.tree_cuts_per_round
        return counted(
            run, tours.sections.design_cuts(design, effort, most, tours.seed(), run.deadline)
        )
