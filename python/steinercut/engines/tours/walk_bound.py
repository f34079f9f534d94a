"""The LP over a closed walk's edges, tightened by connectivity cuts and combs."""

from functools import partial

import numpy as np

from ... import _core
from ..._arrays import Ints, Reals
from ..._run import Ingredient
from ...solvers.cut_and_price import CutAndPrice, LoopSettings
from ...solvers.model import Model
from ...solvers.row_sources import StoredRows
from .crossings import CrossingSearch
from .cuts import CutRound, TourCuts


class WalkBound(CutAndPrice):
    """A column per edge. The rows are the degrees of the terminals, any side rows, and cuts."""

    def __init__(self, crossings: CrossingSearch) -> None:
        graph, terminal, run = crossings.graph, crossings.terminal, crossings.run
        self._crossings, self._finder = crossings, TourCuts(terminal, run)
        model = Model()
        # No best walk crosses an edge three times.
        edges = model.add_columns(graph.edge_count, crossings.cost, upper=2)
        row = np.where(terminal, np.cumsum(terminal) - 1, -1)
        ends = [(row[end], edges, 1) for end in (graph.tails, graph.heads)]
        model.at_least(int(terminal.sum()), 2, *ends)
        model.add_rows(crossings.side_rows)
        # Without upper bounds no reduced cost is negative, which suits the dynamic program.
        settings = LoopSettings(
            self._finder.settings.oldest_slack, len(edges), upper_is_implied=True
        )
        super().__init__(model, edges >= 0, crossings.search, run, settings)

    def connect(self) -> None:
        self.tighten(partial(self._cuts, self._finder.settings.connectivity))

    def add_combs(self, patient: bool = False) -> None:
        settings = self._finder.settings
        if self.run.uses(Ingredient.COMBS):
            stall = settings.patient_comb_stall if patient else settings.comb_stall
            self.tighten(partial(self._cuts, settings.combs), stall)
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
