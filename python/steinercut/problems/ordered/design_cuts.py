"""The cuts on the design columns alone, for graphs of up to 64 nodes."""

import threading

import numpy as np

from ... import _core
from ..._core import DesignRound, Effort
from ...base.arrays import Flags, Reals
from ...published.gabrel.cut import TREE_CUTS_PER_ROUND
from ...published.gabrel.tours import Tours
from ...solvers.model import Rows
from ...solvers.session import counted

ROOT_ROUND = DesignRound(
    work=None, enough=3, most_stored=30, most_new=10, pairs=300, least_depth=0.015
)
NODE_ROUND = DesignRound(
    work=150_000, enough=2, most_stored=25, most_new=6, pairs=0, least_depth=0.06
)
# Each edge outside a point's support costs a search, so only the cheapest are lifted.
MOST_LIFTED = 400


class DesignCuts:
    def __init__(self, tours: Tours) -> None:
        self._tours = tours
        self._separator = _core.DesignSeparator(tours.sections)
        self._by_cost = np.argsort(tours.cost, kind="stable")
        # A solver may call from several threads.
        self._lock = threading.Lock()

    def find(self, design: Reals, effort: Effort, usable: Flags) -> Rows:
        """Return rows on all edges, which are strongest on the usable ones.

        At `Effort.integer` there is none only for a solution, or past the deadline.
        """
        tours = self._tours
        run = tours.run
        lifted = self._by_cost[usable[self._by_cost]][:MOST_LIFTED]
        plan = ROOT_ROUND if effort == Effort.exact else NODE_ROUND
        with self._lock:
            found = self._separator.separate(design, lifted, plan, tours.seed(), run.deadline)
        rows = counted(run, found)
        if len(rows) or effort != Effort.integer:
            return rows
        most = TREE_CUTS_PER_ROUND
        return counted(
            run, tours.sections.design_cuts(design, effort, most, tours.seed(), run.deadline)
        )
