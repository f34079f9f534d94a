"""The LP over a closed walk's edges, tightened by connectivity cuts and combs."""

from functools import partial

import numpy as np

from .... import _core
from ....base.arrays import Ints, Reals
from ....base.run import Ingredient
from ....solvers import cut_and_price
from ....solvers.cut_and_price import CutAndPrice, LoopSettings, Stall
from ....solvers.model import Model
from ....solvers.root import Root
from ....solvers.row_sources import StoredRows
from .crossings import CrossingSearch
from .cuts import CutRound, TourCuts

CONNECTIVITY_ROUND = CutRound(most_cuts=1000)
COMB_ROUND = CutRound(most_cuts=150, shrinkings=20)
COMB_STALL = Stall(rounds=3, share=0.08)
PATIENT_COMB_STALL = Stall(rounds=6, share=0.04)
# A cut leaves the LP after being slack in this many solves running.
OLDEST_SLACK = 4


class WalkBound(CutAndPrice):
    """A column per edge. The rows are the degrees of the terminals, any side rows, and cuts."""

    def __init__(self, crossings: CrossingSearch) -> None:
        graph = crossings.graph
        terminal = crossings.terminal
        run = crossings.run
        self._crossings = crossings
        self._finder = TourCuts(terminal, run)
        model = Model()
        # No best walk crosses an edge three times.
        edges = model.add_columns(graph.edge_count, crossings.cost, upper=2)
        row = np.where(terminal, np.cumsum(terminal) - 1, -1)
        ends = [(row[end], edges, 1) for end in (graph.tails, graph.heads)]
        model.at_least(int(terminal.sum()), 2, *ends)
        model.add_rows(crossings.side_rows)
        # Without upper bounds no reduced cost is negative, which suits the dynamic program.
        settings = LoopSettings(
            OLDEST_SLACK,
            len(edges),
            batch=cut_and_price.LARGE_BATCH,
            upper_is_implied=True,
        )
        super().__init__(model, edges >= 0, crossings.search, run, settings)

    def connect(self) -> None:
        Root(self).cut(partial(self._cuts, CONNECTIVITY_ROUND), stall=None)

    def add_combs(self, patient: bool = False) -> None:
        if self.run.uses(Ingredient.COMBS):
            stall = PATIENT_COMB_STALL if patient else COMB_STALL
            Root(self).cut(partial(self._cuts, COMB_ROUND), stall)
        self.connect()

    def useful_edges(self) -> Ints:
        """Return the edges that a better solution may use."""
        graph = self._crossings.graph
        self.price()
        useful = self.upper > 0
        part = _core.components(graph, useful, 0)
        parts = np.unique(part[self._crossings.terminal])
        if len(parts) > 1:
            self.search.finish()
        return np.flatnonzero(useful & (part[graph.tails] == parts[0]))

    def _cuts(self, plan: CutRound, point: Reals) -> StoredRows:
        rows = self._finder.find(self._crossings.graph, point, plan)
        return StoredRows(rows, len(point))
