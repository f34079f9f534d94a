"""Dynamic programming over a branch decomposition, pruned by the LP's dual values."""

from collections.abc import Iterable

import numpy as np

from ... import _core
from ..._arrays import Ints
from ..._run import Run
from .block import Block
from .relaxation import Relaxation

# Thresholds on a decomposition's work. Below the first, keeping every state is quicker than
# solving an LP to drop some; above the last, branch-and-cut on the closure is quicker.
WORK_WITHOUT_BOUNDS = 1e5
WORK_WITHOUT_ANNEALING = 1e6
MOST_WORK = 1e11


class Program:
    """The program on some of a block's edges, outside which no better tour goes."""

    def __init__(
        self, block: Block, run: Run, edges: Ints | None = None, sweeps: int = 150
    ) -> None:
        self._block, self._run = block, run
        self.edges = np.arange(block.graph.edge_count) if edges is None else edges
        self._network = _core.Network(
            block.subgraph(self.edges), block.cost[self.edges], block.terminal
        )
        with run.timed("decomposition"):
            self._plan = plan = _core.decompose(self._network, 2, run.seed, run.deadline)
            if WORK_WITHOUT_ANNEALING < plan.work < MOST_WORK**2 and run.uses("annealing"):
                self._plan = plan.annealed(sweeps, run.seed, run.deadline)

    @property
    def narrow(self) -> bool:
        fits = len(self.edges) > 1 and self._plan.width <= _core.Decomposition.widest
        return fits and self._plan.work <= MOST_WORK

    @property
    def needs_bounds(self) -> bool:
        return self._plan.work > WORK_WITHOUT_BOUNDS

    def solve(self, table_sizes: Iterable[int], relaxation: Relaxation | None = None) -> None:
        """Run with ever larger tables. Too small ones still give a tour and a bound."""
        block, run = self._block, self._run
        cuts, duals = relaxation.priced_sets() if relaxation else ([], np.zeros(0))
        for most_states in table_sizes:
            if block.search.finished or not self.narrow:
                return
            with run.timed("dynamic program"):
                times, bound = _core.narrow_tour(
                    self._network,
                    self._plan,
                    cuts,
                    duals,
                    block.search.cutoff,
                    most_states,
                    run.deadline,
                )
            if len(times):
                block.offer_edges(np.bincount(self.edges, times, block.graph.edge_count))
            block.search.raise_bound(bound)
